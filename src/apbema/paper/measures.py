"""Our value for each claim, from the result tables. claims.yaml calls these by name."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from apbema import metrics
from apbema.files import PathLike
from apbema.paper.criteria import Measured
from apbema.paper.experiments import SUPPLEMENT_SWEEPS

_INDEPENDENTS = "Independents"


class NotRun(Exception):
    """The tables cannot answer. The message says why."""


class Tables:
    """Tables by name. Only those that were handed in are read, so none can be stale."""

    def __init__(self, paths: Mapping[str, PathLike]) -> None:
        self._paths = paths

    def __call__(self, name: str, rows: str | None = None) -> pd.DataFrame:
        if name in SUPPLEMENT_SWEEPS and name not in self._paths:
            raise NotRun("It needs the target `supplement`.")
        table = pd.read_csv(
            self._paths[name], dtype=dict.fromkeys(("node", "source", "target"), str)
        )
        if rows and (table := table.query(rows)).empty:
            raise NotRun(f"It does not apply: {name} has no row with {rows}.")
        return table


# The sweeps


def largest(tables: Tables, table: str, rows: str, column: str = "error_rate") -> Measured:
    return max(_means(tables(table, rows), column))


def clearest_gap(tables: Tables, table: str, rows: str, less: str) -> Measured:
    return max(_gaps(tables(table, rows), tables(table, less)), key=lambda gap: abs(_z(gap)))


def faintest_rise(tables: Tables, table: str, rows: str, less: str) -> Measured:
    return min(_gaps(tables(table, rows), tables(table, less)), key=_z)


def mirror_gap(tables: Tables, about: float) -> Measured:
    curve = tables("fig2").set_index("k_inter")
    above = [k for k in curve.index if k > about and 2 * about - k in curve.index]
    if not above:
        raise NotRun(
            f"It does not apply: no two values of k_inter mirror each other about {about}."
        )
    gaps = _gaps(curve.loc[above], curve.loc[[2 * about - k for k in above]])
    return max(gaps, key=lambda gap: abs(_z(gap)))


def clearest_rise_with_omega(tables: Tables) -> Measured:
    curves = [curve for _, curve in tables("fig10").groupby("case")]
    if len(curves[0]) < 2:
        raise NotRun("It does not apply: fig10.omega has one value.")
    apart = range(1, len(curves[0]))
    return max((gap for c in curves for k in apart for gap in _gaps(c[k:], c[:-k])), key=_z)


def nmi_correlation(tables: Tables, table: str) -> Measured:
    ranks = tables(table)[["error_rate", "nmi"]].rank()
    if ranks.nunique().min() < 3:
        raise NotRun(f"It does not apply: {table} has fewer than three distinct values.")
    return Measured(-ranks.corr().iloc[0, 1])


def background_share(tables: Tables, rows: str) -> Measured:
    totals = tables("fig3", rows).sum()
    if not totals.error_rate:
        raise NotRun("There were no errors to share out.")
    return Measured(1 - totals.clique_error_rate / totals.error_rate)


def _means(table: pd.DataFrame, column: str = "error_rate") -> list[Measured]:
    if table[f"{column}_se"].isna().any():
        raise NotRun("One realization gives no standard error.")
    columns = table[column], table[f"{column}_se"], table.realizations
    return [Measured(*row) for row in zip(*columns, strict=True)]


def _gaps(first: pd.DataFrame, second: pd.DataFrame) -> list[Measured]:
    return [
        Measured(a.value - b.value, math.hypot(a.se, b.se), a.realizations)
        for a, b in zip(_means(first), _means(second), strict=True)
    ]


def _z(gap: Measured) -> float:
    return gap.value / max(gap.se, 1e-12)


# The partitions


def stated_property(
    tables: Tables, measure: str, networks: Sequence[str] = ("karate", "dolphins")
) -> Measured:
    rows = tables("properties", f"measure == {measure!r} and network in {list(networks)}")
    return Measured(rows.value.max())


def network_size(tables: Tables, network: str, count: str) -> Measured:
    links = tables(network)
    return Measured(len(links) if count == "links" else len({*links.source, *links.target}))


def toy_partition(tables: Tables, network: str, model: str) -> Measured:
    nodes = tables("fig1", f"network == {network!r} and model == {model!r}")
    groups = sorted(_listing(members.node) for _, members in nodes.groupby("group"))
    return Measured(" | ".join(groups) if len(groups) > 1 else "one group")


def toy_doubt(tables: Tables) -> Measured:
    nodes = tables("fig1", "model == 'apbema'")
    return Measured(max(nodes.rho_from_0_or_1.max(), 1 - nodes.membership.min()))


def strays(tables: Tables, table: str, against: str | None = None) -> Measured:
    """The nodes on the other side from their known group, or from their group in another table."""
    nodes = tables(table).set_index("node")
    other = tables(against).set_index("node").group if against else nodes.known_group
    return _disagreement(nodes.group, other)


def karate_disagreement(tables: Tables, models: Sequence[str]) -> Measured:
    return _disagreement(*(_karate(tables, model).group for model in models))


def karate_error_rate(tables: Tables, model: str) -> Measured:
    nodes = _karate(tables, model)
    counts = metrics.confusion(pd.factorize(nodes.known_group)[0], nodes.group.to_numpy())
    return Measured(float(metrics.error_rate(counts)))


def karate_degree_margin(tables: Tables) -> Measured:
    degrees = tables("karate").stack().value_counts()
    smaller = _karate(tables, "apbema").group.reindex(degrees.index) == 1
    if not smaller.any():
        raise NotRun("The search found one group only.")
    return Measured(degrees[smaller].min() - degrees[~smaller].max())


def conference_matches(tables: Tables, least: int, most: int) -> Measured:
    """How many groups differ from their nearest conference by `least` to `most` teams."""
    teams = tables("fig5")
    shared = pd.crosstab(teams.group, teams.known_group).to_numpy()
    apart = (shared.sum(axis=1, keepdims=True) + shared.sum(axis=0) - 2 * shared).min(axis=1)
    return Measured(int(((apart >= least) & (apart <= most)).sum()))


def independents(tables: Tables, count: str) -> Measured:
    teams, links = tables("fig5").set_index("node"), tables("football")
    hosts = teams.groupby("group").known_group.agg(lambda members: members.mode()[0])
    found = 0
    for team, group in teams.group[teams.known_group == _INDEPENDENTS].items():
        rivals = [*links.target[links.source == team], *links.source[links.target == team]]
        games = list(teams.known_group[rivals])
        closer = games.count(hosts[group]) > games.count(_INDEPENDENTS)
        found += hosts[group] != _INDEPENDENTS if count == "hosted" else closer
    return Measured(found)


def _karate(tables: Tables, model: str) -> pd.DataFrame:
    return tables("fig6", f"model == {model!r}").set_index("node")


def _disagreement(first: pd.Series, second: pd.Series) -> Measured:
    differ = (first == first.iloc[0]) != (second == second.iloc[0])
    return Measured(_listing(first.index[differ if differ.mean() <= 0.5 else ~differ]) or "none")


def _listing(names: Iterable[Any]) -> str:
    return " ".join(sorted(names))


# The scans in w


def crossings(tables: Tables, figure: str) -> Measured:
    _heights(tables, figure, branches=3)
    return Measured(len(tables(f"{figure}_crossings").query("before <= 3 and after <= 3")))


def leading_crossing(tables: Tables, figure: str) -> Measured:
    _heights(tables, figure, branches=2)
    found = tables(f"{figure}_crossings")
    return Measured(found.w[found.leading.astype(bool)].min() if len(found) else math.nan)


def nodes_that_move(tables: Tables, figure: str) -> Measured:
    groups = tables(f"{figure}_partitions", "branch <= 3").groupby(["branch", "node"]).group
    return Measured(int((groups.nunique() > 1).sum()))


def range_ratio(tables: Tables, figure: str) -> Measured:
    first, second = np.ptp(_heights(tables, figure, branches=2), axis=1)
    return Measured(second / first)


def smallest_step(tables: Tables, figure: str) -> Measured:
    return Measured(np.diff(_heights(tables, figure, branches=1)[0]).min())


def gap_ratio(tables: Tables, figure: str) -> Measured:
    first, second = (a - b for a, b in pairwise(_heights(tables, figure, branches=3)))
    return Measured((second / first).min())


def _heights(tables: Tables, figure: str, branches: int) -> np.ndarray:
    heights = tables(figure).pivot(index="branch", columns="w", values="objective").to_numpy()
    if len(heights) < branches:
        raise NotRun(f"The search found fewer than {branches} maxima; raise small_networks.starts.")
    return heights[:branches]

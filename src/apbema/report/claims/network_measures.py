"""Our values for the claims about the toy and real networks. claims.yaml calls these by name."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from apbema import metrics
from apbema.report.claims.criteria import Measured
from apbema.report.claims.evidence import NotRun, Tables
from apbema.report.claims.sweep_measures import row_means

_INDEPENDENTS = "Independents"


def stated_property(
    tables: Tables, measure: str, networks: Sequence[str] = ("karate", "dolphins")
) -> Measured:
    rows = tables("properties", f"measure == {measure!r} and network in {list(networks)}")
    return Measured(rows.value.max())


def network_size(tables: Tables, network: str, count: str) -> Measured:
    links = tables(network)
    return Measured(len(links) if count == "links" else len({*links.source, *links.target}))


def iteration_ratio(tables: Tables, of: str, over: str) -> Measured:
    [top], [bottom] = (
        row_means(tables("iterations", f"model == {model!r}"), "iterations") for model in (of, over)
    )
    ratio = top.value / bottom.value
    se = ratio * math.hypot(top.se / top.value, bottom.se / bottom.value)
    return Measured(ratio, se, top.realizations)


def isolated_alone(tables: Tables, settings: str) -> Measured:
    """How often the isolated nodes had a group to themselves, in "all" settings or the "best"."""
    shares = row_means(tables("isolated"), "alone")
    if settings == "best":
        return max(shares)._replace(comparisons=len(shares))
    values, errors, samples, *_ = zip(*shares, strict=True)
    return Measured(np.mean(values), math.hypot(*errors) / len(shares), sum(samples))


def links_among_leaders(tables: Tables) -> tuple[float, float]:
    """In the karate club: how many there are, and how many their degrees would give by chance."""
    links = stated_property(tables, "links_in_smaller_group", ["karate"])
    by_chance = stated_property(tables, "links_in_smaller_group_by_chance", ["karate"])
    return links.value, by_chance.value


def leaders_beside_chance(tables: Tables) -> Measured:
    links, by_chance = links_among_leaders(tables)
    return Measured(round(links / by_chance, 2) if by_chance else math.nan)


def toy_outcome(tables: Tables, network: str, model: str) -> Measured:
    """Whether the nodes with outgoing links got one group, and those without them the other."""
    nodes = tables("fig1", f"network == {network!r} and model == {model!r}")
    sends = nodes.node.isin(tables("fig1_links", f"network == {network!r}").source)
    if nodes.group.nunique() == 1:
        return Measured("one group")
    return Measured("separated" if nodes.group.groupby(sends).nunique().max() == 1 else "mixed")


def toy_uncertainty(tables: Tables) -> Measured:
    """The furthest that any of APBEMA's ρ or memberships lies from 0 or 1."""
    nodes = tables("fig1", "model == 'apbema'")
    return Measured(max(nodes.rho_from_0_or_1.max(), 1 - nodes.membership.min()))


def misassigned(tables: Tables, table: str) -> Measured:
    """The nodes on the other side from their known group."""
    nodes = tables(table).set_index("node")
    return _disagreement(nodes.group, nodes.known_group)


def karate_disagreement(tables: Tables, models: Sequence[str]) -> Measured:
    return _disagreement(*(_karate(tables, model).group for model in models))


def karate_error_rate(tables: Tables, model: str) -> Measured:
    nodes = _karate(tables, model)
    counts = metrics.confusion(pd.factorize(nodes.known_group)[0], nodes.group.to_numpy())
    return Measured(float(metrics.error_rate(counts)))


def karate_dominance(tables: Tables) -> Measured:
    """The share of pairs in which the member of the smaller group has more links. Ties fail."""
    degrees = tables("karate").stack().value_counts()
    leads = degrees.index.isin(_karate_group(tables, 1))
    return Measured(np.greater.outer(degrees[leads].to_numpy(), degrees[~leads].to_numpy()).mean())


def karate_density(tables: Tables, group: int) -> Measured:
    """The share of a group's pairs that are linked, over that share in the whole club."""
    links, members = tables("karate"), _karate_group(tables, group)
    inside = (links.source.isin(members) & links.target.isin(members)).sum()
    in_group = inside / max(math.comb(len(members), 2), 1)
    in_club = len(links) / math.comb(len(_karate(tables, "apbema")), 2)
    return Measured(in_group / in_club)


def conference_matches(tables: Tables, kinds: Sequence[str]) -> Measured:
    return Measured(int(tables("fig5_maxima")[list(kinds)].iloc[0].sum()))


def independents(tables: Tables, count: str) -> Measured:
    """How many independent teams are "hosted" by a group that is mostly one conference.

    For any other `count`: how many play that conference more often than they play one another.
    """
    teams, links = tables("fig5").set_index("node"), tables("football")
    hosts = teams.groupby("group").known_group.agg(lambda members: members.mode()[0])
    found = 0
    for team, group in teams.group[teams.known_group == _INDEPENDENTS].items():
        if count == "hosted":
            counts = hosts[group] != _INDEPENDENTS
        else:
            rivals = [*links.target[links.source == team], *links.source[links.target == team]]
            games = list(teams.known_group[rivals])
            counts = games.count(hosts[group]) > games.count(_INDEPENDENTS)
        if counts:
            found += 1
    return Measured(found)


def _karate(tables: Tables, model: str) -> pd.DataFrame:
    return tables("fig6", f"model == {model!r}").set_index("node")


def _karate_group(tables: Tables, group: int) -> list[str]:
    nodes = _karate(tables, "apbema")
    if nodes.group.nunique() < 2:
        raise NotRun("The search found one group only.")
    return nodes.index[nodes.group == group].tolist()


def _disagreement(first: pd.Series, second: pd.Series) -> Measured:
    """The nodes that two partitions into two groups place differently, under the best matching."""
    differ = (first == first.iloc[0]) != (second == second.iloc[0])
    names = sorted(first.index[differ if differ.mean() <= 0.5 else ~differ])
    return Measured(" ".join(names) or "none")


# The scans in w


def crossings(tables: Tables, figure: str) -> Measured:
    _objectives(tables, figure, branches=3)
    return Measured(len(tables(f"{figure}_crossings").query("before <= 3 and after <= 3")))


def leading_crossing(tables: Tables, figure: str) -> Measured:
    _objectives(tables, figure, branches=2)
    found = tables(f"{figure}_crossings")
    return Measured(found.w[found.leading.astype(bool)].min() if len(found) else math.nan)


def nodes_that_move(tables: Tables, figure: str) -> Measured:
    groups = tables(f"{figure}_partitions", "branch <= 3").groupby(["branch", "node"]).group
    return Measured(int((groups.nunique() > 1).sum()))


def traced_over(tables: Tables, figure: str, branch: int, start: float) -> Measured:
    """The furthest w, from that start, up to which the branch keeps its partition."""
    _objectives(tables, figure, branches=branch)
    rows = tables(f"{figure}_partitions", f"branch == {branch}")
    groups = rows.pivot(index="w", columns="node", values="group").sort_index(ascending=not start)
    is_unchanged_so_far = (groups == groups.iloc[0]).all(axis=1).cummin()
    return Measured(groups.index[is_unchanged_so_far][-1])


def range_ratio(tables: Tables, figure: str) -> Measured:
    """How much the second branch's 𝓛 changes with w, over how much the first one's does."""
    first, second = np.ptp(_objectives(tables, figure, branches=2), axis=1)
    return Measured(second / first)


def smallest_step(tables: Tables, figure: str) -> Measured:
    """The least rise in the first branch's 𝓛, from one w to the next."""
    return Measured(np.diff(_objectives(tables, figure, branches=1)[0]).min())


def gap_ratio(tables: Tables, figure: str) -> Measured:
    """The gap in 𝓛 from branch 2 to 3, over that from 1 to 2, at the w where this is least."""
    first, second = (a - b for a, b in pairwise(_objectives(tables, figure, branches=3)))
    return Measured((second / first).min())


def _objectives(tables: Tables, figure: str, branches: int) -> np.ndarray:
    """𝓛 by branch and w. A claim about more branches than were found is not run."""
    objectives = tables(figure).pivot(index="branch", columns="w", values="objective").to_numpy()
    if len(objectives) < branches:
        raise NotRun(f"The search found fewer than {branches} maxima; raise small_networks.starts.")
    return objectives[:branches]

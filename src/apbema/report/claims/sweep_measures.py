"""Our values for the claims about Figs. 2, 3 and 10. claims.yaml calls these by name.

`rows` picks rows of a table by a pandas query. `less` picks those whose error rate is subtracted,
from the same table or from `less_table`.
"""

import math
from collections.abc import Iterator
from itertools import combinations, pairwise

import numpy as np
import pandas as pd

from apbema.report.claims.criteria import Measured
from apbema.report.claims.evidence import NotRun, Tables, TooFew

_NO_STANDARD_ERROR = "realizations for a standard error"
# `Measured.span` where it is not 1. A fit that fails misplaces some ten nodes.
_SPANS = {"misplaced_nodes": 10.0, "excess_degree": 5.0, "excess_clique_links": 5.0}


def largest(tables: Tables, table: str, rows: str, column: str = "error_rate") -> Measured:
    means = row_means(tables(table, rows), column)
    return max(means)._replace(comparisons=len(means))


def rise_between_points(tables: Tables, table: str, rows: str, less: str) -> Measured:
    """Two points have different networks, so their errors are independent."""
    [high], [low] = row_means(tables(table, rows)), row_means(tables(table, less))
    return Measured(high.value - low.value, math.hypot(high.se, low.se), high.realizations)


def clearest_gap(
    tables: Tables, table: str, rows: str = "", less: str = "", less_table: str = ""
) -> Measured:
    """Of the gaps at all points, the one that is largest in size beyond its sampling error.

    If none is beyond it, the largest.
    """
    gaps = paired_gaps(tables, table, rows, less, less_table)
    gaps = [gap._replace(comparisons=len(gaps)) for gap in gaps]

    def beyond_error(gap: Measured) -> float:
        return max(abs(gap.value) - gap.sigmas * gap.se, 0)

    return max(gaps, key=lambda gap: (beyond_error(gap), abs(gap.value)))


def faintest_rise(
    tables: Tables, table: str, rows: str = "", less: str = "", less_table: str = ""
) -> Measured:
    """Of the gaps at all points, the one that is fewest standard errors above 0."""
    return min(paired_gaps(tables, table, rows, less, less_table), key=_z)


def clearest_rise_with_omega(tables: Tables) -> Measured:
    """0 if the error only ever falls."""
    rise = clearest_reversal(tables)[0]
    return rise._replace(value=max(rise.value, 0.0))


def clearest_reversal(tables: Tables) -> tuple[Measured, str, pd.Series]:
    """The clearest rise in ε from one ω to a larger one, its case, and the mean ε at both."""
    curves = {case: _by_omega(tables, case) for case in tables("realizations/fig10").case.unique()}
    gaps = [
        (_mean(curve[high] - curve[low]), case, curve[[low, high]].mean())
        for case, curve in curves.items()
        for low, high in combinations(curve, 2)
    ]
    if not gaps:
        raise NotRun("It does not apply: fig10.omega has one value.")
    sigmas = Measured(0, comparisons=len(gaps)).sigmas
    gap, case, means = max(gaps, key=lambda each: each[0].value - sigmas * each[0].se)
    return gap._replace(comparisons=len(gaps)), case, means


def levelling_omega(tables: Tables, case: str, negligible: float) -> Measured:
    """The least ω from which on the error is at most negligibly above that at ω = 1."""
    curve = _by_omega(tables, case)
    gaps = {omega: _mean(curve[omega] - curve[1]) for omega in curve}
    return [Measured(min(gaps), 0.0, len(curve)), *_falls_to(gaps, negligible)][-1]


def share_of_fall(tables: Tables, case: str, by: float) -> Measured:
    """Of the whole fall in error from ω = 0 to 1, the share that is done by the given ω."""
    curve = _by_omega(tables, case)
    if (whole := (curve[0] - curve[1]).mean()) <= 0:
        return Measured(0.0, 0.0, len(curve))
    return _mean((curve[0] - curve[by]) / whole)


def flank_difference(tables: Tables, centre: float) -> Measured:
    """How far right of the centre Fig. 2 falls to half its height there, less how far left."""
    left, right = (_half_width(side) for side in _mirrored_sides(tables, centre))
    se, span = math.hypot(left.se, right.se), max(left.span, right.span)
    return Measured(right.value - left.value, se, left.realizations, span=span)


def largest_mirror_gap(tables: Tables, centre: float) -> Measured:
    left, right = _mirrored_sides(tables, centre)
    gaps = [
        Measured(abs(right[k].value - low.value), math.hypot(low.se, right[k].se), low.realizations)
        for k, low in left.items()
        if k > 0
    ]
    return max(gaps)._replace(comparisons=len(gaps))


def _mirrored_sides(tables: Tables, centre: float) -> list[dict[float, Measured]]:
    """ε by its distance from the centre, on either side, at the distances that both sides have."""
    table = tables("fig2")
    means = dict(zip(table.k_inter, row_means(table), strict=True))
    distances = sorted(centre - k for k in means if k <= centre and 2 * centre - k in means)
    if len(distances) < 2:
        raise NotRun("It does not apply: fig2.k_inter has no two points that mirror each other.")
    return [{k: means[centre + sign * k] for k in distances} for sign in (-1, 1)]


def _half_width(side: dict[float, Measured]) -> Measured:
    for distance in _falls_to(side, side[0].value / 2):
        return distance
    raise NotRun("It does not apply: at the points of fig2.k_inter, ε never falls to half height.")


def _falls_to(curve: dict[float, Measured], level: float) -> Iterator[Measured]:
    """Each place is interpolated between the two points around it, whose errors it carries."""
    for (near, high), (far, low) in pairwise(curve.items()):
        if high.value > level >= low.value:
            slope = (high.value - low.value) / (far - near)
            share = (high.value - level) / (high.value - low.value)
            se = math.hypot((1 - share) * high.se, share * low.se) / slope
            yield Measured(near + share * (far - near), se, high.realizations, span=1 / slope)


def nmi_correlation(tables: Tables, table: str) -> Measured:
    ranks = tables(table)[["error_rate", "nmi"]].rank()
    if ranks.nunique().min() < 3:
        raise TooFew(f"distinct values in {table} to rank")
    return Measured(-ranks.corr().iloc[0, 1], math.nan, tables(table).realizations.min())


def background_share(tables: Tables, rows: str) -> Measured:
    """The share of Fig. 3's error rate that comes from background nodes put with the clique."""
    totals, sample = tables("fig3", rows).sum(), tables("fig3").realizations.min()
    if not totals.error_rate:
        raise TooFew("errors to share out")
    return Measured(1 - totals.clique_error_rate / totals.error_rate, math.nan, sample)


def misplaced_background(tables: Tables, rows: str, column: str) -> Measured:
    """The mean of a column, over the fits that put a background node with the clique."""
    fits = tables("realizations/fig3", rows)
    has_any = fits.error_rate > fits.first_group_error_rate + 1e-6
    return _mean(fits[column][has_any])._replace(span=_SPANS[column])


def row_means(table: pd.DataFrame, column: str = "error_rate") -> list[Measured]:
    if table[f"{column}_se"].isna().any():
        raise TooFew(_NO_STANDARD_ERROR)
    columns = table[column], table[f"{column}_se"], table.realizations
    return [Measured(*row, span=_SPANS.get(column, 1.0)) for row in zip(*columns, strict=True)]


def paired_gaps(
    tables: Tables, table: str, rows: str = "", less: str = "", less_table: str = ""
) -> list[Measured]:
    """At each point, the mean difference in error between two fits of the same networks."""
    first = tables(f"realizations/{table}", rows)
    second = tables(f"realizations/{less_table or table}", less)
    axis = "k_inter" if "k_inter" in first else "k_bg"
    high, low = (fits.set_index([axis, "realization"]).error_rate for fits in (first, second))
    paired = (high - low).dropna()
    if paired.empty:
        raise NotRun(
            f"It does not apply: {table} and {less_table} have no {axis} in common. The config "
            "lists the points to pair under `supplement`."
        )
    return [_mean(gaps) for _, gaps in paired.groupby(axis)]


def _by_omega(tables: Tables, case: str) -> pd.DataFrame:
    fits = tables("realizations/fig10", f"case == {case!r}")
    return fits.pivot(index="realization", columns="omega", values="error_rate")


def _mean(values: pd.Series) -> Measured:
    if len(values) < 2:
        raise TooFew(_NO_STANDARD_ERROR)
    se = float(np.std(values.to_numpy(), ddof=1)) / math.sqrt(len(values))
    return Measured(float(values.to_numpy().mean()), round(se, 12), len(values))


def _z(gap: Measured) -> float:
    return gap.value / max(gap.se, 1e-12)

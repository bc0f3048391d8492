"""The tests of our explanations. Each says in a sentence what one table shows."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import pandas as pd

from apbema.claims import network_measures, sweep_measures
from apbema.claims.criteria import Measured, monte_carlo
from apbema.claims.statements import Claim
from apbema.claims.tables import NotRun, Tables


class Finding(NamedTuple):
    table: str
    describe: Callable[[Tables, Sequence[Claim]], str]


def _starts(tables: Tables, claims: Sequence[Claim]) -> str:
    stated = {c.at: c.paper for c in claims if c.id.startswith("misplaced-k")}
    means = tables("fig3_starts", f"start == 'uniform-rho' and k_bg in {list(stated)}")
    fitting = [
        starts
        for starts, rows in means.groupby("starts")
        if all(
            monte_carlo(ours, stated[k])[0]
            for k, ours in zip(
                rows.k_bg, sweep_measures.row_means(rows, "misplaced_nodes"), strict=True
            )
        )
    ]
    least, most = means.starts.min(), means.starts.max()
    return (
        f"The paper's misplaced nodes at k_BG = {_listing(means.k_bg.unique())} all agree with "
        f"ours at once with {_listing(fitting) or 'no number of'} starts. We tried "
        f"{means.starts.nunique()} numbers of starts, from {least} to {most}."
    )


def _football(tables: Tables, claims: Sequence[Claim]) -> str:
    exact, near = (
        next(c.paper for c in claims if c.id == f"football-{k}") for k in ("exact", "close")
    )
    plain, best = tables("fig5_plain_maxima"), tables("fig5_maxima").iloc[0]
    same = plain[(plain.exact == exact) & (plain.near == near)]
    bests = [table.iloc[0] for table in tables.ending_in("fig5_plain_maxima")]
    heights = [each.objective for each in bests]
    counts = _listing(sorted({f"{each.exact:g} + {each.near:g}" for each in bests}))
    spread = (
        f"Over {len(bests)} seeds its best runs from {min(heights):.1f} to {max(heights):.1f}, "
        f"with {counts} exact and near groups."
        if len(bests) > 1
        else "The target `supplement` gives the spread over seeds."
    )
    rank = f"the maximum of rank {same['rank'].iloc[0]}" if len(same) else "no maximum"
    return (
        f"Our best maximum has {best.exact} exact and {best.near} near groups, at 𝓛 = "
        f"{best.objective:.1f}. With this seed, plain EM from {plain.starts.sum()} random starts "
        f"reaches {heights[0]:.1f}, and the paper's {exact} + {near} occur in {rank}. {spread}"
    ).replace("-", "−")


def _densities(tables: Tables, _: Sequence[Claim]) -> str:
    rows = tables("properties", "measure.str.startswith('mean_linked_nodes')")
    degrees, joined = rows.measure.str.rpartition("_")[2], rows.value.round(1)
    return (
        f"In random networks of 60 nodes with mean degree {_listing(degrees)}, on average "
        f"{_listing(joined)} linked nodes join the isolated ones."
    )


def _reversal(tables: Tables, _: Sequence[Claim]) -> str:
    gap, case, means = sweep_measures.clearest_reversal(tables)
    first, second = (f"{error:.4f} at ω = {omega:g}" for omega, error in means.items())
    return (
        f"In case ({case}), ε goes from {first} to {second}: a change of {gap.value:.4f} ± "
        f"{gap.se:.4f} on the same networks."
    )


def _isolated(tables: Tables, _: Sequence[Claim]) -> str:
    def of(measure: str, network: str) -> float:
        return network_measures.stated_property(tables, measure, [network]).value

    karate, dolphins = (
        f"{of('linked_nodes_when_started_apart', name):g} other nodes, at an 𝓛 that is "
        f"{of('objective_lost_when_apart', name):.1f} below the best"
        for name in ("karate", "dolphins")
    )
    return (
        f"Started with the isolated nodes in a group of their own, EM ends with {karate} on "
        f"karate, and with {dolphins} on the dolphins."
    )


def _leaders(tables: Tables, _: Sequence[Claim]) -> str:
    links, by_chance = (
        network_measures.stated_property(tables, f"links_in_smaller_group{kind}", ["karate"]).value
        for kind in ("", "_by_chance")
    )
    return (
        f"Karate's leaders share {links:g} links; their degrees alone would give {by_chance:.1f}."
    )


def _loops(tables: Tables, _: Sequence[Claim]) -> str:
    karate, dolphins = (
        network_measures.stated_property(tables, "moved_in_loop_free_complement", [name]).value
        for name in ("karate", "dolphins")
    )
    return (
        "The complement 1 − A has a self-loop on every node. Without those loops, the partition of "
        f"the complement moves {karate:g} of karate's members and {dolphins:g} of the dolphins."
    )


def _complement(tables: Tables, _: Sequence[Claim]) -> str:
    without, looped = (
        sweep_measures.clearest_gap(
            tables, "fig2_complement", "network == 'as drawn'", f"network == {kind!r}"
        )
        for kind in ("complement", "complement with loops")
    )
    return (
        f"The clearest gap in ε between Fig. 2's networks and their complements is "
        f"{_shown(without)} without self-loops, and {_shown(looped)} with one on every node."
    )


def _diagonal(tables: Tables, _: Sequence[Claim]) -> str:
    errors = tables("fig2_diagonal").pivot(index="k_inter", columns="diagonal", values="error_rate")
    change = errors["left out"] - errors["counted"]
    ends = (
        f"from {errors['counted'][k]:.2f} to {errors['left out'][k]:.2f} at k_inter = {k:g}"
        for k in dict.fromkeys((change.idxmin(), change.idxmax()))
    )
    return f"Leaving the diagonal out of the sums takes Fig. 2's ε {', and '.join(ends)}."


def _floor(tables: Tables, _: Sequence[Claim]) -> str:
    rows = tables("fig10_floor")
    means = zip(rows.log_floor, sweep_measures.row_means(rows), strict=True)
    values = _listing([f"{_shown(mean)} at {floor:g}" for floor, mean in means])
    return f"In case (iii) at ω = 0, ε depends on the floor under the logarithms: it is {values}."


def _shown(ours: Measured) -> str:
    return f"{ours.value:.3f} ± {ours.se:.3f}".replace("-", "−")


def _listing(values: Sequence[object] | pd.Series) -> str:
    words = list(map(str, values))
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


FINDINGS = {
    "starts": Finding("fig3_starts", _starts),
    "football": Finding("fig5_plain_maxima", _football),
    "complement": Finding("fig2_complement", _complement),
    "loops": Finding("properties", _loops),
    "diagonal": Finding("fig2_diagonal", _diagonal),
    "floor": Finding("fig10_floor", _floor),
    "isolated": Finding("properties", _isolated),
    "densities": Finding("properties", _densities),
    "reversal": Finding("realizations/fig10", _reversal),
    "leaders": Finding("properties", _leaders),
}


def find_all(tables: Tables, claims: Sequence[Claim]) -> dict[str, dict[str, str]]:
    """The findings whose tables are at hand, by id."""
    found = {}
    for name, (table, describe) in FINDINGS.items():
        try:
            text = describe(tables, claims)
        except NotRun:
            continue
        found[name] = {"id": name, "table": f"results/{table}.csv", "finding": text}
    return found

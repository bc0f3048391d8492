"""Our own tests, beside the paper's claims. Each says in a sentence what one table shows."""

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


def _start_kinds(tables: Tables, claims: Sequence[Claim]) -> str:
    claim = next(claim for claim in claims if claim.id == "clique-found")
    rows = tables("fig3_start_kinds", f"k_bg < {claim.at}")
    errors = rows[rows.k_bg == rows.k_bg.max()].set_index("start").error_rate
    return (
        f"At k_BG = {rows.k_bg.max():g}, where the paper has an error rate under {claim.bound}, "
        f"ours is {errors['uniform-rho']:.2f} with starts from uniform ρ. It is "
        f"{errors['random']:.2f} with starts from random memberships, and "
        f"{errors['near-flat']:.2f} from nearly equal ones."
    )


def _football(tables: Tables, claims: Sequence[Claim]) -> str:
    exact, in_all = (
        next(c.paper for c in claims if c.id == f"football-{k}") for k in ("exact", "ten")
    )
    plain, best = tables("fig5_plain_maxima"), tables("fig5_maxima").iloc[0]
    same = plain[(plain.exact == exact) & (plain.near == in_all - exact)]
    rank = f"its maximum of rank {same['rank'].iloc[0]}" if len(same) else "none of its maxima"
    return (
        f"Our best maximum has {best.exact} exact and {best.near} near groups, at 𝓛 = "
        f"{best.objective:.1f}. With this seed, plain EM from {plain.starts.sum()} starts reaches "
        f"{plain.objective[0]:.1f}, and the paper's {exact} and {in_all - exact} occur in {rank}."
    ).replace("-", "−")


def _football_starts(tables: Tables, _: Sequence[Claim]) -> str:
    def outcome(start: str) -> str:
        rows = tables("fig5_starts", f"start == {start!r}")
        objectives = f"{rows.objective.min():.1f} to {rows.objective.max():.1f}".replace("-", "−")
        return f"𝓛 = {objectives}, with {rows.exact.min()} to {rows.exact.max()} exact conferences"

    rows = tables("fig5_starts")
    return (
        f"On football, the best of {rows.starts[0]} starts of plain EM depends on the seed. Over "
        f"{rows.seed.nunique()} seeds, starts from random memberships reach {outcome('random')}. "
        f"Starts from uniform ρ reach {outcome('uniform-rho')}."
    )


def _isolated_random(tables: Tables, _: Sequence[Claim]) -> str:
    rows = tables("isolated")
    by_count = (
        f"{_listing(same.joined.round(1))} linked nodes join {count} isolated ones"
        for count, same in rows.groupby("isolated")
    )
    return (
        f"In random networks of mean degree {_listing(rows.mean_degree.unique())}, on average "
        f"{'; and '.join(by_count)}."
    )


def _reversal(tables: Tables, _: Sequence[Claim]) -> str:
    gap, case, means = sweep_measures.clearest_reversal(tables)
    first, second = (f"{error:.4f} at ω = {omega:g}" for omega, error in means.items())
    return (
        f"The clearest rise is in case ({case}), where ε goes from {first} to {second}: a change "
        f"of {gap.value:.4f} ± {gap.se:.4f} on the same networks."
    )


def _isolated_real(tables: Tables, _: Sequence[Claim]) -> str:
    def on(network: str) -> str:
        values = tables("properties", f"network == {network!r}").set_index("measure").value
        return (
            f"{values['linked_nodes_among_isolated']:g} linked nodes join them at the best "
            f"maximum, and {values['linked_nodes_when_started_apart']:g} if EM starts with them "
            f"apart, where 𝓛 is {values['objective_lost_when_apart']:.1f} lower"
        )

    return (
        f"With isolated nodes and a third group added to karate, {on('karate')}. On the dolphins, "
        f"{on('dolphins')}."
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
        "The paper's complement 1 − A has a self-loop on every node, and Fig. 2's networks have "
        "none. The clearest gap in ε between those networks and their complements is "
        f"{_shown(looped)} with the loops, but {_shown(without)} without them."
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
    "start_kinds": Finding("fig3_start_kinds", _start_kinds),
    "football": Finding("fig5_plain_maxima", _football),
    "football_starts": Finding("fig5_starts", _football_starts),
    "complement": Finding("fig2_complement", _complement),
    "loops": Finding("properties", _loops),
    "diagonal": Finding("fig2_diagonal", _diagonal),
    "floor": Finding("fig10_floor", _floor),
    "isolated": Finding("properties", _isolated_real),
    "densities": Finding("isolated", _isolated_random),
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

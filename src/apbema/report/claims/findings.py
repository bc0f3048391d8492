"""Our own tests, beside the paper's claims. Each says what one table shows."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import pandas as pd

from apbema.report.claims import network_measures, sweep_measures
from apbema.report.claims.criteria import Measured, monte_carlo
from apbema.report.claims.evidence import NotRun, Tables
from apbema.report.claims.statements import Claim

# Two values of 𝓛 that lie closer count as one maximum.
_SAME_MAXIMUM = 0.02
_SYMBOLS = {"k_bg": "k_BG", "omega": "ω"}


class Said(NamedTuple):
    point: str
    """One sentence, with which the report lists it. Empty if it only restates a claim's value."""
    numbers: str


class Finding(NamedTuple):
    table: str
    describe: Callable[[Tables, Sequence[Claim]], Said]


def _starts(tables: Tables, claims: Sequence[Claim]) -> Said:
    stated = {c.at: c.paper for c in claims if c.id.startswith("misplaced-k")}
    means = tables("fig3_starts", f"start == 'uniform-rho' and k_bg in {list(stated)}")

    def all_agree(rows: pd.DataFrame) -> bool:
        ours = sweep_measures.row_means(rows, "misplaced_nodes")
        pairs = zip(ours, rows.k_bg, strict=True)
        return all(monte_carlo(mean, stated[k_bg]).verdict != "differs" for mean, k_bg in pairs)

    fitting = [starts for starts, rows in means.groupby("starts") if all_agree(rows)]
    curve = means[means.k_bg == means.k_bg.max()].set_index("starts").misplaced_nodes
    most = curve.index.max()
    return Said(
        f"Plain EM gives the paper's counts of misplaced nodes for {len(fitting)} of "
        f"{len(curve)} numbers of starts.",
        f"Plain EM from uniform ρ misplaces the fewest nodes at k_BG = {means.k_bg.max():g} with "
        f"{curve.idxmin()} starts: {curve.min():.2f}, against {curve[most]:.2f} with {most}. Its "
        f"values agree with the paper's at each of k_BG = {_listing(means.k_bg.unique())} with "
        f"{_listing(fitting) or 'no number of'} starts, of the {len(curve)} numbers that we tried.",
    )


def _searches(figure: str) -> Finding:
    """Each number of plain starts beside `auto`, on the same networks."""
    table = f"realizations/{figure}_search"

    def describe(tables: Tables, _: Sequence[Claim]) -> Said:
        fits = tables(table)
        point = [key for key in ("k_inter", "k_bg", "case", "omega") if key in fits]
        point = point[-2:]  # Fig. 10 has one k_bg
        fits = fits.set_index([*point, "realization"])
        auto, sentences, most = fits[fits.search == "auto"], [], 0.0
        for starts, plain in fits[fits.search == "plain"].groupby("starts"):
            lead = auto.objective - plain.objective
            gaps = (plain.error_rate - auto.error_rate).groupby(point).agg(["mean", "sem"])
            largest = gaps.fillna(0).reset_index().loc[gaps["mean"].abs().argmax()]
            where = ", ".join(f"{_SYMBOLS.get(key, key)} = {_plain(largest[key])}" for key in point)
            gap = _shown(Measured(largest["mean"], largest["sem"]))
            most = max(most, abs(largest["mean"]))
            sentences.append(
                f"{starts} plain starts end below `auto` in {(lead > _SAME_MAXIMUM).mean():.0%} of "
                f"the fits, and above it in {(lead < -_SAME_MAXIMUM).mean():.0%}; their ε less its "
                f"own is furthest from 0 at {where}: {gap}."
            )
        name = f"Fig. {figure.removeprefix('fig')}"
        return Said(f"Another search moves {name} by up to {most:.2f}.", " ".join(sentences))

    return Finding(table, describe)


def _plain(value: object) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _start_kinds(tables: Tables, claims: Sequence[Claim]) -> Said:
    claim = next(claim for claim in claims if claim.id == "clique-found")
    rows = tables("fig3_start_kinds", f"k_bg < {claim.at}")
    errors = rows[rows.k_bg == rows.k_bg.max()].set_index("start").error_rate
    matters = "little" if errors.max() <= claim.target else "for the paper's bound"
    return Said(
        f"With {rows.starts.iloc[0]} plain starts, their kind matters {matters} in Fig. 3.",
        f"At k_BG = {rows.k_bg.max():g}, where the paper has an error rate under {claim.bound}, "
        f"ours is {errors['uniform-rho']:.3f} with starts from uniform ρ. It is "
        f"{errors['random']:.3f} if each node starts with random shares in the two groups, and "
        f"{errors['near-flat']:.3f} if those shares are nearly equal.",
    )


def _football(tables: Tables, claims: Sequence[Claim]) -> Said:
    stated = {claim.id: claim.paper for claim in claims}
    exact, in_all = stated["football-exact"], stated["football-ten"]
    plain, best = tables("fig5_plain_maxima"), tables("fig5_maxima").iloc[0]
    same = plain[(plain.exact == exact) & (plain.near == in_all - exact)]
    rank = f"its maximum of rank {same['rank'].iloc[0]}" if len(same) else "none of its maxima"
    reaches = "misses" if plain.objective[0] < best.objective - _SAME_MAXIMUM else "reaches"
    numbers = (
        f"Our best maximum has {best.exact} exact and {best.near} near groups, at 𝓛 = "
        f"{best.objective:.1f}. With this seed, plain EM from {plain.starts.sum()} starts reaches "
        f"{plain.objective[0]:.1f}, and the paper's {exact} and {in_all - exact} occur in {rank}."
    )
    return Said(f"On football, plain EM {reaches} our best maximum.", numbers.replace("-", "−"))


def _football_starts(tables: Tables, _: Sequence[Claim]) -> Said:
    def outcome(start: str) -> str:
        rows = tables("fig5_starts", f"start == {start!r}")
        objectives = f"{rows.objective.min():.1f} to {rows.objective.max():.1f}".replace("-", "−")
        return f"𝓛 = {objectives}, with {rows.exact.min()} to {rows.exact.max()} exact conferences"

    rows = tables("fig5_starts")
    return Said(
        f"On football, plain EM finds from {rows.exact.min()} to {rows.exact.max()} conferences "
        "exactly, by its seed and its kind of start.",
        f"Over {rows.seed.nunique()} seeds, the best of {rows.starts[0]} starts from random "
        f"memberships reaches {outcome('random')}. Starts from uniform ρ reach "
        f"{outcome('uniform-rho')}.",
    )


def _crossing(tables: Tables, _: Sequence[Claim]) -> Said:
    rows = tables("fig7_without_links")
    found = rows.dropna().sort_values("w")
    if found.empty:
        raise NotRun("The best maxima never cross.")
    low, high = found.iloc[0], found.iloc[-1]
    others = len(rows) - len(found)
    return Said(
        f"A single link can move Fig. 7's w_c, from {low.w:.2f} to {high.w:.2f}.",
        f"We scanned the karate club again without each of its {len(rows)} links. w_c is "
        f"{low.w:.3f} without the link {low.source}–{low.target}, and {high.w:.3f} without "
        f"{high.source}–{high.target}. Half of the values lie between "
        f"{found.w.quantile(0.25):.2f} and {found.w.quantile(0.75):.2f}."
        + (f" In {others} of the scans the best maxima do not cross." if others else ""),
    )


def _isolated_random(tables: Tables, _: Sequence[Claim]) -> Said:
    rows = tables("isolated")
    by_count = (
        f"With {count} isolated nodes, their mean number is {_listing(same.joined.round(1))}."
        for count, same in rows.groupby("isolated")
    )
    always = "always get" if rows.alone.min() == 1 else "do not always get"
    return Said(
        f"In random networks, isolated nodes {always} a group of their own.",
        f"We added isolated nodes to random networks of mean degree "
        f"{_listing(rows.mean_degree.unique())}, and counted the linked nodes that were put in "
        f"one group with them. {' '.join(by_count)}",
    )


def _iterations(tables: Tables, _: Sequence[Claim]) -> Said:
    ratio = network_measures.iteration_ratio(tables, "hsa", "apbema")
    return Said("", f"On two blocks, HSA takes {_shown(ratio)} times the iterations of APBEMA.")


def _reversal(tables: Tables, _: Sequence[Claim]) -> Said:
    gap, case, means = sweep_measures.clearest_reversal(tables)
    first, second = (f"{error:.4f} at ω = {omega:g}" for omega, error in means.items())
    return Said(
        "",
        f"In Fig. 10, ε should never rise as ω grows. The clearest rise is in case ({case}), from "
        f"{first} to {second}: a change of {gap.value:.4f} ± {gap.se:.4f} on the same networks.",
    )


def _search_failures(tables: Tables, _: Sequence[Claim]) -> Said:
    fits = tables("realizations/fig3", "misplaced_nodes > 0")
    wrong = fits.groupby("k_bg").size()
    failures = tables("fig3").set_index("k_bg").search_failures[wrong.index]
    shown = sorted({wrong.index[0], failures.idxmax(), wrong.index[-1]})
    by_point = _listing([f"{failures[k]} of {wrong[k]} at k_BG = {k:g}" for k in shown])
    mostly = "a wrong partition" if failures.sum() < wrong.sum() / 2 else "the planted partition"
    return Said(
        f"Where Fig. 3 errs, 𝓛 mostly prefers {mostly}.",
        f"Of its fits, {wrong.sum():,} misplace a node. In {failures.sum():,} of them the planted "
        f"partition has a higher 𝓛 than the one found: {by_point}. There the search has missed a "
        "maximum, or else EM itself leaves the planted partition, which is then no maximum; "
        "`apbema inspect` tells which. The other fits may have missed a higher maximum too.",
    )


def _isolated_real(tables: Tables, _: Sequence[Claim]) -> Said:
    def on(network: str) -> str:
        values = tables("properties", f"network == {network!r}").set_index("measure").value
        lost = values["objective_lost_when_apart"]
        outcome = (
            f"{lost:.1f} lower" if lost >= 0 else f"{-lost:.1f} higher, so the search missed it"
        )
        return (
            f"the best maximum puts {values['linked_nodes_among_isolated']:g} linked nodes in "
            "their group. If EM starts with them in a group of their own, "
            f"{values['linked_nodes_when_started_apart']:g} join them, but 𝓛 is {outcome}"
        )

    joined = network_measures.stated_property(tables, "linked_nodes_among_isolated").value
    who = "linked nodes join" if joined else "no linked node joins"
    return Said(
        f"In real networks, {who} the isolated ones.",
        "We added isolated nodes to the real networks, and asked for three groups. On karate, "
        f"{on('karate')}. On the dolphins, {on('dolphins')}.",
    )


def _leaders(tables: Tables, _: Sequence[Claim]) -> Said:
    links, by_chance = network_measures.links_among_leaders(tables)
    return Said(
        "",
        f"Karate's leaders share {links:g} links; their degrees alone would give {by_chance:.1f}.",
    )


def _loops(tables: Tables, _: Sequence[Claim]) -> Said:
    karate, dolphins = (
        network_measures.stated_property(tables, "moved_in_loop_free_complement", [name]).value
        for name in ("karate", "dolphins")
    )
    has = "can have another" if karate or dolphins else "has the same"
    return Said(
        f"Without its self-loops, a complement {has} partition.",
        "The complement 1 − A has a self-loop on every node. Without those loops, the partition of "
        f"the complement moves {karate:g} of karate's members and {dolphins:g} of the dolphins.",
    )


def _complement(tables: Tables, _: Sequence[Claim]) -> Said:
    without, looped = (
        sweep_measures.clearest_gap(
            tables, "fig2_complement", "network == 'as drawn'", f"network == {kind!r}"
        )
        for kind in ("complement", "complement with loops")
    )
    return Said(
        f"Without their self-loops, complements differ in ε by up to {abs(without.value):.2f}.",
        "The paper's complement 1 − A has a self-loop on every node, and Fig. 2's networks have "
        "none. The clearest gap in ε between those networks and their complements is "
        f"{_shown(looped)} with the loops, but {_shown(without)} without them.",
    )


def _counterpart(table: str, figure: str, change: str) -> Finding:
    """Where a figure's networks were fitted again, since another grid can leave few points."""

    def describe(tables: Tables, _: Sequence[Claim]) -> Said:
        gaps = sweep_measures.paired_gaps(tables, table, less_table=figure)
        axis, symbol = ("k_inter", "k_inter") if figure == "fig2" else ("k_bg", "k_BG")
        points = sorted(set(tables(table)[axis]) & set(tables(figure)[axis]))
        by_gap = sorted(zip(gaps, points, strict=True), key=lambda pair: pair[0].value)
        extremes = (f"{_shown(gap)} at {symbol} = {k:g}" for gap, k in (by_gap[0], by_gap[-1]))
        return Said(
            "",
            f"We fitted {gaps[0].realizations} networks of Fig. {figure.removeprefix('fig')} "
            f"again {change}, at {symbol} = {_listing([f'{k:g}' for k in points])}. Their ε less "
            f"the figure's own is {' up to '.join(dict.fromkeys(extremes))}.",
        )

    return Finding(f"realizations/{table}", describe)


def _diagonal(tables: Tables, _: Sequence[Claim]) -> Said:
    errors = tables("fig2_diagonal").pivot(index="k_inter", columns="diagonal", values="error_rate")
    change = errors["left out"] - errors["counted"]
    extremes = (
        f"from {errors['counted'][k]:.2f} to {errors['left out'][k]:.2f} at k_inter = {k:g}"
        for k in dict.fromkeys((change.idxmin(), change.idxmax()))
    )
    return Said(
        f"The diagonal of A moves Fig. 2 by up to {change.abs().max():.2f}.",
        f"Leaving it out of the sums takes ε {', and '.join(extremes)}.",
    )


def _floor(tables: Tables, _: Sequence[Claim]) -> Said:
    rows = tables("fig10_floor")
    means = zip(rows.log_floor, sweep_measures.row_means(rows), strict=True)
    values = _listing([f"{_shown(mean)} at {floor:g}" for floor, mean in means])
    spread = rows.error_rate.max() - rows.error_rate.min()
    return Said(
        f"The floor under the logarithms moves a point of Fig. 10 by {spread:.2f}.",
        f"In case (iii) at ω = 0, ε is {values}.",
    )


def _shown(ours: Measured) -> str:
    return f"{ours.value:.3f} ± {ours.se:.3f}".replace("-", "−")


def _listing(values: Sequence[object] | pd.Series) -> str:
    words = list(map(str, values))
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


FINDINGS = {
    "search_failures": Finding("fig3", _search_failures),
    "blocks_hsa": _counterpart("fig2_hsa", "fig2", "with w = 0"),
    "clique_hsa": _counterpart("fig3_hsa", "fig3", "with w = 0"),
    "looped": _counterpart("fig2_looped", "fig2", "as complements 1 − A, which have self-loops"),
    **{f"search_{figure}": _searches(figure) for figure in ("fig2", "fig3", "fig10")},
    "starts": Finding("fig3_starts", _starts),
    "start_kinds": Finding("fig3_start_kinds", _start_kinds),
    "football": Finding("fig5_plain_maxima", _football),
    "football_starts": Finding("fig5_starts", _football_starts),
    "crossing": Finding("fig7_without_links", _crossing),
    "complement": Finding("fig2_complement", _complement),
    "loops": Finding("properties", _loops),
    "diagonal": Finding("fig2_diagonal", _diagonal),
    "floor": Finding("fig10_floor", _floor),
    "isolated": Finding("properties", _isolated_real),
    "densities": Finding("isolated", _isolated_random),
    "iterations": Finding("iterations", _iterations),
    "reversal": Finding("realizations/fig10", _reversal),
    "leaders": Finding("properties", _leaders),
}


def find_all(tables: Tables, claims: Sequence[Claim]) -> dict[str, dict[str, str]]:
    """The findings whose tables are at hand, by id."""
    found = {}
    for name, (table, describe) in FINDINGS.items():
        try:
            point, numbers = describe(tables, claims)
        except NotRun:
            continue
        text = f"{point} {numbers}".strip()
        found[name] = {"id": name, "table": f"results/{table}.csv", "finding": text, "point": point}
    return found

"""The curves of a sweep: Figs. 2, 3 and 10, and their supplements."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.container import ErrorbarContainer
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from apbema.files import PathLike
from apbema.plots.appearance import Appearance
from apbema.plots.page import AS_SHIPPED, Page, drawing, starts_a_row
from apbema.plots.style import (
    BLUE,
    ERROR_RATE,
    GREEN,
    ORANGE,
    PAPER,
    SYMBOLS,
    Stated,
    look,
    mark_original_points,
    points,
    read_table,
)
from apbema.replication.benchmarks import undetectable
from apbema.sweeps.ensemble import Ensemble

_PAPER_MARK: Any = {"color": PAPER, "marker": "x", "linestyle": "none", "markersize": 6, "mew": 1.4}
CASES: dict[str, dict[str, Any]] = {
    "i": {"label": r"(i) $\omega$ on links", "color": BLUE, "marker": "s"},
    "ii": {"label": "(ii) on null links", "color": ORANGE, "marker": "s", "mfc": "white"},
    "iii": {"label": "(iii) within the clique", "color": GREEN, "marker": "o"},
}
_METHODS: dict[str, dict[str, Any]] = {
    "newman-leicht": {"label": "Newman–Leicht", "color": ORANGE, "marker": "s", "mfc": "white"},
    "apbema": {"label": "APBEMA", "color": BLUE, "marker": "o"},
    "block": {"label": "block model", "color": GREEN, "marker": "D", "ms": 3.6},
    "limit": {"label": "Bayes-optimal", "color": "black", "linestyle": "--"},
}


def draw(
    plot: str,
    ensemble: Ensemble,
    table: PathLike,
    stated: Stated,
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    """`plot` is a key of `PLOTS`."""
    (draw_curves, size), rows = PLOTS[plot], read_table(table)
    with drawing(paths, *size, appearance=appearance) as figure:
        draw_curves(figure, rows, ensemble, stated)
        figure.heading(heading_of(ensemble, rows))


def draw_searches(
    ensembles: Sequence[Ensemble],
    tables: Sequence[PathLike],
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    """Several sweeps in one figure, each with a curve for each search."""
    sweeps = list(map(read_table, tables))
    with drawing(paths, 7.0, 5.0, appearance=appearance) as figure:
        _search_panels(figure, sweeps)
        sizes = " and ".join(dict.fromkeys(str(each.parameters["n"]) for each in ensembles))
        figure.heading(f"$n$ = {sizes}; {sweeps[0].realizations[0]} realizations; bars: ±1 s.e.")


def heading_of(ensemble: Ensemble, rows: pd.DataFrame) -> str:
    fixed = ensemble.at(ensemble.points[0]) if "omega" in rows else ensemble.parameters
    sizes = ", ".join(f"{SYMBOLS[name]} = {value}" for name, value in fixed.items())
    same_starts = "method" not in rows and rows.starts.nunique() == 1
    starts = ""
    if same_starts:
        has_restarts = "restarts" in rows and rows.restarts.any()
        starts = ", starts: auto" if has_restarts else f", best of {rows.starts[0]} starts"
    return f"{sizes}; {rows.realizations[0]} realizations{starts}; bars: ±1 s.e."


def _curve(axes: Axes, rows: pd.DataFrame, x: str, y: str = "error_rate", **style: Any) -> None:
    axes.errorbar(rows[x], rows[y], rows[f"{y}_se"].fillna(0), elinewidth=0.8, **style)


def error_axes(axes: Axes, axis: str) -> None:
    axes.set(xlabel=SYMBOLS[axis], ylabel=ERROR_RATE)
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))


def _legend(figure: Page, *panels: Axes) -> None:
    entries = [
        entry for axes in panels for entry in zip(*axes.get_legend_handles_labels(), strict=True)
    ]
    entries.sort(key=lambda entry: not isinstance(entry[0], ErrorbarContainer))
    columns = len(entries) if len(entries) < 5 else 3
    figure.legend_below(*zip(*entries, strict=True), columns=columns, columnspacing=1.2)


def _misplaced_counts(stated: Stated) -> dict[float, str]:
    """The paper's mean number of misplaced nodes, by k_BG."""
    values = (stated[claim] for claim in stated if claim.startswith("misplaced"))
    return {at: text for text, at in values}


def _blocks(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    axes = figure.subplots()
    _curve(axes, rows, "k_inter", color=BLUE, marker="o", label="APBEMA")
    label = r"$k^\mathrm{inter} = k^\mathrm{intra}$"
    if "blocks-fail" in stated:
        label = f"paper: fails near {label}"
    axes.axvline(
        ensemble.parameters["k_intra"],
        color=PAPER,
        linestyle="--",
        linewidth=0.9,
        label=label,
        zorder=1,
    )
    mark_original_points(axes, stated)
    error_axes(axes, "k_inter")
    axes.set_ylim(-0.03, 1.03)
    _legend(figure, axes)


def _clique(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    left, right = figure.panels(2, least=2.6, width_ratios=[3, 2])
    _curve(left, rows, "k_bg", color=BLUE, marker="o", label="all misplaced nodes")
    open_squares: Any = {"color": ORANGE, "marker": "s", "mfc": "white"}
    _curve(left, rows, "k_bg", "clique_error_rate", **open_squares, label="from lost clique nodes")
    _papers_bound(left, rows, stated)
    mark_original_points(left, stated)
    error_axes(left, "k_bg")
    left.set_title("(a) Error rate")

    counts = _misplaced_counts(stated)
    shown = rows[rows.k_bg.isin(counts)] if counts else rows
    _curve(right, shown, "k_bg", "misplaced_nodes", color=BLUE, marker="o", label="_ours")
    if counts:
        right.errorbar(
            list(counts),
            list(map(float, counts.values())),
            **_PAPER_MARK,
            label="paper: its values",
        )
        for k, ours in zip(shown.k_bg, shown.misplaced_nodes, strict=True):
            _beside(right, counts[k], (k, float(counts[k])), (-6, 3), PAPER)
            _beside(right, f"{ours:.2f}", (k, ours), (6, -6), BLUE)
        right.margins(0.27, 0.1)
    error_axes(right, "k_bg")
    right.set(title="(b) Misplaced nodes", ylabel="mean number")
    # In a low panel, the first number needs room below its point.
    right.set_ylim(-0.06 * right.get_ylim()[1] if counts and starts_a_row(right) else 0, None)
    _legend(figure, left, right)


def _papers_bound(axes: Axes, rows: pd.DataFrame, stated: Stated) -> None:
    if "clique-found" in stated:
        bound, size = stated["clique-found"]
        label = rf"paper: $\epsilon$ < {bound} for {SYMBOLS['k_bg']} < {size}"
        corner = [rows.k_bg.min(), size, size], [bound, bound, 0]
        axes.errorbar(*corner, color=PAPER, ls="--", label=label)


def _by_start_kind(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    axes = figure.subplots()
    for k, (kind, curve) in enumerate(rows.groupby("start", sort=False)):
        colour, marker = look(k)
        _curve(axes, curve, "k_bg", color=colour, marker=marker, label=kind)
    _papers_bound(axes, rows, stated)
    error_axes(axes, "k_bg")
    _legend(figure, axes)


def _beside(axes: Axes, text: str, point: Any, offset: tuple[int, int], colour: str) -> None:
    side = "left" if offset[0] > 0 else "right"
    axes.annotate(
        text, point, offset, textcoords="offset points", ha=side, color=colour, size=points(8)
    )


def _weights(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    axes = figure.subplots()
    _weight_curves(axes, rows, stated, figure.has_annotations)
    mark_original_points(axes, stated, {case: own["color"] for case, own in CASES.items()})
    _legend(figure, axes)


def _weight_curves(axes: Axes, rows: pd.DataFrame, stated: Stated, has_notes: bool) -> None:
    for case, style in CASES.items():
        _curve(axes, rows[rows.case == case], "omega", **style)
    is_narrow = axes.figure.bbox.width / axes.figure.dpi < 4.5 * points(1)
    arrow = {"arrowstyle": "->", "color": PAPER, "linewidth": 0.9, "shrinkB": 4}
    note: Any = {"arrowprops": arrow, "color": PAPER, "size": points(8)}
    if "links-unseen" in stated:
        text = r"paper: one group, $\epsilon$ = 1"
        from_the_left = note | {"arrowprops": arrow | {"relpos": (0, 0.5)}}
        axes.annotate(text, (0, 1), (0.08, 1.05), **from_the_left)
    if "links-enough" in stated:
        # The arrow comes from below, since the other cases run just above case (i) there.
        at = stated["links-enough"][1]
        error = rows.error_rate[(rows.case == "i") & (rows.omega == at)].iloc[0]
        text = rf"paper: (i) is enough at $\omega \approx$ {at}"
        place = (0.52, -0.24) if is_narrow else (at, -0.15)
        axes.annotate(text, (at, error), place, ha="center", va="center", **note)
    limits = (-0.2, 1.1) if has_notes else (-0.03, 1.03)
    if is_narrow and stated:  # where a note takes more of the height
        limits = (-0.34 if "links-enough" in stated else -0.03, 1.22)
    axes.set(xlabel=r"$\omega$", ylabel=ERROR_RATE, xlim=(-0.03, 1.03), ylim=limits)
    axes.set_yticks([0, 0.2, 0.4, 0.6, 0.8, 1])


def _by_variant(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    axes, column = figure.subplots(), rows.columns[1]
    label = {"w": "$w$ = {:g}", "network": "{}"}.get(column, column + " {}")
    curves = list(rows.groupby(column, sort=False))
    for k, (value, curve) in enumerate(curves[::-1] if column == "w" else curves):
        colour, marker = look(k)
        style = {"color": colour, "marker": marker, "mfc": "none" if k else colour}
        _curve(axes, curve, ensemble.axis, **style, label=label.format(value))
    error_axes(axes, ensemble.axis)
    axes.set_ylim(-0.03, 1.03)
    _legend(figure, axes)


def _by_search(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    _search_panels(figure, [rows])


def _search_panels(figure: Page, sweeps: Sequence[pd.DataFrame]) -> None:
    shown: list[tuple[str, str, pd.DataFrame]] = []
    numbers = {"k_inter": "Fig. 2", "k_bg": "Fig. 3", "omega": "Fig. 10"}
    names = {"k_inter": "Two blocks", "k_bg": "Clique", "omega": "Weights"}
    for rows in sweeps:
        x = next(column for column in ("omega", "k_inter", "k_bg") if column in rows)
        name = (numbers if figure.has_annotations else names)[x]
        if x == "omega":
            shown += [(f"{name}, case ({case})", x, of) for case, of in rows.groupby("case")]
        else:
            shown.append((name, x, rows))
    panels = figure.panels(len(shown), min(len(shown), 3), least=1.6, aspect=0.7, sharey=True)
    for letter, axes, (title, x, rows) in zip("abcde", panels, shown, strict=False):
        for k, ((search, starts), curve) in enumerate(rows.groupby(["search", "starts"])):
            colour, marker = look(k)
            label = "our search (auto)" if search == "auto" else f"{starts} plain starts"
            style: Any = {
                "color": colour,
                "marker": marker,
                "ms": 3,
                "mfc": "none" if k else colour,
            }
            _curve(axes, curve, x, **style, linewidth=0.8, zorder=2 if k else 3, label=label)
        axes.set(title=f"({letter}) {title}", xlabel=SYMBOLS[x], ylim=(-0.03, 1.03))
        if starts_a_row(axes):
            axes.set_ylabel(ERROR_RATE)
    _legend(figure, panels[0])


def _by_floor(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    axes = figure.subplots()
    _curve(axes, rows.assign(place=range(len(rows))), "place", **CASES["iii"])
    axes.set_xticks(range(len(rows)), [f"{floor:g}" for floor in rows.log_floor])
    between = "\n" if figure.zoom < 1 else " "
    label = rf"{ERROR_RATE} of case (iii){between}at $\omega$ = 0"
    axes.set(xlabel="floor under the logarithms", ylabel=label)
    axes.margins(0.1, 0.2)


def _by_method(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    axes = figure.subplots()
    for method, style in _METHODS.items():
        _curve(axes, rows[rows.method == method], ensemble.axis, **style)
    if ensemble.benchmark == "two-blocks":
        band, label = undetectable(**ensemble.parameters), "below the threshold"
        axes.axvspan(*band, color="#E6E6E6", linewidth=0, zorder=0, label=label)
    error_axes(axes, ensemble.axis)
    axes.set_ylim(-0.03, 1.03)
    _legend(figure, axes)


def _by_starts(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    counts = _misplaced_counts(stated)
    panels = figure.panels(rows.k_bg.nunique(), least=1.5, sharey=True)
    for axes, (k, at_k) in zip(panels, rows.groupby("k_bg"), strict=True):
        for index, (kind, curve) in enumerate(at_k.groupby("start", sort=False)):
            colour, marker = look(index)
            style = {"color": colour, "marker": marker, "ms": 3}
            _curve(axes, curve, "starts", "misplaced_nodes", **style, label=kind)
        if k in counts:
            axes.axhline(float(counts[k]), color=PAPER, linestyle="--", label="paper")
            _beside(axes, counts[k], (rows.starts.min(), float(counts[k])), (1, 3), PAPER)
        axes.set(xscale="log", xlabel="starts", title=f"{SYMBOLS['k_bg']} = {k:g}")
        if rows.misplaced_nodes.max() > 0:
            axes.set_yscale("log")
        for axis in axes.xaxis, axes.yaxis:
            axis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axis.set_minor_formatter(NullFormatter())
        axes.set_ylabel("mean misplaced nodes")
        axes.yaxis.label.set_visible(starts_a_row(axes))
    _legend(figure, panels[0])


def _by_e_step(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, stated: Stated) -> None:
    left, right = figure.panels(2, least=3, sharey=True)
    _weight_curves(right, rows[rows.e_step == "weighted"], {}, figure.has_annotations)
    _weight_curves(left, rows[rows.e_step == "printed"], stated, figure.has_annotations)
    left.set_title("(a) E-step as printed")
    right.set_title("(b) Weights in the E-step too")
    right.yaxis.label.set_visible(starts_a_row(right))
    _legend(figure, right)


PLOTS: dict[str, tuple[Any, tuple[float, float]]] = {
    "blocks": (_blocks, (5.0, 3.4)),
    "clique": (_clique, (7.0, 3.3)),
    "weights": (_weights, (5.0, 3.6)),
    "by_variant": (_by_variant, (5.0, 3.4)),
    "by_search": (_by_search, (7.0, 3.3)),
    "by_floor": (_by_floor, (5.0, 3.0)),
    "by_method": (_by_method, (5.0, 3.8)),
    "by_starts": (_by_starts, (7.0, 3.3)),
    "by_start_kind": (_by_start_kind, (5.0, 3.4)),
    "by_e_step": (_by_e_step, (7.0, 3.3)),
}

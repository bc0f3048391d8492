"""One figure under the base and its scenarios together."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from apbema.files import PathLike
from apbema.plots.appearance import Appearance
from apbema.plots.page import AS_SHIPPED, drawing, starts_a_row
from apbema.plots.scans import LINES, TITLES, W_LABEL
from apbema.plots.style import ERROR_RATE, GREY, OBJECTIVE, SYMBOLS, look
from apbema.plots.sweeps import CASES
from apbema.plurals import counted

# Broad and grey, so that no colour of a style is like it, and it shows behind an equal curve.
_BASE: dict[str, Any] = {"color": "#AAAAAA", "linewidth": 3.5, "zorder": 1}
_MOST_PANELS_ACROSS = 3
_MISPLACED = "misplaced_nodes"


def draw(
    figure_name: str,
    keys: Sequence[str],
    scenarios: Mapping[str, str],
    table: PathLike,
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    """`keys` name a point. In a sweep the last is the x axis, and any others give panels.

    `scenarios` has the label of each. Its place among them sets its colour, in every figure alike.
    """
    rows = pd.read_csv(table, dtype={"scenario": str}, keep_default_na=False, na_values=[""])
    names, is_scan = list(rows.scenario.unique()), "branch" in keys
    shown = [("", rows, "error_rate")]
    if list(keys) == ["k_bg"]:  # as Fig. 3 has them
        shown = [("(a) Error rate", rows, "error_rate"), ("(b) Misplaced nodes", rows, _MISPLACED)]
    elif not is_scan and len(keys) > 1:
        by_panel = rows.groupby(list(keys[:-1]), sort=False)
        shown = [(", ".join(map(_panel_title, keys, k)), of, "error_rate") for k, of in by_panel]
    across = min(len(shown), _MOST_PANELS_ACROSS)
    width, height = 7.0 if across > 1 else 5.0, 0.7 + 2.7 * math.ceil(len(shown) / across)

    with drawing(paths, width, height, scenarios.values(), appearance) as figure:
        looks = {name: _look(name, list(scenarios)) for name in names}
        labels = [scenarios.get(name, name) + _sample(name, rows) for name in names]
        lines = [Line2D([], [], **style) for style in looks.values()]
        is_one_measure = all(measure == "error_rate" for *_, measure in shown)
        panels = figure.panels(len(shown), across, least=2, aspect=0.4, sharey=is_one_measure)
        if is_scan:
            _branches(panels[0], rows, looks)
            labels += [f"branch {number}" for number in rows.branch.unique()]
            lines += [Line2D([], [], color=GREY, linestyle=_line(k)) for k in rows.branch.unique()]
        else:
            for axes, (title, own, measure) in zip(panels, shown, strict=True):
                _means(axes, own, keys[-1], measure, looks)
                axes.set_title(title)
        figure.legend_below(lines, labels, columns=len(lines))
        figure.heading(TITLES.get(figure_name, "") if is_scan else "bars: ±1 s.e.")


def _look(name: str, scenarios: Sequence[str]) -> dict[str, Any]:
    if name not in scenarios:
        return _BASE
    colour, marker = look(scenarios.index(name))
    return {"color": colour, "marker": marker, "mfc": "none"}


def _sample(name: str, rows: pd.DataFrame) -> str:
    """Its size, if the scenarios differ in that."""
    if "realizations" not in rows or rows.realizations.nunique() == 1:
        return ""
    return f" ({counted(rows.realizations[rows.scenario == name].iloc[0], 'network')})"


def _panel_title(key: str, value: Any) -> str:
    return str(CASES[value]["label"]) if key == "case" else f"{key} = {value}"


def _means(axes: Axes, rows: pd.DataFrame, x: str, measure: str, looks: dict[str, Any]) -> None:
    for name, curve in rows.groupby("scenario", sort=False):
        errors = curve[f"{measure}_se"].fillna(0)
        axes.errorbar(curve[x], curve[measure], errors, elinewidth=0.8, **looks[name])
    axes.set_xlabel(SYMBOLS.get(x, x))
    if x.startswith("k_"):
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    if measure == _MISPLACED:
        # They run from a tenth of a node to dozens, and may be 0.
        axes.set_yscale("symlog", linthresh=0.1, linscale=0.4)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.set(ylabel="mean number", ylim=(-0.02, None))
    elif starts_a_row(axes):
        axes.set_ylabel(ERROR_RATE)


def _branches(axes: Axes, rows: pd.DataFrame, looks: dict[str, Any]) -> None:
    for (name, number), branch in rows.groupby(["scenario", "branch"], sort=False):
        # Each scenario has its markers at other steps, so that equal curves all show.
        every = math.ceil(len(branch) / 8)
        marked = slice(list(looks).index(name) * every // len(looks), None, every)
        style = {"linestyle": _line(number), "markevery": marked, **looks[name]}
        axes.plot(branch.w, branch.objective, **style)
    axes.set(xlabel=W_LABEL, ylabel=OBJECTIVE, xlim=(0, 1))
    axes.ticklabel_format(axis="y", useOffset=False)


def _line(branch: int) -> Any:
    return LINES[(branch - 1) % len(LINES)]

"""One figure under the base and its scenarios together."""

import math
from collections.abc import Sequence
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


def draw(
    figure_name: str,
    keys: Sequence[str],
    scenarios: Sequence[str],
    table: PathLike,
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    """`keys` name a point. In a sweep the last is the x axis, and any others give panels.

    A scenario's place among all `scenarios` sets its colour, which is so the same in each figure.
    """
    rows = pd.read_csv(table, dtype={"scenario": str}, keep_default_na=False, na_values=[""])
    names, is_scan = list(rows.scenario.unique()), "branch" in keys
    by_panel: list[Any] = [((), rows)]
    if not is_scan and len(keys) > 1:
        by_panel = list(rows.groupby(list(keys[:-1]), sort=False))
    across = min(len(by_panel), _MOST_PANELS_ACROSS)
    width, height = 7.0 if across > 1 else 5.0, 0.7 + 2.7 * math.ceil(len(by_panel) / across)

    with drawing(paths, width, height, names, appearance) as figure:
        looks = {name: _look(name, scenarios) for name in names}
        entries = {_label(name, rows): Line2D([], [], **style) for name, style in looks.items()}
        panels = figure.panels(len(by_panel), across, least=2, aspect=0.4, sharey=True)
        if is_scan:
            _branches(panels[0], rows, looks)
            for number in rows.branch.unique():
                entries[f"branch {number}"] = Line2D([], [], color=GREY, linestyle=_line(number))
        else:
            for axes, (values, shown) in zip(panels, by_panel, strict=True):
                _error_rates(axes, shown, keys[-1], looks)
                axes.set_title(", ".join(map(_panel_title, keys, values)))
        figure.legend_below(entries.values(), entries, columns=len(entries))
        figure.heading(TITLES.get(figure_name, "") if is_scan else "bars: ±1 s.e.")


def _look(name: str, scenarios: Sequence[str]) -> dict[str, Any]:
    if name not in scenarios:
        return _BASE
    colour, marker = look(scenarios.index(name))
    return {"color": colour, "marker": marker, "mfc": "none"}


def _label(name: str, rows: pd.DataFrame) -> str:
    """With the size of its sample, if they differ."""
    if "realizations" not in rows or rows.realizations.nunique() == 1:
        return name
    return f"{name} ({counted(rows.realizations[rows.scenario == name].iloc[0], 'network')})"


def _panel_title(key: str, value: Any) -> str:
    return str(CASES[value]["label"]) if key == "case" else f"{key} = {value}"


def _error_rates(axes: Axes, rows: pd.DataFrame, x: str, looks: dict[str, Any]) -> None:
    for name, curve in rows.groupby("scenario", sort=False):
        errors = curve.error_rate_se.fillna(0)
        axes.errorbar(curve[x], curve.error_rate, errors, elinewidth=0.8, **looks[name])
    axes.set_xlabel(SYMBOLS.get(x, x))
    if x.startswith("k_"):
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    if starts_a_row(axes):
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

"""One figure under the base and its scenarios together."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from apbema.files import PathLike
from apbema.plots.scans import LINES, TITLES, W_LABEL
from apbema.plots.style import ERROR_RATE, GREY, OBJECTIVE, SYMBOLS, drawing, look
from apbema.plots.sweeps import CASES

_BASE: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 3, "zorder": 3}
# A scenario's scan often lies exactly on the base's, which must still show.
_BASE_OF_SCAN: dict[str, Any] = {"color": "#BBBBBB", "linewidth": 4, "zorder": 1}
_MOST_PANELS_ACROSS, _LEGEND_ROW = 3, 0.17


def draw(figure_name: str, keys: Sequence[str], table: PathLike, paths: Sequence[PathLike]) -> None:
    """`keys` name a point. In a sweep the last is the x axis, and any others give panels."""
    rows = pd.read_csv(table, dtype={"scenario": str}, keep_default_na=False, na_values=[""])
    names, is_scan = list(rows.scenario.unique()), "branch" in keys
    panels = [] if is_scan or len(keys) == 1 else list(rows.groupby(list(keys[:-1]), sort=False))
    across = min(len(panels), _MOST_PANELS_ACROSS) or 1
    down = math.ceil(len(panels) / across) or 1
    width = 7.0 if across > 1 else 5.0
    looks = {name: _look(number, is_scan) for number, name in enumerate(names)}
    entries = {_label(name, rows): Line2D([], [], **style) for name, style in looks.items()}
    if is_scan:
        for number in rows.branch.unique():
            entries[f"branch {number}"] = Line2D([], [], color=GREY, linestyle=_line(number))
    columns = max(int(width / (0.6 + 0.065 * max(map(len, entries)))), 1)
    height = 0.5 + 2.7 * down + _LEGEND_ROW * math.ceil(len(entries) / columns)

    with drawing(paths, width, height, names) as figure:
        grid = figure.subplots(down, across, sharey=True, squeeze=False)
        if is_scan:
            _branches(grid[0, 0], rows, looks)
        for axes, (values, shown) in zip(grid.flat, panels or [((), rows)], strict=False):
            if not is_scan:
                _error_rates(axes, shown, keys[-1], looks)
                axes.set_title(", ".join(map(_panel_title, keys, values)))
        for axes in grid.flat[len(panels) or 1 :]:
            axes.remove()
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)
        heading = TITLES.get(figure_name, "") if is_scan else "bars: ±1 s.e."
        figure.suptitle(heading, fontsize=7.5, color=GREY)


def _look(number: int, is_scan: bool) -> dict[str, Any]:
    if number == 0:
        return _BASE_OF_SCAN if is_scan else _BASE
    colour, marker = look(number - 1)
    return {"color": colour, "marker": marker, "mfc": "none"}


def _label(name: str, rows: pd.DataFrame) -> str:
    """With the size of its sample, if they differ."""
    if "realizations" not in rows or rows.realizations.nunique() == 1:
        return name
    return f"{name} ({rows.realizations[rows.scenario == name].iloc[0]} networks)"


def _panel_title(key: str, value: Any) -> str:
    return str(CASES[value]["label"]) if key == "case" else f"{key} = {value}"


def _error_rates(axes: Axes, rows: pd.DataFrame, x: str, looks: dict[str, Any]) -> None:
    for name, curve in rows.groupby("scenario", sort=False):
        errors = curve.error_rate_se.fillna(0)
        axes.errorbar(curve[x], curve.error_rate, errors, elinewidth=0.8, **looks[name])
    axes.set_xlabel(SYMBOLS.get(x, x))
    if x.startswith("k_"):
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    if axes.get_subplotspec().is_first_col():  # type: ignore[union-attr]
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

"""An experiment as curves. A second parameter gives the panels, or the curves within each."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from apbema.plots.experiment_table import ExperimentTable, curve_name
from apbema.plots.page import Page, starts_a_row
from apbema.plots.style import GREY, as_typed, look
from apbema.sweeps.ensemble import Ensemble

_FAILED: Any = {"marker": "o", "ms": 9.5, "mfc": "none", "mec": "red", "mew": 0.9, "ls": "none"}


class Panel(NamedTuple):
    column: str
    title: str
    curves: Sequence[pd.DataFrame]
    is_for_all_values: bool = False
    """Whether its one curve stands for each value of the second parameter."""


def by_value(table: ExperimentTable) -> list[Panel]:
    """A panel for each value of any second parameter, with a curve for each method."""
    ensemble, panels = table.ensemble, []
    for column in table.columns:
        for value in ensemble.panels or [None]:
            at = {ensemble.panel_axis: value} if ensemble.panels else {}
            curves = [table.where(method=method, **at) for method in table.methods()]
            panels.append(Panel(column, table.in_words(value) if at else "", curves))
    return panels


def by_method(table: ExperimentTable) -> list[Panel]:
    """A panel for each method, with a curve for each value of the second parameter."""
    second, panels = table.ensemble.panel_axis, []
    for column in table.columns:
        for method in table.methods(column):
            curves = [table.where(method=method, **{second: k}) for k in table.ensemble.panels]
            title = curve_name(method, table.ensemble) if len(table.methods()) > 1 else ""
            if len(curves) > 1 and len({tuple(curve[column]) for curve in curves}) == 1:
                title = ", ".join(filter(None, [title, f"at any {table.labels[second]}"]))
                panels.append(Panel(column, title, curves[:1], is_for_all_values=True))
            else:
                panels.append(Panel(column, title, curves))
    return panels


def draw_curves(grid: Sequence[Axes], panels: Sequence[Panel], table: ExperimentTable) -> None:
    ensemble, first_of = table.ensemble, dict[str, Axes]()
    for axes, panel in zip(grid, panels, strict=True):
        first = first_of.setdefault(panel.column, axes)
        if axes is not first:
            axes.sharey(first)
        if axes is first or starts_a_row(axes):
            axes.set_ylabel(table.labels[panel.column])
        else:
            axes.tick_params(labelleft=False)
        axes.set_xlabel(table.labels[ensemble.axis])
        _curves(axes, panel, ensemble)
        _scale_x(axes, ensemble, ensemble.axis in table.log_axes)
        _scale_y(axes, table.rows[panel.column], panel.column, panel.column in table.log_axes)


def _curves(axes: Axes, panel: Panel, ensemble: Ensemble) -> None:
    """Words have no order, so they get dots side by side and no lines."""
    count, measure = len(panel.curves), panel.column
    for k, curve in enumerate(panel.curves):
        if isinstance(ensemble.points[0], str):
            shift = (k - (count - 1) / 2) * min(0.6 / count, 0.15)
            x = curve[ensemble.axis].map(ensemble.points.index) + shift
        else:
            curve = curve.sort_values(ensemble.axis)
            x = curve[ensemble.axis]
        y, errors, failed = curve[measure], curve[f"{measure}_se"].fillna(0), curve.failed > 0
        style = _look(k, ensemble)
        if panel.is_for_all_values:
            style |= {"color": "black", "marker": "."}
        axes.errorbar(x, y, errors, elinewidth=0.8, **style)
        axes.plot(x[failed], y[failed], **_FAILED)


def _look(number: int, ensemble: Ensemble) -> dict[str, Any]:
    colour, marker = look(number)
    colours_repeat = colour in {look(k)[0] for k in range(number)}
    line = "--" if colours_repeat else "-"
    if isinstance(ensemble.points[0], str):
        line = "none"
    return {"color": colour, "marker": marker, "linestyle": line}


def _scale_x(axes: Axes, ensemble: Ensemble, logarithmic: bool) -> None:
    points = ensemble.points
    if isinstance(points[0], str):
        is_crowded = len(points) * max(map(len, points)) > 36
        slanted: Any = {"rotation": 30, "ha": "right"} if is_crowded else {}
        axes.set_xticks(range(len(points)), list(map(as_typed, points)), **slanted)
        axes.set_xlim(-0.5, len(points) - 0.5)
    elif logarithmic and min(points) > 0:
        axes.set_xscale("log")
        if len(points) <= 6:
            axes.set_xticks(points, [f"{point:g}" for point in points])
            axes.set_xticks([], minor=True)
    elif all(isinstance(point, int) for point in points):
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))


def _scale_y(axes: Axes, values: pd.Series, measure: str, logarithmic: bool) -> None:
    positive = values[values > 0]
    if logarithmic and len(positive):
        axes.set_yscale("log")
        if positive.max() < 30 * positive.min():  # too narrow for two powers of ten
            axes.yaxis.set_major_locator(LogLocator(subs=[1, 2, 5]))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
    elif measure.endswith("_difference"):
        axes.axhline(0, color=GREY, linewidth=0.7, zorder=1)
    elif measure in ("ami", "ari", "nmi"):
        axes.set_ylim(min(values.fillna(0).min(), 0) - 0.03, 1.03)


def names_of_methods(table: ExperimentTable) -> list[str]:
    names = []
    for method, own in table.rows.groupby("method", sort=False):
        names.append(
            curve_name(method, table.ensemble) + (" (baseline)" if method == table.baseline else "")
        )
        if failed := own.failed.sum():
            names[-1] += f" ({failed} of {own.realizations.sum()} fits failed)"
    return names


def draw_legend(figure: Page, names: list[str], table: ExperimentTable) -> None:
    """`names` are those of the curves in each panel."""
    handles = [Line2D([], [], **_look(k, table.ensemble)) for k in range(len(names))]
    if table.rows.failed.any():
        handles.append(Line2D([], [], **_FAILED))
        names = [*names, "mean without the failed fits"]
    figure.legend_below(handles, names, columns=len(names), columnspacing=1.2)

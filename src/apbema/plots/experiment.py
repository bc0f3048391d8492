"""The figure of a user's experiment: a curve for each method, and a panel for each measure."""

import math
from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from apbema.files import PathLike, from_spreadsheet_text
from apbema.plots.appearance import Appearance
from apbema.plots.page import AS_SHIPPED, Page, drawing, starts_a_row
from apbema.plots.style import ERROR_RATE, GREY, SYMBOLS, look
from apbema.sweeps.ensemble import Ensemble
from apbema.sweeps.measures import DRAWN_MEASURES

_LABELS = {
    "ami": "AMI with the known groups",
    "ari": "ARI with the known groups",
    "nmi": "NMI with the known groups",
    "error_rate": ERROR_RATE,
    "groups_found": "groups found",
    "seconds": "seconds for one fit",
    **SYMBOLS,
}
_SHORT_LABELS = _LABELS | {"ami": "AMI", "ari": "ARI", "nmi": "NMI", "seconds": "seconds"}
_DEFAULTS: dict[str, Any] = {
    "measures": DRAWN_MEASURES,
    "log_axes": ["n", "seconds"],
    "axis_labels": {},
    "baseline": None,
}
_FAILED: Any = {"marker": "o", "ms": 9.5, "mfc": "none", "mec": "red", "mew": 0.9, "ls": "none"}
_MOST_COLUMNS = 3


def draw(
    ensemble: Ensemble,
    table: PathLike,
    style: Mapping[str, Any],
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    """`style` has the experiment's `measures`, `log_axes`, `axis_labels` and `baseline`, if any."""
    style = _DEFAULTS | dict(style)
    words = [name for name, values in _axes_of(ensemble) if isinstance(values[0], str)]
    as_typed = dict.fromkeys([*words, "method"], from_spreadsheet_text)
    rows = pd.read_csv(table, converters=as_typed, keep_default_na=False, na_values=[""])
    labels = {name: _as_typed(name) for name, _ in _axes_of(ensemble)} | _LABELS
    labels |= style["axis_labels"]
    title, measures = _title(ensemble, rows), style["measures"]

    across = len(ensemble.panels) or min(len(measures), _MOST_COLUMNS)
    columns = list(measures)
    if style["baseline"]:
        for measure in measures:
            columns.append(f"{measure}_difference")
            name = style["axis_labels"].get(measure) or _SHORT_LABELS[measure]
            labels[columns[-1]] = f"{name}\nminus the baseline's"
        across = max(across, 2) if not ensemble.panels else across
    panels = [(column, panel) for column in columns for panel in ensemble.panels or [None]]
    size = max(3.4 * across, 5), 2.7 * math.ceil(len(panels) / across) + 0.8
    texts = [title, *rows.method, *labels.values(), *map(str, [*ensemble.points, *ensemble.panels])]
    with drawing(paths, *size, texts, appearance) as figure:
        grid = figure.panels(len(panels), across, least=2.2)
        for k, (axes, (column, panel)) in enumerate(zip(grid, panels, strict=True)):
            shown, heading = rows, f"({ascii_lowercase[k % 26]})"
            if ensemble.panel_axis:
                shown = rows[_is_at(rows[ensemble.panel_axis], panel)]
                heading += f" {labels[ensemble.panel_axis]} = {_as_typed(str(panel))}"
                _share_y(axes, grid[k - k % across])
            axes.set(title=heading, xlabel=labels[ensemble.axis])
            if not ensemble.panels or k % across == 0 or starts_a_row(axes):
                axes.set_ylabel(labels[column])
            _curves(axes, shown, ensemble, column)
            _scale_x(axes, ensemble, ensemble.axis in style["log_axes"])
            _scale_y(axes, rows[column], column, column in style["log_axes"])
        _legend(figure, rows, ensemble, style["baseline"])
        figure.heading(title, parse_math=False)


def _share_y(axes: Axes, first: Axes) -> None:
    """With the first panel of the same measure."""
    if axes is not first:
        axes.sharey(first)
        axes.tick_params(labelleft=starts_a_row(axes))


def _axes_of(ensemble: Ensemble) -> list[tuple[str, Sequence[Any]]]:
    both = (ensemble.axis, ensemble.points), (ensemble.panel_axis, ensemble.panels)
    return [(name, values) for name, values in both if name]


def _is_at(column: pd.Series, value: Any) -> Any:
    """The table keeps ten digits of a number."""
    return column == value if isinstance(value, str) else np.isclose(column, value, 1e-9, atol=0)


def _as_typed(text: str) -> str:
    return text.replace("$", r"\$")


def _title(ensemble: Ensemble, rows: pd.DataFrame) -> str:
    varied = dict(_axes_of(ensemble))
    fixed = [
        f"{name} = {value}" for name, value in ensemble.parameters.items() if name not in varied
    ]
    count = f"{rows.realizations[0]} realizations"
    return f"{', '.join([ensemble.benchmark, *fixed])}; {count}; bars: ±1 s.e."


def _curves(axes: Axes, rows: pd.DataFrame, ensemble: Ensemble, measure: str) -> None:
    """Words have no order, so they get dots side by side and no lines."""
    by_method = list(rows.groupby("method", sort=False))
    are_words = isinstance(ensemble.points[0], str)
    for k, (_, curve) in enumerate(by_method):
        if are_words:
            shift = (k - (len(by_method) - 1) / 2) * min(0.6 / len(by_method), 0.15)
            x = curve[ensemble.axis].map(ensemble.points.index) + shift
        else:
            curve = curve.sort_values(ensemble.axis)
            x = curve[ensemble.axis]
        y, errors, failed = curve[measure], curve[f"{measure}_se"].fillna(0), curve.failed > 0
        axes.errorbar(x, y, errors, elinewidth=0.8, **_look(k, ensemble))
        axes.plot(x[failed], y[failed], **_FAILED)


def _look(number: int, ensemble: Ensemble) -> dict[str, Any]:
    colour, marker = look(number)
    line = "none" if isinstance(ensemble.points[0], str) else "-"
    return {"color": colour, "marker": marker, "linestyle": line}


def _scale_x(axes: Axes, ensemble: Ensemble, logarithmic: bool) -> None:
    points = ensemble.points
    if isinstance(points[0], str):
        is_crowded = len(points) * max(map(len, points)) > 36
        slanted: Any = {"rotation": 30, "ha": "right"} if is_crowded else {}
        axes.set_xticks(range(len(points)), list(map(_as_typed, points)), **slanted)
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


def _legend(figure: Page, rows: pd.DataFrame, ensemble: Ensemble, baseline: str | None) -> None:
    handles, names = [], []
    for k, (method, own) in enumerate(rows.groupby("method", sort=False)):
        handles.append(Line2D([], [], **_look(k, ensemble)))
        names.append(_as_typed(method) + (" (baseline)" if method == baseline else ""))
        if failed := own.failed.sum():
            names[-1] += f" ({failed} of {own.realizations.sum()} fits failed)"
    if rows.failed.any():
        handles.append(Line2D([], [], **_FAILED))
        names.append("mean without the failed fits")
    inches_each = 0.6 + 0.065 * max(map(len, names))
    columns = max(int(figure.get_figwidth() / inches_each), 1)
    figure.legend_below(handles, names, columns=min(columns, len(names)))

"""An experiment with two parameters as heat maps, one for each measure and method."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.colors import CenteredNorm, LogNorm, Normalize

from apbema.plots.experiment_table import ExperimentTable
from apbema.plots.page import Page, ends_a_row, starts_a_row
from apbema.plots.style import as_typed

_MOST_TICKS = 8


def draw_maps(
    figure: Page, grid: Sequence[Axes], maps: Sequence[tuple[str, str]], table: ExperimentTable
) -> None:
    """`maps` has the column and the method of each. Those of one column share their colours."""
    ensemble, columns = table.ensemble, [column for column, _ in maps]
    across, up = _in_order(ensemble.points), _in_order(ensemble.panels)
    for k, (axes, (column, method)) in enumerate(zip(grid, maps, strict=True)):
        cells = [
            [
                table.where(method=method, **{ensemble.axis: x, ensemble.panel_axis: y})
                for x in across
            ]
            for y in up
        ]
        means = np.array([[cell[column].iloc[0] for cell in row] for row in cells], float)
        colours = "RdBu_r" if column.endswith("_difference") else "viridis"
        norm = _norm(table.rows[column], column, column in table.log_axes)
        mesh = axes.pcolormesh(
            range(len(across) + 1), range(len(up) + 1), means, cmap=colours, norm=norm
        )
        mesh.set(edgecolor="face", linewidth=0.2)  # or a viewer of PDF shows seams
        y, x = np.nonzero([[cell.failed.iloc[0] for cell in row] for row in cells])
        if len(x):
            axes.plot(x + 0.5, y + 0.5, "x", color="red", label="some fits failed")
        _ticks(axes.xaxis, across)
        _ticks(axes.yaxis, up)
        axes.set_xlabel(table.labels[ensemble.axis])
        if starts_a_row(axes):
            axes.set_ylabel(table.labels[ensemble.panel_axis])
        if ends_a_row(axes) or column not in columns[k + 1 :]:
            bar: Any = figure.colorbar(mesh, ax=axes, label=table.labels[column], pad=0.03)
            bar.solids.set(rasterized=False, edgecolor="face")
    if marks := [line for axes in grid for line in axes.lines]:
        figure.legend_below(marks[:1], [marks[0].get_label()], columns=1)


def _in_order(values: Sequence[Any]) -> list[Any]:
    return list(values) if isinstance(values[0], str) else sorted(values)


def _norm(values: pd.Series, column: str, logarithmic: bool) -> Normalize:
    known = values.dropna()
    if column.endswith("_difference"):
        return CenteredNorm(0, known.abs().max() if known.any() else 1)
    if logarithmic and (known > 0).any():
        return LogNorm(known[known > 0].min(), known.max())
    return Normalize(known.min(), known.max()) if len(known) else Normalize(0, 1)


def _ticks(axis: Axis, values: Sequence[Any]) -> None:
    """Every value has a cell of the same size. Of many numbers, only some are written."""
    are_words = isinstance(values[0], str)
    shown = range(0, len(values), 1 if are_words else -(-len(values) // _MOST_TICKS))
    texts = [as_typed(values[k]) if are_words else f"{values[k]:g}" for k in shown]
    is_crowded = isinstance(axis, XAxis) and len(texts) * max(map(len, texts)) > 24
    slanted: Any = {"rotation": 30, "ha": "right"} if is_crowded else {}
    axis.set_ticks([k + 0.5 for k in shown], texts, **slanted)

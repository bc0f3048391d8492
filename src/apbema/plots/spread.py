"""How ε is spread over the networks at each point of a sweep."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Patch

from apbema.files import PathLike
from apbema.plots.appearance import Appearance
from apbema.plots.page import AS_SHIPPED, drawing
from apbema.plots.style import BLUE, ORANGE, read_table
from apbema.plots.sweeps import error_axes, heading_of
from apbema.sweeps.ensemble import Ensemble

# 1/30 is one node of a block, so that no bin of Fig. 2 is empty by arithmetic alone.
_BIN = 1 / 30
_FILL = "#B5B5B5"
_MOST_TICKS = 8


def draw(
    ensemble: Ensemble,
    means: PathLike,
    fits: PathLike,
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    rows, axis = read_table(means), ensemble.axis
    x, edges = rows[axis], (np.arange(round(1 / _BIN) + 2) - 0.5) * _BIN
    room = 0.92 * (np.diff(x).min() if len(x) > 1 else 1)
    with drawing(paths, 7.0, 3.8, appearance=appearance) as figure:
        axes = figure.subplots()
        for point, errors in read_table(fits).groupby(axis).error_rate:
            counts = np.histogram(errors, edges)[0]
            # The square root shows the rare failures, which can carry most of a mean.
            widths = room * np.sqrt(counts / len(errors))[counts > 0]
            bottoms = edges[:-1][counts > 0]
            axes.barh(bottoms, widths, _BIN, point - widths / 2, align="edge", color=_FILL)
        median = rows.error_rate_median
        quartiles = median - rows.error_rate_q1, rows.error_rate_q3 - median
        handles: list[Any] = [
            Patch(fc=_FILL, label="share of the networks (square root)"),
            axes.errorbar(x, median, quartiles, fmt="o", color=BLUE, label="median and quartiles"),
            *axes.plot(x, rows.error_rate, "D", color=ORANGE, ms=3.4, label="mean", zorder=4),
        ]
        error_axes(axes, axis)
        axes.set(xlim=(x.min() - 0.7 * room, x.max() + 0.7 * room), ylim=(-0.03, 1.03))
        if len(x) <= _MOST_TICKS:
            axes.set_xticks(x)
        figure.legend_below(handles, [each.get_label() for each in handles], columns=3)
        figure.heading(heading_of(ensemble, rows).rpartition(";")[0])

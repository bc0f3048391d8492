"""The figure of a user's experiment, in one of three layouts."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import Any

from apbema.files import PathLike
from apbema.plots import experiment_curves as curves
from apbema.plots.appearance import Appearance
from apbema.plots.experiment_maps import draw_maps
from apbema.plots.experiment_table import ExperimentTable, curve_name
from apbema.plots.page import AS_SHIPPED, drawing
from apbema.plots.style import as_typed
from apbema.sweeps.ensemble import Ensemble

_MOST_ACROSS = 3


def draw(
    ensemble: Ensemble,
    table: PathLike,
    style: Mapping[str, Any],
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    """`style` has its `measures`, `layout`, `log_axes`, `axis_labels` and `baseline`, if any."""
    means, layout = ExperimentTable.read(ensemble, table, style), style.get("layout", "panels")
    maps = [(column, method) for column in means.columns for method in means.methods(column)]
    panels = curves.by_value(means) if layout == "panels" else curves.by_method(means)
    titles = [panel.title for panel in panels]
    if layout == "map":
        titles = [
            curve_name(method, means.ensemble) if len(means.methods()) > 1 else ""
            for _, method in maps
        ]

    across = _panels_across([panel.column for panel in panels], bool(means.baseline))
    size = max(3.4 * across, 5), 2.7 * math.ceil(len(panels) / across) + 0.8
    with drawing(paths, *size, means.texts, appearance) as figure:
        grid = figure.panels(len(panels), across, least=2.2)
        for k, (axes, title) in enumerate(zip(grid, titles, strict=True)):
            letter = f"({ascii_lowercase[k % 26]})" if len(grid) > 1 else ""
            axes.set_title(f"{letter} {title}".strip())
        if layout == "map":
            draw_maps(figure, grid, maps, means)
        else:
            curves.draw_curves(grid, panels, means)
            by_value = list(map(means.in_words, ensemble.panels))
            names = by_value if layout == "curves" else curves.names_of_methods(means)
            curves.draw_legend(figure, names, means)
        bars = "" if layout == "map" else "; bars: ±1 s.e."
        figure.heading(as_typed(means.heading) + bars)


def _panels_across(columns: list[str], has_differences: bool) -> int:
    """A row holds the panels of one measure, or else the measures above their differences."""
    of_one_measure = max(Counter(columns).values())
    if of_one_measure == 1:
        measures = len(columns) // 2 if has_differences else len(columns)
        return min(max(measures, 1 + has_differences), _MOST_ACROSS)
    rows = math.ceil(of_one_measure / (_MOST_ACROSS + 1))
    return math.ceil(of_one_measure / rows)

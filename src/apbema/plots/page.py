"""A figure that fits its panels, legend and heading to the width that it is given."""

import io
import math
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from apbema.files import PathLike, replacing
from apbema.plots.appearance import Appearance
from apbema.plots.style import GREY, points, styled

AS_SHIPPED = Appearance()
# In inches, at our own size of type: the least for a panel, and what a panel's labels take.
_LEAST_PANEL_WIDTH, _LABELS = 1.7, 0.55
TALLEST = 9
"""In inches: no figure is taller than a journal's page."""
# Past so many rows, panels are put side by side down to this width.
_MOST_ROWS, _NARROWEST_PANEL = 6, 1.5
# Without a date, the same table gives the same file.
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


class Page(Figure):
    """`width` and `height` are the figure's own, in inches, which the `appearance` may change."""

    def __init__(self, width: float, height: float, appearance: Appearance) -> None:
        self.zoom = (appearance.width or width) / width
        self.has_annotations = appearance.annotations
        self._may_stack = bool(appearance.width or appearance.style)
        # Labels keep their size, so the height follows the width, and their size, only in part.
        super().__init__(
            (width * self.zoom, height * math.sqrt(self.zoom * points(1))), layout="constrained"
        )
        self._own_height = height

    def panels(
        self,
        count: int,
        across: int | None = None,
        least: float = _LEAST_PANEL_WIDTH,
        aspect: float = 0.55,
        **options: Any,
    ) -> list[Axes]:
        """So many `across`, by default all, or fewer if each would be narrower than `least`.

        A panel that had to move gets a height of `aspect` times its width, and room for its labels.
        """
        wanted = across = across or count
        if self._may_stack:
            across = max(min(wanted, int(self.get_figwidth() / (least * points(1)))), 1)
        most_across = int(self.get_figwidth() / (_NARROWEST_PANEL * points(1)))
        across = max(across, min(math.ceil(count / _MOST_ROWS), most_across))
        down = math.ceil(count / across)
        if down > _MOST_ROWS:
            warnings.warn(
                f"{count} panels are too many for {self.get_figwidth():g} by {TALLEST} inches; "
                "raise figures.width, or draw fewer: an experiment has `measures` and `layout`",
                stacklevel=2,
            )
        if across != wanted:
            across = math.ceil(count / down)  # which fills the last row better
            options.pop("width_ratios", None)
            row = aspect * self.get_figwidth() / across + _LABELS * points(1)
            self.set_figheight(down * row + _LABELS)
        grid = list(self.subplots(down, across, squeeze=False, **options).flat)
        for unused in grid[count:]:
            unused.remove()
        return grid[:count]

    def legend_below(self, *entries: Any, columns: int, **options: Any) -> None:
        """Where no setting can put a curve under it. If it is too wide, it takes more rows."""
        heights = []
        for fewer in range(columns, 0, -1):
            legend = self.legend(*entries, loc="outside lower center", ncols=fewer, **options)
            box = legend.get_window_extent()
            heights.append(box.height / self.dpi)
            rows = math.ceil(len(legend.texts) / fewer)
            is_balanced = fewer in (columns, math.ceil(len(legend.texts) / rows))
            if (box.width < 0.99 * self.bbox.width and is_balanced) or fewer == 1:
                break
            legend.remove()
        if box.width > self.bbox.width:  # even a single column is too wide
            for text in legend.get_texts():
                text.set_fontsize(float(text.get_fontsize()) * 0.9 * self.bbox.width / box.width)
        self.set_figheight(self.get_figheight() + heights[-1] - heights[0])

    def heading(self, text: str, size: float = 7.5, **options: Any) -> None:
        """Small and grey, and left out without annotations."""
        if self.has_annotations and text:
            heading = self.suptitle(text, fontsize=points(size), color=GREY, **options)
            if heading.get_window_extent().width > 0.98 * self.bbox.width:
                heading.set(text=text.replace("; ", ";\n", 1), wrap=True)

    @staticmethod
    def scale_drawing(axes: Axes, zoom: float) -> None:
        """A drawing of a network cannot be rearranged, so its marks and names go with its size."""
        if zoom != 1:
            for text in axes.texts:
                text.set_fontsize(float(text.get_fontsize()) * zoom)
            for line in axes.lines:
                line.set_markersize(line.get_markersize() * zoom)
                line.set_markeredgewidth(line.get_markeredgewidth() * zoom)
            for links in axes.collections:
                links.set_linewidth(np.multiply(links.get_linewidth(), math.sqrt(zoom)).tolist())

    def keep_proportions(self) -> None:
        """For a drawing with equal scales, whose height must follow its width."""
        self.zoom = min(self.zoom, (TALLEST - _LABELS) / self._own_height)
        self.set_figheight(self._own_height * self.zoom + _LABELS * max(1 - self.zoom, 0))


@contextmanager
def drawing(
    paths: Iterable[PathLike],
    width: float,
    height: float,
    names: Iterable[str] = (),
    appearance: Appearance = AS_SHIPPED,
) -> Iterator[Page]:
    """Yield a figure of this size in inches, then save it in each path's format.

    `names` are the texts that come from a user. A matplotlibrc plays no part.
    """
    with matplotlib.style.context("default"), styled(names, appearance.style):
        page = Page(width, height, appearance)
        yield page
        page.set_figheight(min(page.get_figheight(), TALLEST))
        page.draw_without_rendering()
        with rc_context({"figure.constrained_layout.use": False, "figure.autolayout": False}):
            page.set_layout_engine(None)  # or each format would first be drawn once for its layout
        for path in paths:
            with replacing(path) as partial:
                partial.write_bytes(_as_file(page, Path(path).suffix[1:]))


def _as_file(page: Page, kind: str) -> bytes:
    """From a buffer, since EPS would take a file's name for its title."""
    buffer = io.BytesIO()
    undated = {"metadata": _UNDATED[kind]} if kind in _UNDATED else {}
    page.savefig(buffer, format=kind, **undated)
    if kind == "eps":  # which has no such option
        return re.sub(rb"%%CreationDate: .*\n", b"", buffer.getvalue(), count=1)
    return buffer.getvalue()


def starts_a_row(axes: Axes) -> bool:
    place = axes.get_subplotspec()
    return place is None or place.is_first_col()


def ends_a_row(axes: Axes) -> bool:
    place = axes.get_subplotspec()
    return place is None or place.is_last_col()

"""A bipartite network as its incidence matrix: rows against columns, each side by group."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from scipy import sparse

from apbema.model.equations import share
from apbema.network import Network
from apbema.network.members import members_of
from apbema.network.sides import SIDE_NAMES
from apbema.plots.ring import as_many_as_fit, shortened
from apbema.plots.style import GREY, ORANGE, as_typed

_MOST_NAMED = 60
_MOST_CELLS_ACROSS = 800
_MEMBERS_NAMED, _LONGEST_NAME = 2, 32
_LINK, UNKNOWN = "#08519C", "#BDBDBD"
# In inches: what a named node takes, and the margins with their labels.
_PER_NAME, _MARGINS = 0.15, 2.6


class _Side(NamedTuple):
    name: str
    nodes: np.ndarray
    """In the order in which they are drawn."""
    labels: np.ndarray

    @property
    def bounds(self) -> np.ndarray:
        """Of its groups."""
        return np.r_[0, np.flatnonzero(np.diff(self.labels)) + 1, len(self.labels)]

    @property
    def is_named(self) -> bool:
        return len(self.nodes) <= _MOST_NAMED


def rectangle_size(network: Network) -> tuple[float, float]:
    assert network.is_column is not None
    n_columns = int(network.is_column.sum())
    width, height = (
        _MARGINS + np.clip(_PER_NAME * count, 2.2, 9) if count <= _MOST_NAMED else 7.0
        for count in (n_columns, network.n_nodes - n_columns)
    )
    return float(width) + 0.8, float(height)


def rectangle_names(network: Network, labels: np.ndarray) -> list[str]:
    """Every text that may come from the user."""
    sides = _sides(network, labels, np.zeros(len(labels), bool))
    return [text for side in sides for text in _ticks(network, side)[1]]


def plot_rectangle(
    axes: Axes, network: Network, labels: np.ndarray, is_loose: np.ndarray, zoom: float
) -> None:
    """Nodes that are not firm come last in their group, and have a grey bar in the margin."""
    rows, columns = _sides(network, labels, is_loose)
    # Between two long sides, a cell is so large that it holds a few links on average.
    most = int(np.clip(np.sqrt(network.n_links) / 2, _MOST_NAMED, _MOST_CELLS_ACROSS))
    if (
        rows.is_named
        or columns.is_named
        or max(len(rows.nodes), len(columns.nodes)) <= _MOST_CELLS_ACROSS
    ):
        most = _MOST_CELLS_ACROSS
    down, across = _cells(rows, most), _cells(columns, most)
    pairs = np.outer(down.sum(axis=0), across.sum(axis=0))

    def shares(matrix: sparse.csr_array) -> np.ndarray:
        either_way = (matrix + matrix.T).sign()[rows.nodes][:, columns.nodes]
        return (down.T @ either_way @ across).toarray() / pairs

    edges = [np.r_[0, np.cumsum(each.sum(axis=0))] for each in (across, down)]
    linked = shares(network.adjacency)
    unknown = np.zeros_like(linked) if network.unknown is None else shares(network.unknown)
    handles = [Patch(fc=UNKNOWN, label="unknown")] if (unknown == 1).any() else []
    linked = np.ma.masked_where(unknown == 1, share(linked, 1 - unknown))
    if pairs.max() == 1:
        colours = ListedColormap(["white", _LINK]).with_extremes(bad=UNKNOWN)
        axes.pcolormesh(*edges, linked, cmap=colours, vmin=0, vmax=1, rasterized=True)
        if handles or is_loose.any():
            handles.insert(0, Patch(fc=_LINK, label="link"))
    else:
        top = np.quantile(linked.data[linked.data > 0], 0.98) if linked.data.any() else 1
        blues = colormaps["Blues"].with_extremes(bad=UNKNOWN)
        image = axes.pcolormesh(*edges, linked, cmap=blues, vmin=0, vmax=top, rasterized=True)
        bar = axes.figure.colorbar(image, ax=axes, shrink=0.5, pad=0.02)
        bar.set_label("share of pairs that are linked", size=9 * zoom)
        bar.ax.tick_params(labelsize=8 * zoom)

    axes.set(xlim=(0, len(columns.nodes)), ylim=(len(rows.nodes), 0))
    axes.hlines(rows.bounds[1:-1], 0, len(columns.nodes), color=ORANGE, linewidth=1.2)
    axes.vlines(columns.bounds[1:-1], 0, len(rows.nodes), color=ORANGE, linewidth=1.2)
    axes.spines[:].set_visible(True)
    for side, axis in (rows, axes.yaxis), (columns, axes.xaxis):
        _label_side(axes, axis, network, side, is_loose[side.nodes], zoom)
    if is_loose.any():
        handles.append(Patch(fc=GREY, label=f"in the margin: not firm ({is_loose.sum():,})"))
    if handles:
        above: Any = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderaxespad": 2.2}
        axes.legend(handles=handles, ncols=3, fontsize=8 * zoom, **above)


def _sides(network: Network, labels: np.ndarray, is_loose: np.ndarray) -> list[_Side]:
    assert network.is_column is not None
    order = np.lexsort((-network.degrees, is_loose, labels))
    sides = (order[network.is_column[order] == k] for k in (0, 1))
    return [
        _Side(name, nodes, labels[nodes]) for name, nodes in zip(SIDE_NAMES, sides, strict=True)
    ]


def _cells(side: _Side, most: int) -> sparse.csr_array:
    """Which cell each node is in. On a long side a cell has several, but all of one group."""
    n = len(side.nodes)
    starts_a_cell = np.arange(n) % -(-n // most) == 0
    starts_a_cell[side.bounds[:-1]] = True
    return members_of(np.cumsum(starts_a_cell) - 1)


def _ticks(network: Network, side: _Side) -> tuple[list[float], list[str]]:
    """Every node's name, or on a long side the best-connected members of each large group."""

    def names(nodes: np.ndarray) -> list[str]:
        return [shortened(str(network.nodes[i]), _LONGEST_NAME) for i in nodes]

    if side.is_named:
        return [k + 0.5 for k in range(len(side.nodes))], names(side.nodes)
    spans = _roomy_spans(side)
    best = (side.nodes[first : min(stop, first + _MEMBERS_NAMED)] for first, stop in spans)
    return [sum(span) / 2 for span in spans], [
        f"{as_many_as_fit(names(each), _LONGEST_NAME)}, …" for each in best
    ]


def _roomy_spans(side: _Side, room: float = 0.025) -> list[tuple[int, int]]:
    """Of the groups whose captions do not overlap. `room` is a share of the side."""
    spans: list[tuple[int, int]] = []
    for first, stop in zip(side.bounds[:-1], side.bounds[1:], strict=True):
        if not spans or first + stop - sum(spans[-1]) > 2 * room * len(side.nodes):
            spans.append((first, stop))
    return spans


def _label_side(
    axes: Axes, axis: Any, network: Network, side: _Side, is_loose: np.ndarray, zoom: float
) -> None:
    """Names on one edge, and the groups' numbers on the opposite one."""
    is_down = axis is axes.yaxis
    places, names = _ticks(network, side)
    names = list(map(as_typed, names))
    axis.set_ticks(places, names, size=7 * zoom, rotation=0 if is_down else 90)
    axis.set_tick_params(length=0, pad=7 if is_loose.any() else 3)
    axis.set_label_text(f"{len(side.nodes):,} {side.name}, by group and then degree", size=9 * zoom)

    spans = _roomy_spans(side, 0.02 if is_down else 0.03)
    is_roomy = is_down or min(stop - first for first, stop in spans) > 0.2 * len(side.nodes)
    for first, stop in spans:
        group, middle = side.labels[first], (first + stop) / 2
        text = f"group {group} ({stop - first:,})" if is_roomy else str(group)
        style: Any = {"textcoords": "offset points", "size": 7.5 * zoom, "annotation_clip": False}
        if is_down:
            axes.annotate(text, (axes.get_xlim()[1], middle), (4, 0), va="center", **style)
        else:
            axes.annotate(text, (middle, 0), (0, 4), ha="center", **style)

    shade: Any = axes.axhspan if is_down else axes.axvspan
    for first, stop in np.flatnonzero(np.diff(np.r_[False, is_loose, False])).reshape(-1, 2):
        shade(first, stop, -0.015, 0, color=GREY, linewidth=0, clip_on=False)

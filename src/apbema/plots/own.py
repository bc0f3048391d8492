"""Pictures of a user's network and its groups."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, ListedColormap, LogNorm
from matplotlib.patches import ConnectionPatch
from matplotlib.ticker import LogLocator, MaxNLocator
from matplotlib.transforms import offset_copy

from apbema.files import PathLike
from apbema.model.equations import share
from apbema.network import Network
from apbema.plots.appearance import Appearance
from apbema.plots.page import AS_SHIPPED, Page, drawing
from apbema.plots.rectangle import UNKNOWN, plot_rectangle, rectangle_names, rectangle_size
from apbema.plots.ring import as_many_as_fit, draw_ring
from apbema.plots.style import BLUE, GREY, ORANGE, as_typed, look
from apbema.search.result import FIRM

_MOST_NODES_DRAWN = 150
_MOST_LINKS_DRAWN = 3000
_MOST_CELLS_ACROSS = 300
_MOST_NODES_WITH_OWN_CELLS = 600
_MOST_CAPTIONS = 120
_MEMBERS_NAMED, _LETTERS_OF_NAMES = 3, 44
_LEGEND_COLUMNS = 5
_LOOSE = "not firm"
# In inches: the ring, a row of its legend, and a caption beside the matrix.
_RING, _LEGEND_ROW, _CAPTION = 7.0, 0.19, 0.125


def draw_groups(
    network: Network,
    labels: np.ndarray,
    title: str,
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
    stability: np.ndarray | None = None,
) -> None:
    names = names_shown(network, labels)
    with drawing(paths, *figure_size(network, labels), [title, *names], appearance) as figure:
        axes = figure.subplots()
        figure.keep_proportions()
        if network.is_column is not None:  # whose captions reach the right edge
            figure.set_layout_engine("constrained", w_pad=0.1)
        plot_groups(axes, network, labels, names, figure.zoom, stability)
        if is_small(network) and network.is_column is None and figure.zoom != 1:
            _move_legend_below(figure, axes)
        figure.heading(as_typed(title), size=8)


def _move_legend_below(figure: Page, axes: Axes) -> None:
    """There it keeps its size, while the ring is scaled."""
    axes.legend().remove()
    axes.set_ylim(axes.get_xlim())
    figure.legend_below(columns=_LEGEND_COLUMNS, columnspacing=1)
    figure.scale_drawing(axes, figure.zoom)


def figure_size(network: Network, labels: np.ndarray) -> tuple[float, float]:
    if network.is_column is not None:
        return rectangle_size(network)
    if is_small(network):
        return _RING, _RING + 0.3 + _legend_height(labels)
    height = max(6.2, 1 + _CAPTION * min(int(labels.max()) + 1, _MOST_CAPTIONS))
    return height + 2.8, height


def names_shown(network: Network, labels: np.ndarray) -> list[str]:
    if network.is_column is not None:
        return rectangle_names(network, labels)
    if is_small(network):
        return list(map(str, network.nodes))
    return _captions(network, labels)


def plot_groups(
    axes: Axes,
    network: Network,
    labels: np.ndarray,
    names: list[str],
    zoom: float = 1,
    stability: np.ndarray | None = None,
) -> None:
    """A ring, the adjacency matrix if the network is large, or a rectangle if it is bipartite.

    `names` are `names_shown`. Nodes that are not firm come last in their group, and are marked.
    """
    is_loose = np.zeros(len(labels), bool) if stability is None else stability < FIRM
    if network.is_column is not None:
        plot_rectangle(axes, network, labels, is_loose, zoom)
        return
    order = np.lexsort((-network.degrees, is_loose, labels))
    position = np.argsort(order).astype(np.int32)
    endpoints = position[np.c_[network.links()]]
    if is_small(network):
        _ring(axes, [names[i] for i in order], labels[order], endpoints, is_loose[order])
    else:
        unknown = None if network.unknown is None else position[np.c_[network.unknown.nonzero()]]
        plot_matrix(axes, np.bincount(labels), endpoints, network.directed, names, zoom, unknown)
        _shade_rows(axes, is_loose[order], zoom)


def _shade_rows(axes: Axes, is_loose: np.ndarray, zoom: float) -> None:
    changes = np.flatnonzero(np.diff(np.r_[False, is_loose, False]))
    for first, stop in changes.reshape(-1, 2):
        shade(axes, first, stop, GREY, 0.25)
    if is_loose.any():
        axes.set_title(f"grey rows: nodes that are {_LOOSE} ({is_loose.sum():,})", size=8 * zoom)


def shade(axes: Axes, first: int, stop: int, colour: str, opacity: float) -> None:
    """Rows of `plot_matrix`. They become one image with its cells, since EPS is opaque."""
    axes.axhspan(first, stop, color=colour, alpha=opacity, linewidth=0, zorder=-1)
    axes.set_rasterization_zorder(0)


def is_small(network: Network) -> bool:
    return network.n_nodes <= _MOST_NODES_DRAWN and network.n_links <= _MOST_LINKS_DRAWN


def _order(network: Network, labels: np.ndarray) -> np.ndarray:
    return np.lexsort((-network.degrees, labels))


def _captions(network: Network, labels: np.ndarray) -> list[str]:
    """Each group's number, size and best-connected members. Very many small ones share the last."""
    sizes, order, captions = np.bincount(labels), _order(network, labels), []
    for group, members in enumerate(np.split(order, np.cumsum(sizes)[:-1])[:_MOST_CAPTIONS]):
        names = [str(network.nodes[i]) for i in members[:_MEMBERS_NAMED]]
        captions.append(
            f"group {group} ({len(members):,}): {as_many_as_fit(names, _LETTERS_OF_NAMES)}"
        )
    if len(sizes) > _MOST_CAPTIONS:
        captions[-1] = f"groups {_MOST_CAPTIONS - 1} to {len(sizes) - 1}"
    return captions


def _legend_height(labels: np.ndarray) -> float:
    return 0.1 + _LEGEND_ROW * math.ceil((labels.max() + 1) / _LEGEND_COLUMNS)


def _ring(
    axes: Axes, names: list[str], labels: np.ndarray, endpoints: np.ndarray, is_loose: np.ndarray
) -> None:
    points = draw_ring(axes, names, labels.tolist(), endpoints, 8 if len(names) < 80 else 6)
    for group, size in enumerate(np.bincount(labels)):
        colour, marker = look(group)
        members, label = points[labels == group].T, f"group {group} ({size})"
        axes.plot(
            *members, marker, color=colour, ms=5.5, mec="black", mew=0.4, zorder=3, label=label
        )
    if is_loose.any():
        dot: Any = {"color": "white", "ms": 2.6, "mec": "black", "mew": 0.3, "zorder": 4}
        axes.plot(*points[is_loose].T, "o", label=f"{_LOOSE} ({is_loose.sum()})", **dot)
        for name, loose in zip(axes.texts, is_loose, strict=True):
            if loose:
                name.set(color=GREY, style="italic")
    # The legend stands inside the axes, since a layout cannot make room beside a fixed aspect.
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom - (top - bottom) * _legend_height(labels) / _RING, top)
    axes.legend(loc="lower center", ncols=_LEGEND_COLUMNS, borderaxespad=0, columnspacing=1)


def _name_groups(axes: Axes, sizes: np.ndarray, captions: list[str], zoom: float) -> None:
    """Captions that would overlap move apart, and a line leads from each to its group."""
    n, count = sizes.sum(), len(captions)
    middles = (np.cumsum(sizes) - sizes / 2)[:count]
    gap = n / max(count, 42)
    steps = gap * np.arange(count)
    places = np.maximum.accumulate(np.maximum(middles - steps, gap / 2))
    places = np.minimum(places, n - gap * (count - 0.5)) + steps
    axes.set_yticks(places, list(map(as_typed, captions)), size=7 * zoom)
    axes.tick_params(axis="y", length=0, pad=24 * zoom)
    figure: Any = axes.figure
    beside = offset_copy(axes.transData, figure, x=-22 * zoom, units="points")
    for middle, place in zip(middles, places, strict=True):
        line = ConnectionPatch((0, place), (0, middle), beside, axes.transData, color=GREY, lw=0.4)
        line.set_in_layout(False)
        axes.add_artist(line)

    numbered = [0]
    for group in range(1, count):  # as many numbers as there is room for; the order is the same
        if middles[group] - middles[numbered[-1]] > 0.03 * n:
            numbered.append(group)
    axes.set_xticks(middles[numbered], map(str, numbered), size=7 * zoom)


def plot_matrix(
    axes: Axes,
    sizes: np.ndarray,
    endpoints: np.ndarray,
    directed: bool,
    captions: list[str],
    zoom: float = 1,
    unknown: np.ndarray | None = None,
) -> None:
    """The nodes come in groups of these `sizes`. `zoom` scales all text.

    `unknown` has the ordered pairs that are neither linked nor unlinked.
    """
    n, bounds = int(sizes.sum()), np.r_[0, np.cumsum(sizes)]
    n_arcs = len(endpoints) if directed else 2 * len(endpoints)
    edges = _cell_edges(bounds, n_arcs)
    density = _cell_densities(edges, endpoints, directed)
    xlabel = "target, by group and then degree"
    if unknown is not None and len(unknown):
        known = 1 - _cell_densities(edges, unknown, directed=True)
        density = share(density, known)
        grey, cells = ListedColormap([UNKNOWN]), np.ma.masked_not_equal(known, 0)
        axes.pcolormesh(edges, edges, cells, cmap=grey, rasterized=True, zorder=-2)
        xlabel += "; grey cells are unknown"

    low, high = np.quantile(density[density > 0], [0.01, 0.995]) if len(endpoints) else (1, 1)
    blues = LinearSegmentedColormap.from_list("", colormaps["Blues"](np.linspace(0.22, 1)))
    scale = LogNorm(min(low, high / 10), high)
    image = axes.pcolormesh(
        edges, edges, density, cmap=blues, norm=scale, rasterized=True, zorder=-2
    )
    for draw_lines in axes.hlines, axes.vlines:
        draw_lines(bounds[1:-1], 0, n, color=ORANGE, linewidth=0.6)
    _name_groups(axes, sizes, captions, zoom)
    axes.spines[:].set_visible(True)
    axes.set(xlim=(0, n), ylim=(n, 0), xlabel=xlabel)
    axes.set_ylabel("source: each group, its size and its best-connected members")
    for text in axes.xaxis.label, axes.yaxis.label:
        text.set_fontsize(9 * zoom)
    if len(edges) <= n:  # so that some cells hold several pairs
        bar = axes.figure.colorbar(
            image, ax=axes, shrink=0.6, ticks=LogLocator(subs=(1, 3)), format="%g"
        )
        bar.set_label("share of pairs that are linked", size=9 * zoom)
        bar.minorticks_off()
        bar.ax.tick_params(labelsize=9 * zoom)


def _cell_edges(bounds: np.ndarray, n_arcs: int) -> np.ndarray:
    """In a large network, cells hold about a link on average, but never span two groups."""
    n, cells_across = bounds[-1], min(np.sqrt(n_arcs), _MOST_CELLS_ACROSS)
    if n <= _MOST_NODES_WITH_OWN_CELLS:
        return np.arange(n + 1)
    cuts = (
        np.linspace(first, stop, math.ceil(cells_across * (stop - first) / n) + 1)
        for first, stop in pairwise(bounds)
    )
    return np.unique(np.concatenate([bounds, *cuts]).round().astype(int))


def _cell_densities(edges: np.ndarray, endpoints: np.ndarray, directed: bool) -> np.ndarray:
    widths = np.diff(edges)
    size = len(widths)
    cell_of_node = np.repeat(np.arange(size, dtype=np.int32), widths)
    cells = cell_of_node[endpoints[:, 0]] * size + cell_of_node[endpoints[:, 1]]
    counts = np.bincount(cells, minlength=size**2).reshape(size, size)
    if not directed:
        counts = counts + counts.T
    return np.minimum(counts / np.outer(widths, widths), 1)


def draw_group_scores(
    scores: Mapping[int, float],
    chosen: int,
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    with drawing(paths, 5.0, 3.2, appearance=appearance) as figure:
        axes = figure.subplots()
        axes.plot(list(scores), list(scores.values()), "o-", color=BLUE)
        axes.axvline(chosen, color=ORANGE, linestyle="--", zorder=1, label=f"chosen: {chosen}")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set(xlabel="number of groups", ylabel="log evidence")
        figure.legend_below(columns=1)

"""Pictures of a user's network and its groups."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.ticker import LogLocator, MaxNLocator

from apbema.files import PathLike
from apbema.network import Network
from apbema.plots.ring import draw_ring, shortened
from apbema.plots.style import BLUE, GREY, ORANGE, drawing, look

_MOST_NODES_DRAWN = 150
_MOST_LINKS_DRAWN = 3000
_MOST_CELLS_ACROSS = 300
_MOST_GROUPS_NAMED = 30
_MEMBERS_NAMED, _LONGEST_NAME = 3, 14


def draw_groups(
    network: Network, labels: np.ndarray, title: str, paths: Sequence[PathLike]
) -> None:
    with drawing(paths, *figure_size(network), [title, *names_shown(network, labels)]) as figure:
        plot_groups(figure.subplots(), network, labels)
        figure.suptitle(title, fontsize=8, color=GREY, parse_math=False)


def figure_size(network: Network) -> tuple[float, float]:
    return (7.0, 7.4) if _is_small(network) else (9.0, 6.2)


def names_shown(network: Network, labels: np.ndarray) -> list[str]:
    if _is_small(network):
        return list(map(str, network.nodes))
    return list(_captions(network, labels).values())


def plot_groups(axes: Axes, network: Network, labels: np.ndarray) -> None:
    """The network by group, or its adjacency matrix ordered by group if it is large."""
    order = _order(network, labels)
    ends = np.argsort(order).astype(np.int32)[np.c_[network.links()]]
    if _is_small(network):
        _ring(axes, [str(network.nodes[i]) for i in order], labels[order], ends)
    else:
        _matrix(axes, np.bincount(labels), ends, network.directed, _captions(network, labels))


def _is_small(network: Network) -> bool:
    return network.n_nodes <= _MOST_NODES_DRAWN and network.n_links <= _MOST_LINKS_DRAWN


def _order(network: Network, labels: np.ndarray) -> np.ndarray:
    return np.lexsort((-network.degrees, labels))


def _captions(network: Network, labels: np.ndarray) -> dict[int, str]:
    """For the groups that have room: the number, the size and the best-connected members."""
    sizes, order = np.bincount(labels), _order(network, labels)
    captions, taken = {}, -np.inf
    for group, members in enumerate(np.split(order, np.cumsum(sizes)[:-1])):
        middle = (sizes[:group].sum() + len(members) / 2) / len(labels)
        if len(members) and middle - taken > 0.022:
            names = (
                shortened(str(network.nodes[i]), _LONGEST_NAME) for i in members[:_MEMBERS_NAMED]
            )
            captions[group], taken = f"group {group} ({len(members):,}): {', '.join(names)}", middle
    return captions


def _ring(axes: Axes, names: list[str], labels: np.ndarray, ends: np.ndarray) -> None:
    points = draw_ring(axes, names, labels.tolist(), ends, 8 if len(names) < 80 else 6)
    for group, size in enumerate(np.bincount(labels)):
        colour, marker = look(group)
        label = f"group {group} ({size})" if group < _MOST_GROUPS_NAMED else None
        members = points[labels == group].T
        axes.plot(
            *members, marker, color=colour, ms=5.5, mec="black", mew=0.4, zorder=3, label=label
        )
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=5)


def _matrix(
    axes: Axes, sizes: np.ndarray, ends: np.ndarray, directed: bool, captions: dict[int, str]
) -> None:
    """Cells never span two groups, and are so large that they hold about a link on average."""
    n, bounds = int(sizes.sum()), np.r_[0, np.cumsum(sizes)]
    across = min(np.sqrt(len(ends) * (2 - directed)), _MOST_CELLS_ACROSS)
    cuts = (
        np.linspace(first, first + size, int(np.ceil(across * size / n)) + 1)
        for first, size in zip(bounds, sizes, strict=False)
    )
    edges = np.unique(np.concatenate([bounds, *cuts]).round().astype(int))
    widths = np.diff(edges)
    cell_of, count = np.repeat(np.arange(len(widths), dtype=np.int32), widths), len(widths)
    counts = np.bincount(cell_of[ends[:, 0]] * count + cell_of[ends[:, 1]], minlength=count**2)
    counts = counts.reshape(count, count)
    density = np.minimum((counts if directed else counts + counts.T) / np.outer(widths, widths), 1)

    low, high = np.quantile(density[density > 0], [0.01, 0.995]) if len(ends) else (1, 1)
    blues = LinearSegmentedColormap.from_list("", colormaps["Blues"](np.linspace(0.22, 1)))
    scale = LogNorm(min(low, high / 10), high)
    image = axes.pcolormesh(edges, edges, density, cmap=blues, norm=scale, rasterized=True)
    for draw_lines in axes.hlines, axes.vlines:
        draw_lines(bounds[1:-1], 0, n, color=ORANGE, linewidth=0.6)
    middles = (bounds[1:] - sizes / 2)[list(captions)]
    axes.set_xticks(middles, map(str, captions), size=7)
    axes.set_yticks(middles, captions.values(), size=7, parse_math=False)
    axes.spines[:].set_visible(True)
    axes.set(xlim=(0, n), ylim=(n, 0), xlabel="target, by group and then degree")
    axes.set_ylabel("source: each group, its size and its best-connected members")
    ticks, label = LogLocator(subs=(1, 3)), "share of pairs that are linked"
    axes.figure.colorbar(
        image, ax=axes, shrink=0.6, label=label, ticks=ticks, format="%g"
    ).minorticks_off()


def draw_group_scores(scores: Mapping[int, float], chosen: int, paths: Sequence[PathLike]) -> None:
    with drawing(paths, 5.0, 3.2) as figure:
        axes = figure.subplots()
        axes.plot(list(scores), list(scores.values()), "o-", color=BLUE)
        axes.plot(
            chosen, scores[chosen], "o", color=ORANGE, ms=10, mfc="none", mew=1.5, label="chosen"
        )
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set(xlabel="number of groups", ylabel="log integrated likelihood")
        figure.legend(loc="outside lower center")

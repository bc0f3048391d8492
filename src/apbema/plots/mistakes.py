"""One fit beside its planted groups, with the misplaced nodes marked."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from apbema.files import PathLike
from apbema.network import Network
from apbema.plots.own import is_small, plot_matrix, shade
from apbema.plots.page import drawing
from apbema.plots.ring import draw_ring
from apbema.plots.style import as_typed, look

_MISPLACED = "#CC0000"
_MOST_GROUPS_IN_LEGEND = 15


def draw(
    network: Network, planted: np.ndarray, found: np.ndarray, title: str, paths: Sequence[PathLike]
) -> None:
    """`found` is numbered to match `planted`, which is −1 for a node without a known group."""
    is_wrong = (planted >= 0) & (found != planted)
    order = np.lexsort((-network.degrees, found, is_wrong, planted))
    endpoints = np.argsort(order).astype(np.int32)[np.c_[network.links()]]
    planted, found, is_wrong = planted[order], found[order], is_wrong[order]
    names = [str(network.nodes[i]) for i in order]
    size = (7.0, 7.6) if is_small(network) else (9.0, 6.4)
    with drawing(paths, *size, [title, *names]) as figure:
        axes = figure.subplots()
        if is_small(network):
            _ring(axes, names, planted, found, is_wrong, endpoints)
            figure.legend_below(columns=4)
            explained = "A grey band is a planted group. Marks show the groups found."
        else:
            _matrix(axes, planted, is_wrong, endpoints, network.directed)
            explained = "Each planted group is split into the nodes placed rightly and the others."
        figure.heading(f"{as_typed(title)}\n{explained}", size=9)


def _ring(
    axes: Axes,
    names: list[str],
    planted: np.ndarray,
    found: np.ndarray,
    is_wrong: np.ndarray,
    endpoints: np.ndarray,
) -> None:
    points = draw_ring(axes, names, planted.tolist(), endpoints, 8 if len(names) < 80 else 6)
    groups, sizes = np.unique(found, return_counts=True)
    for group, size in zip(groups, sizes, strict=True):
        colour, marker = look(group)
        label = f"found group {group} ({size})" if len(groups) <= _MOST_GROUPS_IN_LEGEND else None
        members = points[found == group].T
        axes.plot(*members, marker, color=colour, ms=6, mec="black", mew=0.4, zorder=3, label=label)
    label = f"misplaced ({is_wrong.sum()})"
    axes.plot(*points[is_wrong].T, "o", ms=11, mfc="none", mec=_MISPLACED, mew=1.2, label=label)
    for name, wrong in zip(axes.texts, is_wrong, strict=True):
        if wrong:
            name.set(color=_MISPLACED, fontweight="bold")


def _matrix(
    axes: Axes, planted: np.ndarray, is_wrong: np.ndarray, endpoints: np.ndarray, directed: bool
) -> None:
    parts, sizes = np.unique(np.c_[planted, is_wrong], axis=0, return_counts=True)
    captions = []
    for (group, wrong), size in zip(parts, sizes, strict=True):
        kind = f"group {group}, {'misplaced' if wrong else 'placed rightly'}"
        captions.append(f"{kind if group >= 0 else 'no known group'} ({size:,})")
    plot_matrix(axes, sizes, endpoints, directed, captions)
    for caption, (_, wrong) in zip(axes.get_yticklabels(), parts, strict=True):
        if wrong:
            caption.set_color(_MISPLACED)
    stops = np.cumsum(sizes)
    for first, stop in np.c_[stops - sizes, stops][parts[:, 1] == 1]:
        shade(axes, first, stop, _MISPLACED, 0.15)
    axes.set(xticks=[], xlabel="target, in the same order", ylabel="source")

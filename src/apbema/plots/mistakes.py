"""One fit beside its planted groups, with the misplaced nodes marked."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from apbema.files import PathLike
from apbema.network import Network
from apbema.plots.own import is_small, plot_matrix, shade
from apbema.plots.page import drawing
from apbema.plots.ring import draw_ring
from apbema.plots.style import GREY, OBJECTIVE, as_typed, look

_MISPLACED = "#CC0000"
_MOST_GROUPS_IN_LEGEND = 15
_BELOW = 2.3  # inches, for ρ and the climb


def draw(
    network: Network,
    planted: np.ndarray,
    found: np.ndarray,
    title: str,
    paths: Sequence[PathLike],
    inside: Any,
    kind: str = "planted",
) -> None:
    """`found` is numbered to match `planted`, which is −1 for a node without a known group.

    `inside` has the groups' `rho` and the climb's `trace`. `kind` is our word for `planted`.
    """
    is_wrong = (planted >= 0) & (found != planted)
    order = np.lexsort((-network.degrees, found, is_wrong, planted))
    endpoints = np.argsort(order).astype(np.int32)[np.c_[network.links()]]
    planted, found, is_wrong = planted[order], found[order], is_wrong[order]
    names = [str(network.nodes[i]) for i in order]
    width, height = (7.0, 6.4) if is_small(network) else (9.0, 6.0)
    with drawing(paths, width, height + _BELOW, [title, *names]) as figure:
        parts = figure.add_gridspec(2, height_ratios=[height, _BELOW])
        top, below = figure.add_subfigure(parts[0]), figure.add_subfigure(parts[1])
        if is_small(network):
            _ring(top.subplots(), names, planted, found, is_wrong, endpoints)
            figure.legend_below(*top.axes[0].get_legend_handles_labels(), columns=4)
            explained = (
                f"A grey band is a {kind} group, with its links dark. Marks show those found."
            )
        else:
            _matrix(top.subplots(), planted, is_wrong, endpoints, network.directed)
            explained = f"Each {kind} group is split into the nodes placed rightly and the others."
        ratios = [5, 2] if inside.trace else [1]
        left, *right = below.subplots(1, len(ratios), width_ratios=ratios, squeeze=False)[0]
        _rho(left, inside.rho[:, order], planted, kind)
        for axes in right:
            _climb(axes, np.array(inside.trace))
        figure.heading(f"{as_typed(title)}\n{explained}", size=9)


def _rho(axes: Axes, rho: np.ndarray, planted: np.ndarray, kind: str) -> None:
    """The nodes are in the order of the drawing above."""
    size = 3 if rho.shape[1] <= 200 else 1
    for group, chances in enumerate(rho[:_MOST_GROUPS_IN_LEGEND]):
        colour, marker = look(group)
        if chances.any():
            axes.plot(chances, marker, color=colour, ms=size, label=f"found group {group}")
    groups, firsts, sizes = np.unique(planted, return_index=True, return_counts=True)
    for first in firsts[1:]:
        axes.axvline(first - 0.5, color=GREY, linewidth=0.6, zorder=0)
    if len(groups) <= _MOST_GROUPS_IN_LEGEND:
        word = "group " * (len(groups) <= 4)
        names = [f"{word}{k}" if k >= 0 else "none" for k in groups]
        axes.set_xticks(firsts + (sizes - 1) / 2, names)
    axes.set(xlabel=f"node $j$, by {kind} group", ylabel=r"$\rho_{rj}$")
    axes.set_title("Each found group's chance of linking to each node")


def _climb(axes: Axes, trace: np.ndarray) -> None:
    axes.plot(trace[:, 0], ".-", color="black", markersize=3, label=OBJECTIVE)
    axes.plot(trace[:, 1], "--", color=GREY, label="log-likelihood")
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set(title="The climb", xlabel="iteration")
    axes.legend(loc="best")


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

"""Where nodes go on the page. Every layout is seeded."""

from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

_SEED = 0
_SPREADING_ROUNDS = 60


def force_layout(graph: nx.Graph, gap: float) -> np.ndarray:
    """Positions (n, 2) with the long side across, and about `gap` of its length between nodes."""
    points = np.array(list(nx.spring_layout(graph, seed=_SEED, iterations=150).values()))
    evened = nx.kamada_kawai_layout(graph, pos=dict(zip(graph, points, strict=True)))
    points = np.array([evened[node] for node in graph])
    points -= points.mean(axis=0)
    _, principal_axes = np.linalg.eigh(points.T @ points)
    points = points @ principal_axes[:, ::-1]
    # The axes' signs are arbitrary, so the first node is put at the lower left.
    points *= np.where(points[0] > 0, -1, 1) / np.ptp(points[:, 0])
    for _ in range(_SPREADING_ROUNDS):  # push apart the nodes that are closer than the gap
        offsets = points[:, None] - points
        distances = np.linalg.norm(offsets, axis=-1, keepdims=True) + 1e-12
        points += 0.3 * (offsets / distances * np.maximum(gap - distances, 0)).sum(axis=1)
    return points


def ring_angles(groups: Sequence[Any], gap: float) -> np.ndarray:
    """Clockwise from the top, for nodes sorted by group, with `gap` empty places between groups."""
    breaks = np.cumsum(np.r_[False, np.asarray(groups)[1:] != np.asarray(groups)[:-1]])
    places = np.arange(len(groups)) + gap * breaks + (gap + 1) / 2
    return np.pi / 2 - 2 * np.pi * places / (places[-1] + (gap + 1) / 2)


def draw_links(axes: Axes, segments: Any, colour: str = "#B5B5B5", width: float = 0.6) -> None:
    axes.add_collection(LineCollection(segments, colors=colour, linewidths=width, zorder=1))
    axes.set_aspect("equal")
    axes.set_axis_off()

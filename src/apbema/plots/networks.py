"""The paper's drawings of networks: Figs. 1, 4, 5, 6 and 9."""

import re
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from apbema.files import PathLike
from apbema.plots.appearance import Appearance
from apbema.plots.layouts import draw_links, force_layout
from apbema.plots.page import AS_SHIPPED, Page, drawing, starts_a_row
from apbema.plots.ring import MARKED_BAND, draw_ring
from apbema.plots.style import BLUE, ORANGE, PAPER, look, read_table

_SQUARE = 0.75 * np.array([[-1, 1], [-1, -1], [1, 1], [1, -1]])
_DEPARTED = "SN100"
_NAMED_DOLPHINS = (_DEPARTED, "SN89", "PL")


def draw(
    name: str,
    nodes: PathLike,
    links: PathLike,
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    plot, size = _FIGURES[name]
    with drawing(paths, *size, appearance=appearance) as figure:
        plot(figure, read_table(nodes), read_table(links))


def _endpoints(names: Sequence[str], links: pd.DataFrame) -> np.ndarray:
    index = pd.Index(names)
    return np.c_[index.get_indexer(links.source), index.get_indexer(links.target)]


def _layout(names: Sequence[str], links: pd.DataFrame, gap: float) -> tuple[np.ndarray, np.ndarray]:
    """The nodes' positions, and the links' segments."""
    graph, endpoints = nx.empty_graph(len(names)), _endpoints(names, links)
    graph.add_edges_from(endpoints.tolist())
    points = force_layout(graph, gap)
    return points, points[endpoints]


def _marks(
    axes: Axes, points: np.ndarray, marker: str, colour: str, size: float, **more: Any
) -> None:
    style: Any = {"mfc": colour, "mec": "black", "mew": 0.5, "zorder": 3, "clip_on": False} | more
    axes.plot(*points.T, linestyle="none", marker=marker, markersize=size, **style)


def _toys(figure: Page, nodes: pd.DataFrame, links: pd.DataFrame) -> None:
    models = {"newman-leicht": "Newman–Leicht", "apbema": "APBEMA"}
    panels = iter(figure.panels(4, least=1.4, aspect=0.7))
    for network in "ab":
        for model, title in models.items():
            axes, rows = next(panels), nodes[(nodes.network == network) & (nodes.model == model)]
            points = _SQUARE if network == "a" else _star(leaves=len(rows) - 1)
            arrow = {"arrowstyle": "-|>", "color": "#555555", "shrinkA": 8, "shrinkB": 8, "lw": 0.9}
            for tail, head in points[_endpoints(rows.node, links[links.network == network])]:
                axes.annotate("", head, tail, arrowprops=arrow)
            for group in rows.group.unique():
                colour, marker = look(group)
                _marks(axes, points[rows.group == group], marker, colour, 12)
            count = "one group" if rows.group.nunique() == 1 else "two groups"
            axes.set_title(f"({network}) {title}\n{count}", loc="center")
            axes.set(xlim=(-1.3, 1.3), ylim=(-1.2, 1.2), aspect="equal")
            axes.set_axis_off()


def _star(leaves: int) -> np.ndarray:
    angles = np.linspace(0, 2 * np.pi, leaves, endpoint=False)
    return np.vstack([[0, 0], np.c_[np.sin(angles), np.cos(angles)]])


def _dolphins(figure: Page, nodes: pd.DataFrame, links: pd.DataFrame) -> None:
    axes = figure.subplots()
    points, segments = _layout(nodes.node, links, gap=0.045)
    draw_links(axes, segments)
    stayed = nodes.node != _DEPARTED
    for known, marker, colour in ("larger", "o", BLUE), ("smaller", "s", ORANGE):
        members = points[stayed & (nodes.known_group == known)]
        _marks(axes, members, marker, colour, 7.5, label=f"{known} subdivision")
    _marks(axes, points[~stayed], "o", "white", 7.5, mew=1.1, label=f"{_DEPARTED}, who left")
    _cut(axes, points, nodes.group.to_numpy() == 0)
    for name, point in zip(nodes.node, points, strict=True):
        if name in _NAMED_DOLPHINS:
            spot = _free_spot(point, points)
            box = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none"}
            line = {"arrowstyle": "-", "lw": 0.7, "shrinkA": 0, "shrinkB": 4}
            axes.annotate(
                name, point, tuple(spot), ha="center", va="center", bbox=box, arrowprops=line
            )
    figure.keep_proportions()
    figure.legend_below(columns=4)
    figure.scale_drawing(axes, figure.zoom)


def _cut(axes: Axes, points: np.ndarray, side: np.ndarray) -> None:
    """The line between the groups: the zero of a smooth surface through +1 and −1 at the nodes."""

    def basis(where: np.ndarray) -> np.ndarray:
        return np.hypot(*(where[..., k, None] - points[:, k] for k in range(2)))

    x, y = np.meshgrid(*np.linspace(points.min(axis=0) - 0.02, points.max(axis=0) + 0.02, 160).T)
    surface = basis(np.stack([x, y], -1)) @ np.linalg.solve(basis(points), 2.0 * side - 1)
    if side.any() and not side.all():
        axes.contour(x, y, surface, [0], colors="black", linestyles="dashed", linewidths=1.1)
    axes.plot([], [], "k--", label="partition found")


def _free_spot(point: np.ndarray, points: np.ndarray) -> np.ndarray:
    """The place near a node that is furthest from all nodes."""
    turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    spots = point + 0.055 * np.c_[np.cos(turns), 0.8 * np.sin(turns)]
    room = np.linalg.norm((spots[:, None] - points) * [0.6, 1], axis=-1).min(axis=1)
    return spots[room.argmax()]


def _karate(figure: Page, nodes: pd.DataFrame, links: pd.DataFrame) -> None:
    points, segments = _layout(nodes.node.unique(), links, gap=0.085)
    panels = {
        "hsa": ("(a) $w$ = 0: equal mean degrees (HSA)", ("s", ORANGE, 0.5)),
        "apbema": ("(b) $w$ = 1: free mean degrees (APBEMA)", ("o", "white", 1.0)),
    }
    grid = figure.panels(2, least=3.1, aspect=0.58)
    for axes, model in zip(grid, panels, strict=True):
        title, second_look = panels[model]
        rows = nodes[nodes.model == model]
        draw_links(axes, segments)
        for group, (marker, colour, rim) in enumerate([("o", BLUE, 0.5), second_look]):
            members = points[rows.group == group]
            label = f"{'smaller' if group else 'larger'} group ({len(members)})"
            _marks(axes, members, marker, colour, 12, mew=rim, label=label)
        axes.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=2,
            markerscale=0.6,
            handletextpad=0.2,
            columnspacing=1,
        )
        for name, group, (x, y) in zip(rows.node, rows.group, points, strict=True):
            ink = "black" if group else "white"
            axes.text(x, y, name, ha="center", va="center_baseline", size=6.5, color=ink)
        axes.set_title(title)
        is_stacked = starts_a_row(grid[1])
        figure.scale_drawing(axes, figure.zoom * 2 if is_stacked else figure.zoom)


def _football(figure: Page, nodes: pd.DataFrame, links: pd.DataFrame) -> None:
    axes = figure.subplots()
    teams = nodes.sort_values(["group", "known_group", "node"])
    names = [re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) for name in teams.node]
    exact = set(teams.group[teams.exact])
    points = draw_ring(axes, names, teams.group.tolist(), _endpoints(teams.node, links), 6.5, exact)
    conferences = sorted(set(teams.known_group) - {"Independents"})
    for k, conference in enumerate(conferences):
        colour, marker = look(k)
        _marks(axes, points[teams.known_group == conference], marker, colour, 5.2, label=conference)
    _marks(axes, points[teams.known_group == "Independents"], "*", PAPER, 9, label="Independents")
    axes.plot([], [], color=MARKED_BAND, linewidth=7, label="exactly a conference")
    figure.keep_proportions()
    figure.legend_below(columns=4)
    figure.scale_drawing(axes, figure.zoom)


_FIGURES = {
    "fig1": (_toys, (7.0, 2.1)),
    "fig4": (_dolphins, (7.0, 4.2)),
    "fig5": (_football, (7.0, 7.5)),
    "fig6": (_karate, (7.0, 3.4)),
    "fig9": (_dolphins, (7.0, 4.2)),
}

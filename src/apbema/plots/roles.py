"""The roles: a disc for each group, and lines for the notable links between groups."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch, Wedge
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from apbema.files import PathLike, read_records
from apbema.fitting.group_table import GroupTable
from apbema.fitting.roles import Block, blocks_of, notable
from apbema.network import Network
from apbema.plots.appearance import Appearance
from apbema.plots.page import AS_SHIPPED, drawing
from apbema.plots.ring import shortened
from apbema.plots.style import as_typed, look

Known = Mapping[str, Sequence[int]]
"""For each known label, how many nodes of each group have it."""

_MOST_ROOMY_DISCS, _MOST_DISCS = 10, 15
WIDTH = 6.0
"""In inches."""
_MOST_NUMBERED_GROUPS, _MOST_IN_MATRIX = 30, 200
# Past this many lines for each disc, the weaker ones fade, so that the eye finds the stronger.
_DARK_LINES_PER_DISC = 2
_MOST_NUMBERED_LINES, _MOST_THICK_LINES = 8, 20
_PALETTE_SIZE, _MOST_LABELS = 7, 20
_MEMBERS_NAMED = 2
# In letters. A word that cannot be broken may run over by half.
_LINE_OF_CAPTION, _NARROW_LINE = 18, 14
_DASHES, _DASHED_WIDTH = (0, (4, 2.5)), 0.7
# Type shrinks with the figure only this far.
_LEAST_ZOOM_OF_TYPE = 0.8
_THINNEST, _THICKEST = 0.4, 4.0
_INK, _FADED, _PLAIN, _OTHER = "#333333", "#BBBBBB", "#C6DBEF", "#DDDDDD"
# The discs stand on the unit circle. Beyond them come their loops, and then their captions.
_LOOP, _NUMBERED_LOOP, _LEAST_REACH = 0.075, 0.13, 1.7


def known_counts(confusion: PathLike) -> Known:
    """From confusion.csv."""
    rows = read_records(confusion)
    return {row.pop("known_group"): list(map(int, row.values())) for row in rows}


def draw_roles(
    network: Network,
    labels: np.ndarray,
    known: Known,
    title: str,
    paths: Sequence[PathLike],
    appearance: Appearance = AS_SHIPPED,
) -> None:
    texts = [title, *known, *captions(network, labels).values()]
    with drawing(paths, WIDTH, WIDTH, texts, appearance) as figure:
        axes = figure.subplots()
        handles = plot_roles(axes, network, labels, known, figure.zoom)
        figure.set_figheight(figure.get_figwidth() * _height_of(axes) + 0.8)
        if handles:
            figure.set_figheight(figure.get_figheight() + 0.17 * math.ceil(len(handles) / 4))
            entries = handles, legend_labels(handles)
            figure.legend_below(*entries, columns=4, columnspacing=1.2)
        figure.heading(as_typed(title), size=8)


def _height_of(axes: Axes) -> float:
    """In units of its width."""
    return 0.75 if axes.images else float(axes.get_data_ratio())


def legend_labels(handles: list[Any]) -> list[str]:
    """Given apart, since a legend would skip a label that begins with an underscore."""
    return [as_typed(each.get_label()) for each in handles]


def captions(
    network: Network, labels: np.ndarray, group_names: Sequence[str] = (), zoom: float = 1
) -> dict[int, str]:
    """For each group that gets a disc: its name, its size and its best-connected members."""
    groups, degrees, texts = np.unique(labels).tolist(), network.degrees, {}
    is_narrow = zoom < _LEAST_ZOOM_OF_TYPE
    has_room = len(groups) <= _MOST_ROOMY_DISCS
    count = _MEMBERS_NAMED if has_room and not is_narrow else 1
    line = _NARROW_LINE if is_narrow else _LINE_OF_CAPTION
    for group in groups if len(groups) <= _MOST_DISCS else []:
        members = np.flatnonzero(labels == group)
        best = members[np.argsort(-degrees[members], kind="stable")]
        names = [str(network.nodes[i]) for i in best[:count]]
        title = group_names[group] if group_names else f"group {group}"
        lines = textwrap.wrap(f"{title} ({len(members):,})", line + 4, break_long_words=False)
        named = _named(names, len(members), line, has_room)
        texts[group] = "\n".join([*lines, named])
    return texts


def _named(names: list[str], size: int, line: int, has_room: bool) -> str:
    """Where there is room, a long name takes a second line."""
    more = ["…"] * (size > len(names))
    if len(in_one_line := ", ".join(names + more)) <= line:
        return in_one_line
    shown = []
    for name in names:
        first, *rest = textwrap.wrap(name, line, break_long_words=False) or [""]
        parts = [first, " ".join(rest)] if rest and has_room else [name]
        most = line * 3 // 2 if has_room else line
        shown.append("\n".join(shortened(part, most) for part in parts))
    return ", ".join([",\n".join(shown), *more])


def plot_roles(
    axes: Axes,
    network: Network,
    labels: np.ndarray,
    known: Known,
    zoom: float = 1,
    group_names: Sequence[str] = (),
) -> list[Any]:
    """Discs, or a matrix if the groups are too many. Returns the entries of the legend."""
    texts, sizes = captions(network, labels, group_names, zoom), np.bincount(labels)
    of_type = max(zoom, _LEAST_ZOOM_OF_TYPE)
    if not texts:
        _plot_densities(axes, GroupTable.of(network, labels), network.directed, group_names, zoom)
        return []
    blocks = notable(blocks_of(network, labels), network.directed)
    places, outward, largest = _layout(network, labels, blocks)
    radii = {r: max(largest * math.sqrt(sizes[r] / sizes.max()), 0.035) for r in places}
    colours = _label_colours(known)
    looped = {each.source_group for each in blocks if each.source_group == each.target_group}
    is_numbered = len(blocks) <= _MOST_NUMBERED_LINES
    loop = _NUMBERED_LOOP if is_numbered else _LOOP
    for r, centre in places.items():
        shares = {name: known[name][r] / sizes[r] for name in known}
        _plot_disc(axes, centre, radii[r], shares, colours)
        gap = radii[r] + 0.04 + (2.3 * loop if r in looped else 0)
        _plot_caption(axes, texts[r], centre + gap * outward[r], outward[r], of_type)
    _frame(axes, max(abs(places[r][1]) + radii[r] for r in places) + loop, WIDTH * zoom)

    blocks.sort(key=lambda each: (not each.exceeds_chance, -each.density))
    n_dark = _DARK_LINES_PER_DISC * len(places)
    curves = [
        _loop(places[r], radii[r], outward[r], loop)
        if r == s
        else _curve(places, radii, r, s, network)
        for r, s in (block[:2] for block in blocks)
    ]
    for rank, (block, curve) in enumerate(zip(blocks, curves, strict=True)):
        width, is_dark = _line_width(block, blocks) * zoom, rank < n_dark
        if not block.exceeds_chance:
            width, is_dark = _DASHED_WIDTH, True
        _plot_line(axes, curve, width, is_dark, block.exceeds_chance, network.directed, zoom)
        if is_numbered:
            x, y = _clear_point(curve, curves[:rank] + curves[rank + 1 :])
            box = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none"}
            number = f"{block.density:.2g}"
            axes.text(x, y, number, ha="center", va="center", size=7 * of_type, bbox=box, zorder=5)
    return [
        *_legend_of_discs(known, colours, len(labels)),
        *_legend_of_lines(blocks, n_dark, network.directed, zoom),
    ]


def _frame(axes: Axes, least_height: float, inches: float) -> None:
    """The limits, with the discs as large as their captions allow in axes of this width.

    Captions that would overlap move away from the middle.
    """
    texts = sorted(axes.texts, key=lambda text: abs(text.get_position()[1]))
    # In dots, from each caption's anchor.
    boxes = [
        text.get_window_extent().translated(*-axes.transData.transform(text.get_position()))
        for text in texts
    ]
    half = 0.9 * inches / 2 * axes.figure.dpi
    needed = (
        abs(text.get_position()[0]) / max(1 - abs(box.intervalx).max() / half, 0.3)
        for text, box in zip(texts, boxes, strict=True)
    )
    reach, placed = max(_LEAST_REACH, *needed), list[Bbox]()
    for text, in_dots in zip(texts, boxes, strict=True):
        (x, y), box = text.get_position(), Bbox(in_dots.get_points() * reach / half)
        while box.translated(x, y).padded(0.01).count_overlaps(placed):
            y += math.copysign(0.02, y)
        text.set_y(y)
        placed.append(box.translated(x, y))
    height = max(least_height, *(abs(box.intervaly).max() for box in placed))
    axes.set(xlim=(-reach, reach), ylim=(-height, height), aspect="equal")
    axes.set_axis_off()


def _layout(
    network: Network, labels: np.ndarray, blocks: list[Block]
) -> tuple[dict[int, np.ndarray], dict[int, np.ndarray], float]:
    """Each disc's centre, the direction of its caption, and the largest radius.

    The two sides of a bipartite network stand in two columns, unless a group mixes them.
    """
    groups = np.unique(labels).tolist()
    if network.is_column is not None:
        rows, columns = (np.unique(labels[network.is_column == k]).tolist() for k in (0, 1))
        if len(rows) + len(columns) == len(groups):
            rows = _facing(rows, columns, blocks)
            columns = _facing(columns, rows, blocks)
            most = max(len(rows), len(columns))
            step = min(3.6 / most, 0.7)
            places = {
                r: np.array([x, step * ((len(side) - 1) / 2 - k)])
                for x, side in ((-0.85, rows), (0.85, columns))
                for k, r in enumerate(side)
            }
            outward = {r: np.array([np.sign(centre[0]), 0]) for r, centre in places.items()}
            return places, outward, 0.42 * step
    c = len(groups)
    angles = np.pi - 2 * np.pi * np.arange(c) / c
    points = np.c_[np.cos(angles), np.sin(angles)]
    outward = dict(zip(_ring_order(groups, blocks, points), points, strict=True))
    scale = 0.0 if c == 1 else 0.6 if c == 2 else 0.8 if c < 6 else 1.0
    places = {r: scale * point for r, point in outward.items()}
    return places, outward, min(0.26, 2.0 / c)


def _facing(groups: list[int], opposite: list[int], blocks: list[Block]) -> list[int]:
    """In the order of the mean place of their lines' other ends, so that few lines cross."""

    def mean_place(r: int) -> float:
        own = [each for each in blocks if r in each[:2]]
        places = [opposite.index(sum(each[:2]) - r) for each in own]
        return float(np.average(places, weights=[b.density for b in own])) if own else len(opposite)

    return sorted(groups, key=mean_place)


def _ring_order(groups: list[int], blocks: list[Block], points: np.ndarray) -> list[int]:
    """Two discs swap places for as long as that shortens the lines, the dense ones above all."""
    weights = np.zeros((max(groups) + 1,) * 2)
    for block in blocks:
        weights[block.source_group, block.target_group] = block.density
    distances = np.linalg.norm(points[:, None] - points, axis=-1)

    def length(order: list[int]) -> float:
        return float((weights[np.ix_(order, order)] * distances).sum())

    order, has_changed = groups, True
    while has_changed:
        has_changed = False
        for a, b in combinations(range(len(groups)), 2):
            swapped = order.copy()
            swapped[a], swapped[b] = order[b], order[a]
            if length(swapped) < length(order) - 1e-9:
                order, has_changed = swapped, True
    return order


def _curve(
    places: dict[int, np.ndarray], radii: dict[int, float], r: int, s: int, network: Network
) -> np.ndarray:
    """From rim to rim. On a full ring it bends inwards, to pass the discs between."""
    start, stop = places[r], places[s]
    control, along = (start + stop) / 2, stop - start
    is_on_ring = np.allclose(np.linalg.norm(list(places.values()), axis=1), 1)
    if is_on_ring:
        control = control * max(1 - 0.55 * np.linalg.norm(along), 0.35)
    if network.directed:  # which parts the two directions
        control = control + 0.1 * np.array([along[1], -along[0]]) / np.linalg.norm(along) ** 0.5
    t = np.linspace(0, 1, 200)[:, None]
    curve = (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * stop
    return _outside(_outside(curve, start, radii[r]), stop, radii[s])


def _loop(centre: np.ndarray, radius: float, outward: np.ndarray, size: float) -> np.ndarray:
    angles = math.atan2(outward[1], outward[0]) + np.linspace(-np.pi, np.pi, 200)
    middle = centre + (radius + 0.6 * size) * outward
    return _outside(middle + size * np.c_[np.cos(angles), np.sin(angles)], centre, radius)


def _outside(curve: np.ndarray, centre: np.ndarray, radius: float) -> np.ndarray:
    return curve[np.linalg.norm(curve - centre, axis=1) > radius + 0.004]


def _clear_point(curve: np.ndarray, others: list[np.ndarray]) -> np.ndarray:
    """The point of a curve that is farthest from its own ends, and from the other curves."""
    obstacles = np.vstack([curve[[0, -1]], *others])
    return curve[np.linalg.norm(curve[:, None] - obstacles, axis=-1).min(axis=1).argmax()]


def _line_width(block: Block, blocks: list[Block]) -> float:
    """The densest of the `blocks` comes first. The more they are, the thinner."""
    thickest = _THICKEST * min(math.sqrt(_MOST_THICK_LINES / len(blocks)), 1)
    return max(thickest * block.density / blocks[0].density, _THINNEST)


def _plot_line(
    axes: Axes,
    curve: np.ndarray,
    width: float,
    is_dark: bool,
    is_solid: bool,
    directed: bool,
    zoom: float,
) -> None:
    """An arrow's head is drawn apart, so that a thick line cannot blunt it."""
    style: Any = {"color": _INK if is_dark else _FADED, "zorder": 2 if is_dark else 1}
    if directed:
        to_tip = np.linalg.norm(curve - curve[-1], axis=1)
        head = 0.045 + 0.011 * width / zoom
        neck = np.flatnonzero(to_tip >= head)[-1] if to_tip.max() >= head else 0
        along = curve[-1] - curve[neck]
        across = 0.42 * np.array([along[1], -along[0]])
        corners = np.array([curve[-1], curve[neck] + across, curve[neck] - across])
        axes.fill(*corners.T, linewidth=0, **style)
        curve = curve[: neck + 2]
    axes.plot(
        *curve.T, linewidth=width, ls="-" if is_solid else _DASHES, solid_capstyle="butt", **style
    )


def _label_colours(known: Known) -> dict[str, Any]:
    """If they are too many, those labels get a colour that make up most of some group."""
    if not known:
        return {}
    counts = np.array(list(known.values()))
    prominence = (counts / np.maximum(counts.sum(axis=0), 1)).max(axis=1)
    names = [list(known)[k] for k in np.argsort(-prominence, kind="stable")[:_MOST_LABELS]]
    names.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))
    if len(names) <= _PALETTE_SIZE:
        return {name: look(k)[0] for k, name in enumerate(names)}
    dark_then_light = [*range(0, 20, 2), *range(1, 20, 2)]
    return {name: colormaps["tab20"](dark_then_light[k]) for k, name in enumerate(names)}


def _plot_disc(
    axes: Axes, centre: Any, radius: float, shares: dict[str, float], colours: dict[str, Any]
) -> None:
    """What the slices leave is the share of the group that has no label."""
    slices = [(shares[name], colour) for name, colour in colours.items()]
    slices.append((sum(shares[name] for name in shares if name not in colours), _OTHER))
    axes.add_patch(Circle(centre, radius, fc="white" if shares else _PLAIN, lw=0, zorder=3))
    angle = 90.0
    for share, colour in slices:
        if share:
            span = 360 * share
            axes.add_patch(Wedge(centre, radius, angle - span, angle, fc=colour, lw=0, zorder=3))
            angle -= span
    axes.add_patch(Circle(centre, radius, fill=False, ec="black", lw=0.6, zorder=4))


def _plot_caption(axes: Axes, text: str, place: Any, outward: np.ndarray, zoom: float) -> None:
    across = "left" if outward[0] > 0.2 else "right" if outward[0] < -0.2 else "center"
    down = "bottom" if outward[1] > 0.45 else "top" if outward[1] < -0.45 else "center"
    x, y = place
    axes.text(x, y, as_typed(text), ha=across, va=down, size=7.5 * zoom, in_layout=False)


def _legend_of_discs(known: Known, colours: dict[str, Any], n_nodes: int) -> list[Patch]:
    handles = [Patch(fc=colour, label=shortened(name)) for name, colour in colours.items()]
    if len(colours) < len(known):
        handles.append(Patch(fc=_OTHER, ec=_FADED, label="other labels"))
    if known and sum(map(sum, known.values())) < n_nodes:
        handles.append(Patch(fc="white", ec="black", lw=0.6, label="no label"))
    return handles


def _legend_of_lines(blocks: list[Block], n_dark: int, directed: bool, zoom: float) -> list[Line2D]:
    """`blocks` come with the solid ones first, and of those the densest."""
    solid = [each for each in blocks if each.exceeds_chance]
    if not blocks:
        return [Line2D([], [], linestyle="", label="no density exceeds chance")]
    looks_like_chance = solid and f"{solid[-1].density:.2g}" == f"{solid[-1].chance_density:.2g}"
    digits = 3 if looks_like_chance else 2
    ends = (len(solid) - 1, 0) if solid else ()
    shown = {f"density {solid[k].density:.{digits}g}": k for k in ends}
    handles = []
    for label, k in reversed(shown.items()):
        width = _line_width(solid[k], blocks) * zoom
        colour = _INK if k < n_dark else _FADED
        handles.append(Line2D([], [], lw=width, color=colour, solid_capstyle="butt", label=label))
    chances = {f"{each.chance_density:.{digits}g}" for each in blocks}
    chance = f"chance ({chances.pop()})" if len(chances) == 1 else "chance"
    if len(solid) == len(blocks):
        return [*handles, Line2D([], [], linestyle="", label=f"no line: at most {chance}")]
    by_share = f"at most {chance}, but at least\n¼ of a group's links{' out or in' * directed}"
    return [*handles, Line2D([], [], lw=_DASHED_WIDTH, color=_INK, ls=_DASHES, label=by_share)]


def _plot_densities(
    axes: Axes, table: GroupTable, directed: bool, group_names: Sequence[str], zoom: float
) -> None:
    densities = table.densities
    shown = densities[:_MOST_IN_MATRIX, :_MOST_IN_MATRIX]
    # By the square root, or a few small dense groups would leave all the rest white.
    image = axes.imshow(shown, cmap="Blues", norm=PowerNorm(0.5, 0), interpolation="nearest")
    label = "share of pairs that are linked\n(square-root scale)"
    axes.figure.colorbar(image, ax=axes, shrink=0.7, label=label)
    which = f", the first {len(shown)} of {len(densities):,}" if len(shown) < len(densities) else ""
    axes.set_xlabel(("target group" if directed else "group") + which)
    axes.set_ylabel("source group" if directed else "group")
    axes.spines[:].set_visible(True)
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(integer=True))
    if len(shown) <= _MOST_NUMBERED_GROUPS:
        groups, size = range(len(shown)), 6 * zoom
        names = [as_typed(group_names[r]) if group_names else str(r) for r in groups]
        axes.set_xticks(groups, names, rotation=90 if group_names else 0, size=size)
        axes.set_yticks(groups, [f"{names[r]} ({table.sizes[r]:,})" for r in groups], size=size)
        axes.set_ylabel(f"{axes.get_ylabel()} (nodes)")

"""A named network on a ring, group by group. Names never collide there."""

from collections.abc import Container, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Wedge

from apbema.plots.layouts import draw_links, ring_angles
from apbema.plots.style import as_typed

MARKED_BAND = "#F5D77A"
_GAP = 1.3
_LONGEST_NAME = 24


def shortened(name: str, most: int = _LONGEST_NAME) -> str:
    """In the middle, since long names often begin alike."""
    head = 2 * most // 3
    return name if len(name) <= most else f"{name[: head - 1]}…{name[head - most :]}"


def as_many_as_fit(names: Sequence[str], letters: int) -> str:
    """Fewer whole names say more than several that are cut.

    >>> as_many_as_fit(["Daphnia pulex", "Chaoborus", "Umbra limi"], 26)
    'Daphnia pulex, Chaoborus'
    """
    lists = (", ".join(names[:count]) for count in range(len(names), 1, -1))
    return next(
        (each for each in lists if len(each) <= letters), shortened("".join(names[:1]), letters)
    )


def draw_ring(
    axes: Axes,
    names: Sequence[str],
    groups: Sequence[int],
    endpoints: np.ndarray,
    font_size: float,
    marked: Container[int] = (),
) -> np.ndarray:
    """Draw links, names and a band behind each group. Returns the positions, for the markers.

    The nodes come sorted by group, and `endpoints` (links, 2) holds positions among them.
    """
    labels, angles = np.asarray(groups), ring_angles(groups, _GAP)
    points = np.c_[np.cos(angles), np.sin(angles)]
    start, stop = points[endpoints[:, 0], None], points[endpoints[:, 1], None]
    # A quadratic curve that dips further towards the centre the longer the link is.
    length = np.linalg.norm(stop - start, axis=-1, keepdims=True)
    control = (start + stop) / 2 * np.maximum(0.92 - 0.75 * length, 0.15)
    t = np.linspace(0, 1, 17)[:, None]
    curves = (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * stop
    inside = labels[endpoints[:, 0]] == labels[endpoints[:, 1]]
    draw_links(axes, curves[~inside], "#CCCCCC", 0.45)
    draw_links(axes, curves[inside], "#555555", 0.45)

    half_place = 0.6 * 2 * np.pi / (len(labels) + _GAP * len(set(groups)))
    for group in set(groups):
        own = angles[labels == group]
        span = np.degrees([own.min() - half_place, own.max() + half_place])
        colour = MARKED_BAND if group in marked else "#E8E8E8"
        axes.add_patch(Wedge((0, 0), 1.04, *span, width=0.08, color=colour, zorder=2, lw=0))
    for name, angle, (x, y) in zip(names, np.degrees(angles), 1.06 * points, strict=True):
        axes.text(
            x,
            y,
            as_typed(shortened(name)),
            rotation=angle + 180 if x < 0 else angle,
            rotation_mode="anchor",
            ha="right" if x < 0 else "left",
            va="center",
            size=font_size,
            in_layout=False,
        )
    reach = 1.1 + 0.0036 * font_size * min(max(map(len, names)), _LONGEST_NAME)
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
    return points

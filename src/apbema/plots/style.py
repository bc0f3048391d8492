"""The look that all figures share."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.colors import to_hex, to_rgb, to_rgba

from apbema.files import PathLike
from apbema.plots.fonts import DEFAULT_FONT, families_for

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
_PALETTE = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#444444", "#F0E442"
BLUE, ORANGE, GREEN = "C0", "C1", "C2"
"""By their places in the palette, which a user's style may replace."""
PAPER = "#D55E00"
"""Kept for what the paper states."""
MARKERS = "osD^vPXph<>"
GREY = "#666666"
OBJECTIVE = r"$\mathcal{L}$"
ERROR_RATE = r"error rate $\epsilon$"
SYMBOLS = {
    "n": "$n$",
    "w": "$w$",
    "omega": r"$\omega$",
    "mu": r"$\mu$",
    "clique_size": "$n_c$",
    "k_intra": r"$k^\mathrm{intra}$",
    "k_inter": r"$k^\mathrm{inter}$",
    "k_bg": r"$k^\mathrm{BG}$",
}

Stated = dict[str, list[Any]]
"""The paper's [value, x] by claim. A claim that does not apply to this run is absent.

Any "original points" are a list of [curve, x, y].
"""

_FONT_SIZE = 9
_FONT_SIZES = {"font.size": _FONT_SIZE, "axes.titlesize": 9, "legend.fontsize": 8}
_SETTINGS: dict[str, Any] = {
    "font.family": DEFAULT_FONT,
    "axes.prop_cycle": f"cycler(color={list(_PALETTE)})",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "lines.linewidth": 1.1,
    "lines.markersize": 4.2,
    "errorbar.capsize": 2,
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.hashsalt": "apbema",  # or the ids in a file would be random
    "savefig.dpi": 220,
}


@contextmanager
def styled(names: Iterable[str], style: Mapping[str, Any] = {}) -> Iterator[None]:
    """A user's `style` goes over ours."""
    scale = style.get("font.size", _FONT_SIZE) / _FONT_SIZE
    sizes = {key: size * scale for key, size in _FONT_SIZES.items()}
    settings: Any = _SETTINGS | sizes | dict(style)
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `families_for` says so once
        matplotlib.rcParams["font.family"] = families_for(names)
        _make_opaque()
        yield


def _make_opaque() -> None:
    """EPS has no transparency, so a style's faint grid becomes a pale one in every format."""
    settings = matplotlib.rcParams
    ground, (*line, opacity) = to_rgb(settings["axes.facecolor"]), to_rgba(settings["grid.color"])
    if settings["axes.facecolor"] == "none":
        ground = to_rgb("white")
    opacity *= settings["grid.alpha"]
    pale = [opacity * ink + (1 - opacity) * paper for ink, paper in zip(line, ground, strict=True)]
    settings.update({"grid.color": tuple(pale), "grid.alpha": 1, "legend.framealpha": 1})


def points(size: float) -> float:
    """A size of type, scaled as the style scales ours."""
    return float(size * matplotlib.rcParams["font.size"] / _FONT_SIZE)


def mark_original_points(axes: Any, stated: Stated, colours: Mapping[str, Any] = {}) -> None:
    """Those that a reader has taken from the paper's plot, each filled as its curve."""
    cross: Any = {"marker": "P", "linestyle": "none", "ms": 7, "mec": PAPER, "mew": 0.9}
    if points := stated.get("original points"):
        axes.plot([], [], mfc="white", label="paper: read off its plot", **cross)
        for curve, x, y in points:
            axes.plot(x, y, mfc=colours.get(curve, "white"), zorder=5, **cross)


def as_typed(text: str) -> str:
    """A user's text, with no dollar sign that could begin a formula.

    `parse_math=False` would not do: legends and wrapped text are measured without it.
    """
    return text.replace("$", r"\$")


def read_table(path: PathLike) -> pd.DataFrame:
    """Node names stay text, even 007 and NA."""
    names = dict.fromkeys(("node", "source", "target"), str)
    return pd.read_csv(path, dtype=names, keep_default_na=False, na_values=[""])


def look(index: int) -> tuple[str, str]:
    """A colour and a marker. The pair is distinct for 77 groups."""
    return to_hex(f"C{index}"), MARKERS[index % len(MARKERS)]

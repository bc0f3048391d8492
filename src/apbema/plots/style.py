"""The look that all figures share."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from apbema.files import PathLike, replacing
from apbema.plots.fonts import families_for

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, PURPLE, SKY, YELLOW = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#F0E442",
)
PAPER = "#D55E00"
"""Kept for what the paper states."""
COLOURS = (BLUE, ORANGE, GREEN, PURPLE, SKY, "#444444", YELLOW)
MARKERS = "osD^vPXph<>"
GREY = "#666666"
OBJECTIVE = r"$\mathcal{L}$"
ERROR_RATE = r"error rate $\epsilon$"
SYMBOLS = {
    "n": "$n$",
    "omega": r"$\omega$",
    "mu": r"$\mu$",
    "clique_size": "$n_c$",
    "k_intra": r"$k^\mathrm{intra}$",
    "k_inter": r"$k^\mathrm{inter}$",
    "k_bg": r"$k^\mathrm{BG}$",
}

Stated = dict[str, list[Any]]
"""The paper's [value, x] by claim. A claim that does not apply to this run is absent."""

_SETTINGS: Any = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.1,
    "lines.markersize": 4.2,
    "errorbar.capsize": 2,
    "pdf.fonttype": 42,
    "savefig.dpi": 220,
}


@contextmanager
def styled(names: Iterable[str]) -> Iterator[None]:
    fonts: Any = {"font.family": families_for(names)}
    with matplotlib.rc_context(_SETTINGS | fonts), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `families_for` says so once
        yield


@contextmanager
def drawing(
    paths: Iterable[PathLike], width: float, height: float, names: Iterable[str] = ()
) -> Iterator[Figure]:
    """Yield a figure of this size in inches, then save it in each path's format.

    `names` are the texts that come from a user.
    """
    with styled(names):
        figure = Figure((width, height), layout="constrained")
        yield figure
        figure.draw_without_rendering()
        figure.set_layout_engine("none")  # or each format would work the layout out again
        for path in paths:
            kind = Path(path).suffix[1:]
            undated = {"CreationDate": None} if kind == "pdf" else None
            with replacing(path) as partial:
                figure.savefig(partial, format=kind, metadata=undated)


def read_table(path: PathLike) -> pd.DataFrame:
    """Node names stay text, even 007 and NA."""
    names = dict.fromkeys(("node", "source", "target"), str)
    return pd.read_csv(path, dtype=names, keep_default_na=False, na_values=[""])


def look(index: int) -> tuple[str, str]:
    """A colour and a marker. The pair is distinct for 77 groups."""
    return COLOURS[index % len(COLOURS)], MARKERS[index % len(MARKERS)]

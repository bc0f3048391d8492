"""Points that a reader has taken from the paper's own plots, beside our values."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.files import PathLike, as_number, read_records, write_rows


class _Axes(NamedTuple):
    x: str
    y: str
    curve: str = ""
    curves: tuple[str, ...] = ("",)


_FIGURES = {
    "fig2": _Axes("k_inter", "error_rate"),
    "fig3": _Axes("k_bg", "error_rate"),
    "fig7": _Axes("w", "objective", "branch", ("1", "2")),
    "fig8": _Axes("w", "objective", "branch", ("1", "2", "3")),
    "fig10": _Axes("omega", "error_rate", "case", ("i", "ii", "iii")),
}
COLUMNS = "figure", "curve", "x", "y"
_OURS = "ours", "ours_se", "difference", "interpolated"
_MISREAD = 0.05  # so far below 0 may a point on the axis be read


class Point(NamedTuple):
    figure: str
    curve: str
    x: float
    y: float

    @classmethod
    def of(cls, figure: str, curve: str, x: str, y: str) -> "Point":
        """
        >>> Point.of("Fig. 10", "(ii)", "0,1", "0.2")
        Point(figure='fig10', curve='ii', x=0.1, y=0.2)
        """
        name = "fig" + re.sub(r"^(fig(ure|\.)?)? *|\.0$", "", figure.lower())
        if name not in _FIGURES:
            raise InputError(f"the figure {figure!r} is none of {', '.join(_FIGURES)}")
        curves, typed = _FIGURES[name].curves, curve.lower().strip("() ").removesuffix(".0")
        if typed not in curves:
            wanted = f"one of {', '.join(curves)}" if curves[0] else "empty"
            raise InputError(f"for {name} the curve must be {wanted}, not {curve!r}")
        numbers = [as_number(cell.replace("−", "-").replace(",", ".")) for cell in (x, y)]
        for column, number in zip("xy", numbers, strict=True):
            if isinstance(number, str):
                raise InputError(f"{column} must be a number, not {number!r}")
        point = cls(name, typed, *map(float, numbers))
        if _FIGURES[name].y == "objective" and point.y >= 0:
            raise InputError(f"y is 𝓛, which is negative, but it is {y}")
        if _FIGURES[name].y == "error_rate" and not -_MISREAD <= point.y <= 2:
            raise InputError(f"y is the error rate, from 0 to 2 and not in per cent, but it is {y}")
        return point


def write_comparison(
    points: Sequence[Point], tables: Mapping[str, PathLike], path: PathLike
) -> None:
    """`tables` has those of the figures that the points belong to."""
    rows = {figure: read_records(table) for figure, table in tables.items()}
    write_rows(path, [*COLUMNS, *_OURS], ([*k, *_ours(k, rows[k.figure])] for k in points))


def remove_comparison(path: Path) -> None:
    """That of points which the config no longer names. Any other file stays."""
    if path.is_file() and path.read_bytes().startswith(",".join([*COLUMNS, *_OURS]).encode()):
        path.unlink()


def _ours(point: Point, rows: Sequence[Mapping[str, str]]) -> list[Any]:
    """Linear between our points, and empty beyond them. Their errors are taken as correlated."""
    axes = _FIGURES[point.figure]
    curve = [row for row in rows if row.get(axes.curve, "") == point.curve]
    grid = [float(row[axes.x]) for row in curve]
    if not grid or not grid[0] <= point.x <= grid[-1]:
        return [""] * len(_OURS)

    def at(column: str) -> Any:
        if not curve[0].get(column):
            return ""
        return float(np.interp(point.x, grid, [float(row[column]) for row in curve]))

    return [at(axes.y), at(f"{axes.y}_se"), round(at(axes.y) - point.y, 9), point.x not in grid]


def in_words(rows: Sequence[Mapping[str, str]]) -> str:
    """Of one figure's rows of that table."""
    compared = [row for row in rows if row["ours"]]
    words = f"Points read off the paper's plot, drawn as crosses: {len(rows)}."
    if compared:
        worst = max(compared, key=lambda row: abs(float(row["difference"])))
        gap = f"{float(worst['difference']):.3g}".replace("-", "−")
        words += f" Our value less the paper's is furthest from 0 at x = {worst['x']}: {gap}."
    if between := sum(row["interpolated"] == "True" for row in compared):
        words += f" For {between} of them ours is interpolated between our points."
    if beyond := len(rows) - len(compared):
        words += f" For {beyond} we have no value, as our curve does not reach there."
    return words

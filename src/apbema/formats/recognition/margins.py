"""What surrounds a matrix in its table: titles, labels and totals."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from apbema.formats.links import number
from apbema.formats.matrix import cell_value
from apbema.formats.recognition.evidence import (
    are_distinct,
    are_fractions,
    are_numbers,
    counts_up,
    share_among,
)
from apbema.formats.table import Row, Table
from apbema.network.headings import heading, says_total

_MAX_TITLE_ROWS = 10


class Labels(NamedTuple):
    first_row: int
    """The position of the first row of numbers."""
    across: list[str] | None
    down: bool
    """Whether the rows begin with names."""


def find_labels(table: Table, header: bool | None, two_mode: bool = False) -> Labels:
    if header is not False and (labels := _header_that_lists_the_rows(table, bool(header))):
        return labels
    sample, at = table.sample, 0
    while at < len(sample) - 1 and _is_title(sample[at], table):
        at += 1
    top, body = sample[at].trimmed, sample[at + 1 :]
    firsts = [row.cells[0] for row in body]
    if two_mode and header is not False and _heads_a_pivot_table(top) and are_distinct(firsts):
        return Labels(at + 1, top[1:], True)
    named = any(cell_value(cell) is None for cell in firsts) and are_distinct(firsts)
    words = any(cell_value(cell) is None for cell in top[1:])
    if header is None:
        # A first row 0, 1, 2, … is data if the block is square with it.
        counts = counts_up(top) and len(body) + 1 != len(top)
        numbers = counts or (len(body) == len(top) and _label_a_square(top, body, 0))
        header = bool(body) and (words or numbers or (not top[0] and all(firsts)))
    if not header:
        numbered = len(body) + 2 == table.used_width and _label_a_square(
            top[:1] + firsts, sample[at:], 1
        )
        return Labels(at, None, numbered or named or cell_value(top[0]) is None)
    short = len(top) < table.used_width  # R leaves out the corner
    numbered = counts_up(firsts) and (short or words or len(firsts) + 1 == len(top))
    ids = words and are_distinct(firsts) and len(firsts) > 2 and len(firsts) != len(top)
    named = named or numbered or ids or not top[0]
    has_corner = named and not (short and top[0])
    return Labels(at + 1, top[1:] if has_corner else top, named)


def _heads_a_pivot_table(top: list[str]) -> bool:
    """A word in the corner, and then ids in rising order."""
    corner, *ids = top
    if len(ids) < 3 or number(corner) is not None or not all(map(str.isdecimal, ids)):
        return False
    return all(int(first) < int(second) for first, second in pairwise(ids))


def _header_that_lists_the_rows(table: Table, is_promised: bool) -> Labels | None:
    sample = table.sample
    for at in range(min(_MAX_TITLE_ROWS, len(sample) - 2)):
        cells, below = sample[at].trimmed, [row.cells[0] for row in sample[at + 1 :]]
        above = sample[at - 1].filled if at else []
        if len(above) > 1 and (len(above) == table.used_width or not set(above).isdisjoint(cells)):
            break  # that is no title
        # The last row may hold totals.
        if are_distinct(below) and same_names(below[: max(len(below) - 1, 2)], cells) == 1:
            has_corner = not cells[0] or not same_names(cells[:1], below)
            if not has_corner and len(cells) < len(sample[at + 1].cells):
                return Labels(at + 1, cells, True)
            could_be_data = number(cells[0]) is not None and are_numbers(filter(None, cells))
            in_order = has_corner and len(cells) > 3 and cells[1:][: len(below)] == below
            if is_promised or not could_be_data or (in_order and not are_fractions(cells)):
                return Labels(at + 1, cells[1:] if has_corner else cells, True)
    return None


def _label_a_square(labels: list[str], rows: list[Row], first: int) -> bool:
    """Whether numbers are the labels of a square block that begins in that column."""
    diagonal = ("".join(row.cells[first + k :][:1]) for k, row in enumerate(rows))
    hollow = len(labels) > 3 and not any(map(cell_value, diagonal))
    return counts_up(labels) or (hollow and are_distinct(labels) and not are_fractions(labels))


def _is_title(row: Row, table: Table) -> bool:
    is_short = len(row.filled) < max(table.used_width - 1, 2)
    return is_short and any(cell_value(cell) is None for cell in row.filled[1:] or row.filled)


def plain_name(name: str) -> str:
    """A name without what R changes in a heading: 101 becomes X101, and Ann Lee becomes Ann.Lee."""
    return re.sub(r"^[xv](?=\d)", "", heading(name))


def same_names(down: list[str], across: list[str]) -> float:
    return share_among(map(plain_name, down), map(plain_name, across))


def find_totals(
    values: np.ndarray, down: list[str], across: list[str], square: bool
) -> tuple[bool, bool]:
    """Whether the last row holds totals, and whether the last column does.

    Two of three signs must agree: its label says so, it adds up, and a square has no room for it.
    """
    height, width = values.shape
    labels = "".join(down[-1:]), "".join(across[-1:])
    says = [says_total(label) for label in labels]
    adds = _adds_up(values), _adds_up(values.T)
    if all(adds) and (any(says) or not (down or across)):
        return True, True
    extra = height == width + 1, width == height + 1
    if same_names(down, across) > 0.5:
        extra = not same_names(down[-1:], across), not same_names(across[-1:], down)
    signs = ([says[k], adds[k], square and extra[k]] for k in range(2))
    row, column = (each.count(True) >= 2 for each in signs)
    return row, column


def _adds_up(values: np.ndarray) -> bool:
    """Whether the last row is the sum of the rows above it. Its last cell may be left blank."""
    if len(values) < 3 or not (values[-1] > 1).any():
        return False
    last = np.nan_to_num(values[-1])
    adds = np.isclose(np.nansum(values[:-1], axis=0), last, rtol=0.01)
    return bool(adds[:-1].all() and (adds[-1] or not last[-1]))

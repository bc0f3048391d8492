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
    are_nearly_distinct,
    are_numbers,
    counts_up,
    share_among,
)
from apbema.formats.table import Row, Table
from apbema.inputs.headings import heading, says_total

_MOST_TITLE_ROWS = 10


class Margins(NamedTuple):
    first_row: int
    """The position of the first row of numbers."""
    column_names: list[str] | None
    has_row_names: bool


def find_margins(table: Table, header: bool | None, two_mode: bool = False) -> Margins:
    """`header` is what the user has said of the first row, if anything."""
    if header is not False and (margins := _header_that_lists_the_rows(table, bool(header))):
        return margins
    sample, at = table.sample, 0
    while at < len(sample) - 1 and _is_title(sample[at], table):
        at += 1
    top, body = sample[at].trimmed, sample[at + 1 :]
    firsts = [row.cells[0] for row in body]
    if two_mode and header is not False and _heads_a_pivot_table(top) and are_distinct(firsts):
        return Margins(at + 1, top[1:], has_row_names=True)
    if header is None:
        header = _is_header(top, body)
    return _with_header(table, at) if header else _without_header(table, at)


def _is_header(top: list[str], body: list[Row]) -> bool:
    if not body:
        return False
    has_empty_corner = not top[0] and all(row.cells[0] for row in body)
    if has_empty_corner or _has_words(top[1:]):
        return True
    # A first row 0, 1, 2, … is data if the block is square with it.
    if counts_up(top) and len(body) + 1 != len(top):
        return True
    return len(body) == len(top) and _numbers_label_a_square(top, body, first_column=0)


def _with_header(table: Table, at: int) -> Margins:
    top = table.sample[at].trimmed
    firsts = [row.cells[0] for row in table.sample[at + 1 :]]
    is_short = len(top) < table.used_width  # R leaves out the corner
    is_worded = _has_words(top[1:])

    are_names = _has_words(firsts) and are_nearly_distinct(firsts)
    are_row_numbers = counts_up(firsts) and (is_short or is_worded or len(firsts) + 1 == len(top))
    are_ids = is_worded and are_distinct(firsts) and len(firsts) > 2 and len(firsts) != len(top)
    has_empty_corner = not top[0]
    has_row_names = are_names or are_row_numbers or are_ids or has_empty_corner
    has_corner = has_empty_corner or (has_row_names and not is_short)
    return Margins(at + 1, top[1:] if has_corner else top, has_row_names)


def _without_header(table: Table, at: int) -> Margins:
    rows = table.sample[at:]
    firsts = [row.cells[0] for row in rows]
    are_names = _has_words(firsts[:1]) or (_has_words(firsts[1:]) and are_distinct(firsts[1:]))
    has_one_column_more = len(rows) + 1 == table.used_width
    are_ids = has_one_column_more and _numbers_label_a_square(firsts, rows, first_column=1)
    return Margins(at, None, has_row_names=are_names or are_ids)


def _has_words(cells: list[str]) -> bool:
    return any(cell_value(cell) is None for cell in cells)


def _heads_a_pivot_table(top: list[str]) -> bool:
    """A word in the corner, and then ids in rising order."""
    corner, *ids = top
    if len(ids) < 3 or number(corner) is not None or not all(map(str.isdecimal, ids)):
        return False
    return all(int(first) < int(second) for first, second in pairwise(ids))


def _header_that_lists_the_rows(table: Table, is_promised: bool) -> Margins | None:
    """A row near the top that has the same names as the first column below it."""
    sample = table.sample
    for at in range(min(_MOST_TITLE_ROWS, len(sample) - 2)):
        top = sample[at].trimmed
        if at > 0 and not _may_be_title_above(sample[at - 1], top, table):
            break
        firsts = [row.cells[0] for row in sample[at + 1 :]]
        without_totals = firsts[:-1] if len(firsts) > 2 else firsts
        if not are_distinct(firsts) or same_names(without_totals, top) < 1:
            continue

        has_corner = not top[0] or not same_names(top[:1], firsts)
        if not has_corner and len(top) < len(sample[at + 1].cells):
            return Margins(at + 1, top, has_row_names=True)
        could_be_data = number(top[0]) is not None and are_numbers(filter(None, top))
        is_in_order = has_corner and len(top) > 3 and top[1 : len(firsts) + 1] == firsts
        if is_promised or not could_be_data or (is_in_order and not are_fractions(top)):
            return Margins(at + 1, top[1:] if has_corner else top, has_row_names=True)
    return None


def _may_be_title_above(row: Row, top: list[str], table: Table) -> bool:
    if len(row.filled) == 1:
        return True
    return len(row.filled) != table.used_width and set(row.filled).isdisjoint(top)


def _numbers_label_a_square(labels: list[str], rows: list[Row], first_column: int) -> bool:
    """They do if they count up, or if they are distinct and the block has an empty diagonal."""
    if counts_up(labels):
        return True
    diagonal = (row.cell(first_column + k) for k, row in enumerate(rows))
    has_empty_diagonal = len(labels) > 3 and not any(map(cell_value, diagonal))
    return has_empty_diagonal and are_distinct(labels) and not are_fractions(labels)


def _is_title(row: Row, table: Table) -> bool:
    is_short = len(row.filled) < max(table.used_width - 1, 2)
    return is_short and _has_words(row.filled[1:] or row.filled)


def plain_name(name: str) -> str:
    """A name without what R changes in a heading: 101 becomes X101, and Ann Lee becomes Ann.Lee."""
    return re.sub(r"^[xv](?=\d)", "", heading(name))


def same_names(down: list[str], across: list[str]) -> float:
    """The share of the names down the side that also stand across the top."""
    return share_among(map(plain_name, down), map(plain_name, across))


def find_totals(
    values: np.ndarray, down: list[str], across: list[str], square: bool
) -> tuple[bool, bool]:
    """Whether the last row holds totals, and whether the last column does.

    Two of three signs must agree: its label says so, it adds up, and a square has no room for it.
    """
    row_says_total = bool(down) and says_total(down[-1])
    column_says_total = bool(across) and says_total(across[-1])
    row_adds_up, column_adds_up = _adds_up(values), _adds_up(values.T)
    is_unlabelled = not (down or across)
    if row_adds_up and column_adds_up and (row_says_total or column_says_total or is_unlabelled):
        return True, True

    height, width = values.shape
    if not square:
        row_is_extra = column_is_extra = False
    elif same_names(down, across) > 0.5:
        row_is_extra = not same_names(down[-1:], across)
        column_is_extra = not same_names(across[-1:], down)
    else:
        row_is_extra, column_is_extra = height == width + 1, width == height + 1
    row_signs = row_says_total, row_adds_up, row_is_extra
    column_signs = column_says_total, column_adds_up, column_is_extra
    return row_signs.count(True) >= 2, column_signs.count(True) >= 2


def _adds_up(values: np.ndarray) -> bool:
    """Whether the last row is the sum of the rows above it. Its last cell may be left blank."""
    if len(values) < 3 or not (values[-1] > 1).any():
        return False
    last = np.nan_to_num(values[-1])
    is_sum = np.isclose(np.nansum(values[:-1], axis=0), last, rtol=0.01)
    return bool(is_sum[:-1].all() and (is_sum[-1] or not last[-1]))

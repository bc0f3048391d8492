"""The evidence for a block of numbers: an adjacency matrix, or an incidence matrix."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.formats.links import number
from apbema.formats.matrix import Grid, cell_value, read_adjacency, read_incidence, values_of
from apbema.formats.recognition.evidence import (
    Candidate,
    Fit,
    Hints,
    are_distinct,
    are_fractions,
    are_numbers,
    counts_up,
    share_among,
)
from apbema.formats.recognition.margins import find_labels, find_totals, plain_name, same_names
from apbema.formats.table import SAMPLE_ROWS, Row, Table
from apbema.network.links import Links


class _Block(NamedTuple):
    """The numbers of a table with their labels, and without any totals."""

    grid: Grid
    values: np.ndarray
    down: list[str]
    across: list[str]
    had_totals: bool

    @classmethod
    def of(cls, rows: Iterable[Row], table: Table, hints: Hints, square: bool) -> "_Block":
        first, header, named = find_labels(table, hints.header, bool(hints.two_mode))
        body, across = table.sample[first:], header or []
        widths = [len(row.trimmed) for row in body]
        if len(body) > 1:
            widths.append(table.used_width)
        first_column = 1 if named else 0
        width = len(across) or max(widths, default=0) - first_column
        values, firsts = values_of(islice(rows, first, None), first_column, width)
        down = firsts if named else []
        has_total_row, has_total_column = find_totals(values, down, across, square)
        if has_total_row:
            values = values[:-1]
        if has_total_column:
            values = values[:, :-1]
        height, width = values.shape
        down, across = down[:height], across[:width]
        grid = Grid(
            range(first, first + height), width, down or None, across or None, has_total_column
        )
        return cls(grid, values, down, across, has_total_row or has_total_column)

    @property
    def is_binary(self) -> bool:
        known = self.values[~np.isnan(self.values)]
        return bool(np.isin(known, (0, 1)).all() and known.any())

    @property
    def is_square(self) -> bool:
        height, width = self.values.shape
        return width == height or (self.grid.rows.stop == SAMPLE_ROWS and width > height)

    def is_numeric(self, table: Table) -> bool:
        """A few marks such as ? may stand among the numbers, but no names."""
        rows = table.sample[self.grid.rows.start :]
        cells = {
            cell for row in rows for cell in row.cells[bool(self.down) :] if cell != row.cells[0]
        }
        words = {cell for cell in cells if cell and number(cell) is None}
        if not (self.values.size and words.isdisjoint(self.down + self.across)):
            return False
        return (
            sum(cell_value(word) is None for word in words) < 3
            and np.isnan(self.values).mean() < 0.3
        )


def as_adjacency(table: Table, hints: Hints) -> Candidate:
    block = _Block.of(table.sample, table, hints, square=True)
    fit = _fit_of_adjacency(block, table) if block.is_numeric(table) else Fit.NO
    return Candidate(fit, lambda: _read(table, hints, square=True))


def _fit_of_adjacency(block: _Block, table: Table) -> Fit:
    values, n = block.values, block.values.shape[1]
    if same_names(block.down, block.across) > 0.5 and min(values.shape) > 1:
        return Fit.CLEAR
    if n < 3 or not block.is_square:
        return Fit.NO
    corner = values[:, : len(values)]
    hollow, symmetric = not np.nan_to_num(np.diag(corner)).any(), (corner == corner.T).all()
    if block.across and block.down:  # with other labels across than down
        if not (_automatic(block.across) or counts_up(block.down)):
            return Fit.POSSIBLE if hollow else Fit.NO
        return Fit.CLEAR if hollow or symmetric else Fit.LIKELY if n > 3 else Fit.NO
    if np.isnan(corner[np.eye(len(corner)) == 0]).any():
        return Fit.NO
    # A small square of whole numbers may as well be a few weighted links.
    no_links = n > 4 or are_fractions(cell for row in table.sample for cell in row.cells[:2])
    if block.is_binary or (no_links and (hollow or symmetric)):
        return Fit.CLEAR
    if n > 4 or (hollow and symmetric):
        return Fit.LIKELY
    return Fit.POSSIBLE if hollow or symmetric else Fit.NO


def as_incidence(table: Table, hints: Hints) -> Candidate:
    block = _Block.of(table.sample, table, hints, square=False)
    fit = _fit_of_incidence(block, hints) if block.is_numeric(table) else Fit.NO
    return Candidate(fit, lambda: _read(table, hints, square=False))


def _fit_of_incidence(block: _Block, hints: Hints) -> Fit:
    (height, width), down = block.values.shape, block.down
    if min(height, width) < 2 or not are_distinct(down) or same_names(down, block.across) > 0.5:
        return Fit.NO
    is_pivot_table = width > 2 and (are_numbers(block.across) or not block.values.all())
    if hints.two_mode and down and block.across and is_pivot_table:
        return Fit.CLEAR
    if block.is_binary:
        if width == 2 and (are_numbers(down) if down else height < 5):
            return Fit.POSSIBLE if down else Fit.NO  # or weighted links among a few numbers
        if down and block.across:
            return Fit.LIKELY if block.is_square else Fit.CLEAR
        return Fit.LIKELY if height > 2 or width > 3 else Fit.POSSIBLE
    # A matrix of counts has many zeros, which a list of links has not.
    if (block.values == 0).mean() <= 0.3 or np.isnan(block.values).any():
        return Fit.NO
    if down and block.across and not are_numbers(down):
        could_be_adjacency = block.is_square and not np.diag(block.values).any()
        return Fit.LIKELY if could_be_adjacency or width < 3 else Fit.CLEAR
    if down:
        return Fit.POSSIBLE
    return Fit.LIKELY if width > 5 and (block.values[:, :2] == 0).mean() > 0.3 else Fit.NO


def _automatic(across: list[str]) -> bool:
    return counts_up([plain_name(name) for name in across])


def _read(table: Table, hints: Hints, square: bool) -> Links:
    if hints.weighting.weight_column is not None:
        raise InputError("a matrix has no column for --weight-column to choose")
    block = _Block.of(table.rows(), table, hints, square)
    grid, notes = block.grid, []
    if not block.values.size:
        raise InputError("it holds no block of numbers")
    if square and block.down and block.across:
        spelt = {plain_name(name): name for name in block.down}
        spelt = spelt if len(spelt) == len(set(block.down)) else {}
        across = [spelt.get(plain_name(name), name) for name in block.across]
        grid = grid._replace(column_names=across)
        if block.is_square and share_among(block.down, across) <= 0.5:
            names = across if counts_up(block.down) and not _automatic(across) else block.down
            grid = grid._replace(row_names=names, column_names=names)
            notes.append("rows and columns have different labels, and were matched in order")
    links = (read_adjacency if square else read_incidence)(table, grid, hints)
    links.notes += notes

    above = table.sample[: grid.rows.start]
    if titles := above[:-1] if block.across else above:
        links.notes.append(f"skipped a title: {titles[0].shown}")
    if any(len(row.filled) >= max(table.width, 3) for row in titles):
        links.warnings.append("full rows were skipped as a title; for links, use --format edges")
    if block.had_totals:
        messages = links.notes if block.down or block.across else links.warnings
        messages.append("its totals were left out; if they are a node, give the matrix labels")
    top = above[-1].cells if block.across and hints.header is None else []
    if len(top) > grid.n_columns and are_numbers(top):
        links.warnings.append(
            "its first row and column were read as labels; if not, use --no-header"
        )
    return links

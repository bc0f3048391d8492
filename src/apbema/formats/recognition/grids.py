"""Reading a table as a block of numbers: an adjacency matrix, or an incidence matrix."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.formats.codes import MOST_CODES
from apbema.formats.links import number
from apbema.formats.matrix import Grid, cell_value, read_adjacency, read_incidence, values_of
from apbema.formats.recognition.evidence import (
    Candidate,
    Fit,
    Hints,
    are_distinct,
    are_fractions,
    are_nearly_distinct,
    are_numbers,
    counts_up,
    share_among,
)
from apbema.formats.recognition.margins import find_margins, find_totals, plain_name, same_names
from apbema.formats.table import SAMPLE_ROWS, Row, Table
from apbema.inputs.headings import says_total
from apbema.inputs.links import Links


class _Block(NamedTuple):
    """The numbers of a table with their labels, and without any totals."""

    grid: Grid
    values: np.ndarray
    down: list[str]
    """The rows' names, if any."""
    across: list[str]
    """The columns' names, if any."""
    had_totals: bool

    @classmethod
    def of(cls, rows: Iterable[Row], table: Table, hints: Hints, square: bool) -> "_Block":
        first, header, has_row_names = find_margins(
            table, hints.header, bool(hints.options.two_mode)
        )
        body, across = table.sample[first:], header or []
        widths = [len(row.trimmed) for row in body]
        if len(body) > 1:
            widths.append(table.used_width)
        first_column = 1 if has_row_names else 0
        width = len(across) or max(widths, default=0) - first_column
        values, firsts = values_of(
            islice(rows, first, None), first_column, width, hints.options.na_values
        )
        down = firsts if has_row_names else []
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
        return self.holds_only(0, 1)

    def holds_only(self, *codes: int) -> bool:
        known = self.values[~np.isnan(self.values)]
        return bool(np.isin(known, codes).all() and known.any())

    @property
    def is_square(self) -> bool:
        height, width = self.values.shape
        goes_on_below = self.grid.rows.stop == SAMPLE_ROWS
        return width == height or (goes_on_below and width > height)

    def is_numeric(self, table: Table) -> bool:
        """A few marks such as ? may stand among the numbers, but no names."""
        if not self.values.size:
            return False
        rows = table.sample[self.grid.rows.start :]
        first_column = 1 if self.down else 0
        # A row's own name may mark its place on the diagonal.
        cells = {cell for row in rows for cell in row.cells[first_column:] if cell != row.cells[0]}
        words = {cell for cell in cells if cell and number(cell) is None}
        if not words.isdisjoint(self.down + self.across):
            return False
        unknown_marks = [word for word in words if cell_value(word) is None]
        return len(unknown_marks) < 3 and np.isnan(self.values).mean() < 0.3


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
    square = values[:, : len(values)]  # the sample may end above the matrix's last row
    has_empty_diagonal = not np.nan_to_num(np.diag(square)).any()
    is_symmetric = bool((square == square.T).all())
    is_like_a_network = has_empty_diagonal or is_symmetric

    if block.across and block.down:  # with other names across than down
        if not (_are_automatic(block.across) or counts_up(block.down)):
            return Fit.POSSIBLE if has_empty_diagonal else Fit.NO
        if is_like_a_network:
            return Fit.CLEAR
        return Fit.LIKELY if n > 3 else Fit.NO

    off_diagonal = square[~np.eye(len(square), dtype=bool)]
    if np.isnan(off_diagonal).any():
        return Fit.NO
    # A small square of whole numbers may as well be a few weighted links.
    first_columns = (cell for row in table.sample for cell in row.cells[:2])
    may_be_links = n <= 4 and not are_fractions(first_columns)
    if block.is_binary or (is_like_a_network and not may_be_links):
        return Fit.CLEAR
    if n > 4 or (has_empty_diagonal and is_symmetric):
        return Fit.LIKELY
    return Fit.POSSIBLE if is_like_a_network else Fit.NO


def as_incidence(table: Table, hints: Hints) -> Candidate:
    block = _Block.of(table.sample, table, hints, square=False)
    fit = _fit_of_incidence(block, hints) if block.is_numeric(table) else Fit.NO
    return Candidate(fit, lambda: _read(table, hints, square=False))


def _fit_of_incidence(block: _Block, hints: Hints) -> Fit:
    (height, width), down = block.values.shape, block.down
    if min(height, width) < 2 or same_names(down, block.across) > 0.5:
        return Fit.NO
    if not (are_distinct(down) or (width > 2 and are_nearly_distinct(down))):
        return Fit.NO
    is_pivot_table = width > 2 and (are_numbers(block.across) or not block.values.all())
    if hints.options.two_mode and down and block.across and is_pivot_table:
        return Fit.CLEAR
    if block.is_binary or (width > 3 and block.holds_only(-1, 0, 1)):  # as votes are coded
        return _fit_of_binary_incidence(block)
    return max(_fit_of_counts(block), _fit_of_codes(block))


def _fit_of_codes(block: _Block) -> Fit:
    """Answers such as 1 and 2, or 1 to 5. As links, they would join a handful of nodes."""
    (height, width), codes = block.values.shape, np.unique(block.values)
    is_wide = width > 3 or (width == 3 and not are_numbers(block.down))
    if not is_wide or len(codes) > min(MOST_CODES, height / 2) or (codes % 1).any():
        return Fit.NO
    # Answers repeat. Two columns that never do are rather the links of a small network.
    if are_nearly_distinct([tuple(row) for row in block.values[:, :2].tolist()]):
        return Fit.NO
    return Fit.CLEAR if block.down and block.across and not block.is_square else Fit.LIKELY


def _fit_of_binary_incidence(block: _Block) -> Fit:
    height, width = block.values.shape
    if width == 2:  # which may be links among a few numbers
        if block.down and are_numbers(block.down):
            return Fit.POSSIBLE
        if not block.down and height < 5:
            return Fit.NO
    if block.down and block.across:
        return Fit.LIKELY if block.is_square else Fit.CLEAR
    return Fit.LIKELY if height > 2 or width > 3 else Fit.POSSIBLE


def _fit_of_counts(block: _Block) -> Fit:
    """A matrix of counts has many zeros, which a list of links has not."""
    is_zero, width = block.values == 0, block.values.shape[1]
    if is_zero.mean() <= 0.3 or np.isnan(block.values).any():
        return Fit.NO
    if block.down and block.across and not are_numbers(block.down):
        could_be_adjacency = block.is_square and not np.diag(block.values).any()
        return Fit.LIKELY if could_be_adjacency or width < 3 else Fit.CLEAR
    if block.down:
        return Fit.POSSIBLE
    return Fit.LIKELY if width > 5 and is_zero[:, :2].mean() > 0.3 else Fit.NO


def _are_automatic(names: list[str]) -> bool:
    """Such as V1, V2, V3 or 0, 1, 2."""
    return counts_up([plain_name(name) for name in names])


def _read(table: Table, hints: Hints, square: bool) -> Links:
    if hints.options.weight_column is not None:
        raise InputError("a matrix has no column for --weight-column to choose")
    block = _Block.of(table.rows(), table, hints, square)
    if not block.values.size:
        raise InputError("it holds no block of numbers")
    if square:
        grid, notes = _with_one_set_of_names(block)
        links = read_adjacency(table, grid, hints)
        links.notes += notes
    else:
        links = read_incidence(table, block.grid, hints)
    _note_margins(links, block, table, hints)
    return links


def _with_one_set_of_names(block: _Block) -> tuple[Grid, list[str]]:
    """The grid of an adjacency matrix, with its columns named as its rows are, and any note."""
    if not (block.down and block.across):
        return block.grid, []
    across = block.across
    as_in_rows = {plain_name(name): name for name in block.down}
    if len(as_in_rows) == len(set(block.down)):
        across = [as_in_rows.get(plain_name(name), name) for name in across]
    if not block.is_square or share_among(block.down, across) > 0.5:
        return block.grid._replace(column_names=across), []
    names = across if counts_up(block.down) and not _are_automatic(across) else block.down
    grid = block.grid._replace(row_names=names, column_names=names)
    return grid, ["rows and columns have different labels, and were matched in order"]


def _note_margins(links: Links, block: _Block, table: Table, hints: Hints) -> None:
    """Say what was left out around the numbers, with a warning if that may have been data."""
    above = table.sample[: block.grid.rows.start]
    titles = above[:-1] if block.across else above
    if titles:
        links.notes.append(f"skipped a title: {titles[0].shown}")
    if any(len(row.filled) >= max(table.width, 3) for row in titles):
        links.warnings.append("full rows were skipped as a title; for links, use --format edges")
    if block.had_totals:
        messages = links.notes if block.down or block.across else links.warnings
        messages.append("its totals were left out; if they are a node, give the matrix labels")
    last_on_one_margin = set(block.down[-1:]) ^ set(block.across[-1:])
    if totals := sorted(filter(says_total, last_on_one_margin)):
        links.warnings.append(f"{totals[0]!r} was read as a node; if it holds totals, delete it")
    if block.across and hints.header is None:
        header = above[-1].cells
        if len(header) > block.grid.n_columns and are_numbers(header):
            links.warnings.append(
                "its first row and column were read as labels; if not, use --no-header"
            )

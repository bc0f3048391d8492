"""Adjacency and incidence matrices in a table."""

from collections import Counter
from collections.abc import Iterable
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.formats.codes import warn_of_codes
from apbema.formats.links import number
from apbema.formats.recognition.evidence import Hints
from apbema.formats.table import Row, Table
from apbema.inputs.links import Links
from apbema.inputs.numbers import ANSWERS, is_listed, is_number, read_column
from apbema.inputs.weight_column import take_cells
from apbema.plurals import counted

MISSING = ("na", "nan", "n/a", "#n/a", "<na>", "null", "?")
_WORDS = {**ANSWERS, "x": 1, "-": 0, ".": 0, "": 0}


class Grid(NamedTuple):
    """Where a matrix lies in its table, without any totals."""

    rows: range
    """Positions among the table's rows."""
    n_columns: int
    row_names: list[str] | None
    """If there are any, they fill the first column."""
    column_names: list[str] | None
    has_total_column: bool = False


def cell_value(cell: str, na_values: tuple[str, ...] | None = None) -> float | None:
    word = cell.lower()
    if na_values and is_listed(cell, na_values):
        return 0
    if word in MISSING or word in _WORDS:
        return _WORDS.get(word, 0.0)
    if (value := number(cell)) is not None:
        return value
    return float(read_column(cell).values[0]) if is_number(cell) else None


def read_adjacency(table: Table, grid: Grid, hints: Hints) -> Links:
    names = grid.column_names or grid.row_names or [str(k + 1) for k in range(grid.n_columns)]
    _check_distinct(names, "columns")
    row_names = grid.row_names or names
    position = {name: k for k, name in enumerate(names)}
    links = Links(names, mirrored=True, weight_name="")
    entries = _Entries(links, hints)
    if not (grid.column_names or grid.row_names):
        links.notes.append("it has no labels, so its nodes count from 1")

    unread = dict(position)
    stated = set[bool]()  # the triangles that hold any value: whether each is the upper one
    for k, row in enumerate(islice(table.rows(), grid.rows.start, grid.rows.stop)):
        name = row_names[k] if k < len(row_names) else ""
        if name not in unread:
            cause = "is repeated" if name in position else "has no column"
            raise InputError(
                f"line {row.line}: the row {name or k + 1!r} {cause}; an adjacency matrix is "
                "square, with the same names across and down. Or use --format incidence"
            )
        i = unread.pop(name)
        for j, cell in enumerate(_cells(row, grid, len(names), triangle=(i, i + 1))):
            if cell and i != j and not entries.is_missing(cell):
                stated.add(i < j)
            is_mark = i == j and (cell.lower() == "x" or cell_value(cell) is None)
            if not is_mark:
                entries.add(i, j, row, cell, directed=True)
    entries.finish()
    if unread:
        raise InputError(
            f"the matrix has no row for {next(iter(unread))!r}; is it cut off? If the network "
            "is bipartite, use --format incidence"
        )

    arcs = set(zip(links.sources, links.targets, strict=True))
    links.directed = len(stated) == 2 and any((j, i) not in arcs for i, j in arcs)
    if len(stated) == 1:
        links.notes.append("only one triangle is filled in; if it holds arcs, use --directed")
    gaps = [(i, j) for i, j in entries.gaps if i != j and (i < j) in stated]
    _take_gaps(links, gaps, hints)
    if len(stated) == 1 and not hints.options.directed:  # the other triangle says nothing of them
        links.add_gaps([j for _, j in gaps], [i for i, _ in gaps], hints.options)
    return links


def read_incidence(table: Table, grid: Grid, hints: Hints) -> Links:
    """Rows and columns are the two sides, and a link runs from a row to a column."""
    sides = []
    for kind, names, size in (
        ("row", grid.row_names, len(grid.rows)),
        ("column", grid.column_names, grid.n_columns),
    ):
        sides.append(names or [f"{kind} {k + 1}" for k in range(size)])
        _check_distinct(sides[-1], f"{kind}s")
    down, across = sides
    links = Links.of_two_sides(down, across)
    entries = _Entries(links, hints)
    for i, row in enumerate(islice(table.rows(), grid.rows.start, grid.rows.stop)):
        for j, cell in enumerate(_cells(row, grid, len(across))):
            entries.add(i, len(down) + j, row, cell)
    entries.finish()
    warn_of_codes(links, across, entries.gaps, entries.has_zeros, hints.options)
    links.directed = None
    links.notes.append(f"its {counted(len(down), 'row')} and {len(across)} columns are all nodes")
    _take_gaps(links, entries.gaps, hints)
    return links


class _Entries:
    """Gathers a matrix's cells, so that their number format is decided for all of them at once."""

    def __init__(self, links: Links, hints: Hints) -> None:
        self._links, self._options, self._cells = links, hints.options, list[str]()
        self._keeps_zeros = hints.options.low_is_strong and hints.keep_zeros is not False
        self.gaps: list[tuple[int, int]] = []
        """The cells with a mark such as NA. Empty ones and dots count only if they are unknown."""

        self.has_zeros = False
        """Whether any cell says 0 or no. An empty one does not."""

    def is_missing(self, cell: str) -> bool:
        na_values = self._options.na_values
        return cell.lower() in MISSING or bool(na_values and is_listed(cell, na_values))

    def add(self, source: int, target: int, row: Row, cell: str, directed: bool = False) -> None:
        if cell == "0" and not (self._keeps_zeros or self._options.na_values):  # the commonest case
            self.has_zeros = True
            return
        if self.is_missing(cell) or (cell in ("", ".") and self._options.gaps_are_unknown):
            self.gaps.append((source, target))
            return
        value, is_written = cell_value(cell), is_number(cell)
        if value is None:
            raise InputError(
                f"line {row.line}: the entry {cell!r} is not a number, nor yes or no. If it means "
                f"missing, name it in --na-values; if {self._links.nodes[target]!r} is no node, "
                "name that in --drop-columns"
            )
        self.has_zeros |= value == 0 and cell not in ("", ".")
        if value or (is_written and self._keeps_zeros):
            self._links.add(source, target, directed=directed)
            self._cells.append(cell if is_written else "1")

    def finish(self) -> None:
        if self._cells:
            take_cells(self._links, "\n".join(self._cells), self._options)


def values_of(
    rows: Iterable[Row], first: int, width: int, na_values: tuple[str, ...] | None
) -> tuple[np.ndarray, list[str]]:
    """(rows, width) from column `first` on, with NaN for what is no entry, and each first cell."""
    firsts, values, value_of = [], [], cache(partial(cell_value, na_values=na_values))
    for row in rows:
        firsts.append(row.cells[0])
        padded = [*map(value_of, row.cells[first:]), *[0] * width]
        values.append(np.array(padded[:width], np.float32))
    return np.reshape(values, (len(values), width)), firsts


def _cells(row: Row, grid: Grid, width: int, triangle: tuple[int, ...] = ()) -> list[str]:
    """`triangle` has the lengths that the row may have if only a triangle is written."""
    cells = row.cells[1:] if grid.row_names else row.cells
    surplus = cells[width + 1 :] if grid.has_total_column else cells[width:]
    if any(surplus) or (len(cells) < width and len(cells) not in triangle):
        raise InputError(f"line {row.line} has {len(cells)} entries, not {width}")
    return cells[:width]


def _check_distinct(names: list[str], where: str) -> None:
    if "" in names:
        raise InputError(f"among the matrix's {where}, number {names.index('') + 1} has no name")
    if repeated := [name for name, uses in Counter(names).items() if uses > 1]:
        raise InputError(f"two {where} are named {repeated[0]!r}; rename or delete one")


def _take_gaps(links: Links, gaps: list[tuple[int, int]], hints: Hints) -> None:
    links.add_gaps([i for i, _ in gaps], [j for _, j in gaps], hints.options)
    links.note_absent_gaps(len(gaps), hints.options)

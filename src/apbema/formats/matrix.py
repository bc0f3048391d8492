"""Adjacency and incidence matrices in a table."""

from collections import Counter
from collections.abc import Iterable
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.formats.links import number
from apbema.formats.table import Row, Table
from apbema.network.links import Links, counted

MISSING = ("na", "nan", "n/a", "#n/a", "<na>", "null")
_WORDS = {"true": 1.0, "false": 0.0, "x": 1.0, "-": 0.0, ".": 0.0, "": 0.0}


class Grid(NamedTuple):
    """Where a matrix lies in its table, without any totals."""

    rows: range
    """Positions among the table's rows."""
    n_columns: int
    row_names: list[str] | None
    """If there are any, they fill the first column."""
    column_names: list[str] | None
    has_total_column: bool = False


def cell_value(cell: str) -> float | None:
    word = cell.lower()
    return 0.0 if word in MISSING else _WORDS.get(word, number(cell))


def read_adjacency(table: Table, grid: Grid) -> Links:
    names = grid.column_names or grid.row_names or [str(k + 1) for k in range(grid.n_columns)]
    _check_distinct(names, "columns")
    position = {name: k for k, name in enumerate(names)}
    links = Links(names, mirrored=True)
    if not (grid.column_names or grid.row_names):
        links.notes.append("it has no labels, so its nodes count from 1")

    unread, stated, missing = dict(position), Counter[bool](), Counter[bool]()
    for k, row in enumerate(islice(table.rows(), grid.rows.start, grid.rows.stop)):
        name = grid.row_names[k] if grid.row_names else "".join(names[k : k + 1])
        if name not in unread:
            cause = "is repeated" if name in position else "has no column"
            raise InputError(
                f"line {row.line}: the row {name or k + 1!r} {cause}; an adjacency matrix is "
                "square, with the same names across and down. Or use --format incidence"
            )
        i = unread.pop(name)
        for j, cell in enumerate(_cells(row, grid, len(names), triangle=(i, i + 1))):
            if cell and i != j:
                (missing if cell.lower() in MISSING else stated)[i < j] += 1
            is_mark = i == j and (cell.lower() == "x" or cell_value(cell) is None)
            if cell != "0" and not is_mark and (value := _entry(row, cell)):
                links.add(i, j, value, directed=True)
    if unread:
        raise InputError(
            f"the matrix has no row for {next(iter(unread))!r}; is it cut off? If its rows and "
            "columns are two kinds of node, use --format incidence"
        )

    arcs = set(zip(links.sources, links.targets, strict=True))
    links.directed = len(stated) == 2 and any((j, i) not in arcs for i, j in arcs)
    if len(stated) == 1:
        links.notes.append("only one triangle is filled in; if it holds arcs, use --directed")
    _doubt_missing(links, sum(missing[side] for side in stated))
    return links


def read_incidence(table: Table, grid: Grid) -> Links:
    """Rows and columns are two kinds of node, and a link runs from a row to a column."""
    sides = []
    for kind, names, size in (
        ("row", grid.row_names, len(grid.rows)),
        ("column", grid.column_names, grid.n_columns),
    ):
        sides.append(names or [f"{kind} {k + 1}" for k in range(size)])
        _check_distinct(sides[-1], f"{kind}s")
    down, across = sides
    if not set(down).isdisjoint(across):
        down, across = [f"row {name}" for name in down], [f"column {name}" for name in across]
    links, missing = Links(down + across), 0
    for i, row in enumerate(islice(table.rows(), grid.rows.start, grid.rows.stop)):
        for j, cell in enumerate(_cells(row, grid, len(across))):
            missing += cell.lower() in MISSING
            if cell != "0" and (value := _entry(row, cell)):
                links.add(i, len(down) + j, value)
    links.directed = None
    links.notes.append(f"its {counted(len(down), 'row')} and {len(across)} columns are all nodes")
    _doubt_missing(links, missing)
    return links


def values_of(rows: Iterable[Row], first: int, width: int) -> tuple[np.ndarray, list[str]]:
    """(rows, width) from column `first` on, with NaN for what is no entry, and each first cell."""
    firsts, values, value_of = [], [], cache(cell_value)
    for row in rows:
        firsts.append(row.cells[0])
        values.append(
            np.array([*map(value_of, row.cells[first:]), *[0] * width][:width], np.float32)
        )
    return np.reshape(values, (len(values), width)), firsts


def _cells(row: Row, grid: Grid, width: int, triangle: tuple[int, ...] = ()) -> list[str]:
    cells = row.cells[bool(grid.row_names) :]
    surplus = cells[width + grid.has_total_column :]
    if any(surplus) or (len(cells) < width and len(cells) not in triangle):
        raise InputError(f"line {row.line} has {len(cells)} entries, not {width}")
    return cells[:width]


def _entry(row: Row, cell: str) -> float:
    if (value := cell_value(cell)) is None:
        raise InputError(
            f"line {row.line}: the entry {cell!r} is not a number; write 0 for an unknown entry, "
            "and give it confidence 0"
        )
    return value


def _check_distinct(names: list[str], where: str) -> None:
    if "" in names:
        raise InputError(f"among the matrix's {where}, number {names.index('') + 1} has no name")
    if repeated := [name for name, uses in Counter(names).items() if uses > 1]:
        raise InputError(f"the matrix has two {where} named {repeated[0]!r}")


def _doubt_missing(links: Links, count: int) -> None:
    if count:
        links.doubts.append(
            f"{counted(count, 'missing value')} read as no link; if such pairs are unknown, give "
            "them the weight 0 with --confidence"
        )

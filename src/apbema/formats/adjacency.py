"""Adjacency matrices in a table, with or without labels."""

from collections import Counter
from itertools import islice
from typing import NamedTuple

from apbema.errors import InputError
from apbema.formats.reading import Reading, number
from apbema.formats.table import Row, Table, end_columns, title_note

_MAX_TITLE_ROWS = 10
_TRUTH = {"true": 1.0, "false": 0.0, "x": 1.0, "-": 0.0, ".": 0.0, "": 0.0}


class _Shape(NamedTuple):
    first_row: int
    names: list[str] | None
    row_labels: bool


def looks_like_matrix(table: Table) -> bool:
    if any(end_columns(row.cells) for row in table.sample[:_MAX_TITLE_ROWS]):
        return False
    # An edge list has few columns, and few zeros in them.
    cells = [cell for row in table.sample[:20] for cell in row.cells]
    if table.width > 5 and list(map(number, cells)).count(0) > 0.4 * len(cells):
        return True
    shape = _find_shape(table)
    body = table.sample[shape.first_row :]
    values = [_value(cell) for row in body[:20] for cell in row.cells[shape.row_labels :]]
    if not values or values.count(None) > len(values) / 3:
        return False
    n = len(shape.names or _trimmed(body[0].cells)[shape.row_labels :])
    if shape.names and shape.row_labels and all(row.cells[0] in shape.names for row in body):
        return True
    if None in values:
        return False
    if len(body) == n and (n > 4 or (n > 2 and set(values) <= {0, 1})):
        return True
    return n > 3 and len(body) > 1 and set(values) == {0, 1}


def read_adjacency(table: Table) -> Reading:
    first_row, names, row_labels = _find_shape(table)
    reading = Reading(mirrored=True, notes=list(table.notes))
    if first_row > bool(names):
        reading.notes.append(title_note(table.sample[0]))
    if names is None and row_labels:
        names = [row.cells[0] for row in islice(table.rows(), first_row, None)]
    elif names is None:
        names = [str(k + 1) for k in range(table.width)]
        reading.notes.append("an adjacency matrix without labels, so its nodes count from 1")
    if repeated := [name for name, uses in Counter(names).items() if uses > 1]:
        raise InputError(f"the matrix has two columns named {repeated[0]!r}")
    reading.nodes = names
    position = {name: k for k, name in enumerate(names)}

    unread, stated_sides = dict(position), set()
    for k, row in enumerate(islice(table.rows(), first_row, None)):
        name = row.cells[0] if row_labels else "".join(names[k : k + 1])
        if name not in unread:
            cause = "is repeated" if name in position else "has no column"
            raise InputError(
                f"line {row.line}: the row {name!r} {cause}; an adjacency matrix is square, with "
                "the same names across and down. For an edge list, use --format edges"
            )
        i, cells = unread.pop(name), row.cells[row_labels:]
        if any(cells[len(names) :]) or (len(cells) < len(names) and len(cells) not in (i, i + 1)):
            raise InputError(f"line {row.line} has {len(cells)} entries, not {len(names)}")
        for j, cell in enumerate(cells):
            if cell and i != j:
                stated_sides.add(i < j)
            if cell != "0" and (value := _entry(row, cell, on_diagonal=i == j)):
                reading.add(i, j, value, directed=True)
    if unread:
        raise InputError(f"the matrix has no row for {next(iter(unread))!r}; is it cut off?")

    arcs = set(zip(reading.sources, reading.targets, strict=True))
    reading.directed = len(stated_sides) == 2 and any((j, i) not in arcs for i, j in arcs)
    if len(stated_sides) == 1:
        reading.notes.append("only one triangle is filled in; if it holds arcs, use --directed")
    return reading


def _entry(row: Row, cell: str, on_diagonal: bool) -> float | None:
    value = _value(cell)
    if value is None and not on_diagonal:
        raise InputError(
            f"line {row.line}: the entry {cell!r} is not a number; write 0 for an unknown entry, "
            "and give it confidence 0"
        )
    return None if on_diagonal and cell.lower() == "x" else value


def _value(cell: str) -> float | None:
    return _TRUTH.get(cell.lower(), number(cell))


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((k + 1 for k, cell in enumerate(cells) if cell), default=0)]


def _find_shape(table: Table) -> _Shape:
    sample = table.sample
    # Best of all is a header that lists the names that begin the rows below it.
    for at, row in enumerate(sample[: min(_MAX_TITLE_ROWS, len(sample) - 2)]):
        cells, below = _trimmed(row.cells), [other.cells[0] for other in sample[at + 1 :]]
        if not set(below) <= set(cells):  # the header may be in another case
            as_below = {name.casefold(): name for name in below}
            cells = [as_below.get(cell.casefold(), cell) for cell in cells]
        if len(set(below)) == len(below) and set(below) <= set(cells):
            has_corner = cells[0] not in below
            few_numbers = number(cells[0]) is not None and len(cells) <= 3
            if not few_numbers or (not has_corner and len(cells) < table.width):
                return _Shape(at + 1, cells[has_corner:], True)
    at = 0
    while at < len(sample) - 1 and _is_title(sample[at], table):
        at += 1
    if len(sample) < at + 2:
        return _Shape(at, None, False)
    top, body = _trimmed(sample[at].cells), sample[at + 1 :]
    row_labels = not top[0] or all(number(row.cells[0]) is None for row in body)
    if not top[0] or any(_value(cell) is None for cell in top[1:]) or _counts(top):
        return _Shape(at + 1, top[row_labels and len(top) >= table.width :], row_labels)
    return _Shape(at, None, row_labels or _counts([row.cells[0] for row in sample[at:]]))


def _counts(cells: list[str]) -> bool:
    """Whether the cells run 0, 1, 2, … or 1, 2, 3, …, as automatic labels do."""
    return len(cells) > 2 and cells in ([str(k + one) for k in range(len(cells))] for one in (0, 1))


def _is_title(row: Row, table: Table) -> bool:
    filled = [cell for cell in row.cells if cell]
    return len(filled) < max(table.width - 1, 2) and any(
        _value(cell) is None for cell in filled[1:] or filled
    )

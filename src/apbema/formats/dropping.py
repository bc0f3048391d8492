"""A table without the columns that the user has named."""

from collections.abc import Iterator
from dataclasses import replace

from apbema.errors import InputError
from apbema.formats.table import Row, Table
from apbema.inputs.headings import heading

_MOST_TITLE_ROWS = 10


def without_columns(table: Table, unwanted: tuple[str, ...]) -> Table:
    """Each is a number from 1, or else a heading."""
    if not unwanted or not table.sample:
        return table
    top = table.sample[:_MOST_TITLE_ROWS]
    header = max(top, key=lambda row: _count_words(row, unwanted))
    if not _count_words(header, unwanted):
        header = next((row for row in top if len(row.filled) > 1), top[0])
    # R does not head its row names.
    corner = 1 if len(header.cells) == table.width - 1 else 0
    dropped = {_position(name, header, corner, table.width) for name in unwanted}
    if table.width - len(dropped) < 2:
        raise InputError("--drop-columns leaves fewer than two columns")

    def shortened(row: Row) -> Row:
        first = corner if row.line == header.line else 0
        return Row(row.line, [cell for k, cell in enumerate(row.cells, first) if k not in dropped])

    def rows() -> Iterator[Row]:
        return (row for row in map(shortened, table.rows()) if any(row.cells))

    note = f"left out the columns {', '.join(unwanted)}"
    return replace(table, rows=rows, text=None, notes=[*table.notes, note])


def _count_words(row: Row, names: tuple[str, ...]) -> int:
    headings = set(map(heading, row.cells))
    return sum(heading(name) in headings for name in names if not name.isdecimal())


def _position(name: str, header: Row, corner: int, width: int) -> int:
    if name.isdecimal() and 1 <= int(name) <= width:
        return int(name) - 1
    for normalised in str, heading:  # an exact match comes first
        if normalised(name) in (cells := list(map(normalised, header.cells))):
            return corner + cells.index(normalised(name))
    raise InputError(
        f"it has no column {name!r} to drop; give a heading, as in {header.shown}, or a number "
        f"from 1 to {width}"
    )

"""The layout of an edge list: where its links begin, and which columns hold what."""

import re
from typing import NamedTuple

from apbema.errors import InputError
from apbema.formats.reading import number
from apbema.formats.table import Row, Table, end_columns, heading, title_note

_WEIGHT_HEADINGS = ("confidence", "weight", "weights", "w", "value", "strength", "count")
_NOT_AN_END = re.compile(r"|id|edgeid|index|key|type|label|kind|year|date|time(stamp)?|unnamed0")
_MAX_TITLE_ROWS = 20


class Layout(NamedTuple):
    first_line: int
    source: int
    target: int
    weight: int | None
    direction: int | None
    """The column in which Gephi writes Directed or Undirected."""
    headed: bool


def find_layout(
    table: Table, header: bool | None, columns: tuple[str, str] | None, notes: list[str]
) -> Layout:
    sample = table.sample
    if not any(_filled(row) > 1 for row in sample):
        raise InputError("it holds no links: no row has two columns")
    at, names = _find_header(table, header, columns)
    body = sample[at:]
    if not body:
        raise InputError("it has a header but no links")
    if titles := sample[: at - bool(names and names is not table.commented_header)]:
        notes.append(title_note(titles[0]))
    if names and len(names) == table.width - 1 and _counts_rows(body):
        names = ["", *names]  # R leaves out the heading of its row numbers
        notes.append("the first column numbers the rows, and was skipped")

    headings = [heading(name) for name in names or []]
    weight = next((headings.index(name) for name in _WEIGHT_HEADINGS if name in headings), None)
    used = [k for k in range(table.width) if any(row.cells[k : k + 1] > [""] for row in body)]
    if columns:
        source, target = (_column(name, headings, table.width) for name in columns)
    elif not names:
        if len(widths := {_filled(row) for row in body} - {1}) > 2:
            raise InputError(
                f"its rows have from {min(widths)} to {max(widths)} columns. Give each link a row "
                "of its own, put quotes around names with spaces, or use --columns"
            )
        source, target = used[:2] if len(used) > 1 else (0, 1)
        if len(used) > 2 and all(_is_weight(row, used[2]) for row in body):
            weight = used[2]
        if rest := [str(k + 1) for k in used[2:] if k != weight]:
            notes.append(f"ignored column {', '.join(rest)}; to choose others, use --columns")
    elif ends := end_columns(names):
        source, target = ends
    else:
        source, target = _unnamed_ends(names, weight, body)
        notes.append(f"the links are in the columns {names[source]!r} and {names[target]!r}")
    if source == target:
        raise InputError("source and target must be two different columns")
    direction = headings.index("type") if "type" in headings else None
    weight = None if weight in (source, target) else weight
    return Layout(body[0].line, source, target, weight, direction, bool(names))


def _find_header(
    table: Table, header: bool | None, columns: tuple[str, str] | None
) -> tuple[int, list[str] | None]:
    """The position of the first link among the rows, and the headings if there are any."""
    sample = table.sample
    if header is not False:
        for at, row in enumerate(sample[:_MAX_TITLE_ROWS]):
            wanted = {heading(name) for name in columns or () if not name.isdecimal()}
            if end_columns(row.cells) or (wanted and wanted <= set(map(heading, row.cells))):
                return at + 1, row.cells
    at = 0
    while at < min(len(sample) - 1, _MAX_TITLE_ROWS) and _is_title(table, at):
        at += 1
    if header or (header is None and _is_header(sample[at], sample[at + 1 :])):
        return at + 1, sample[at].cells
    return at, table.commented_header


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _is_numeric(row: Row) -> bool:
    ends = [cell for cell in row.cells if cell][:2]
    return all(number(cell) is not None for cell in ends)


def _is_title(table: Table, at: int) -> bool:
    row, later = table.sample[at], table.sample[at + 1 :]
    if _filled(row) < 2:
        return True
    if _is_numeric(row):
        return False
    if _is_header(row, later):
        return table.delimiter == " " and len(row.cells) not in (table.width, table.width - 1)
    if len(later) > 2 and not _is_numeric(later[0]) and all(map(_is_numeric, later[1:])):
        return True
    return table.delimiter == " " and len(row.cells) > max(len(other.cells) for other in later)


def _is_header(row: Row, later: list[Row]) -> bool:
    """Whether a row with unfamiliar words is unlike the rows below it."""
    names = [cell for cell in row.cells if cell]
    below = {cell for other in later for cell in other.cells[:3]}
    if not later or len(names) < 2:
        return False
    if not row.cells[0] and all(other.cells[0] for other in later):
        return True  # pandas leaves its index without a heading
    if names == ["0", "1", "2"][: len(names)] and not any(map(_is_numeric, later)):
        return not below & {"0", "1"}
    if below & set(names[:2]) or _is_numeric(row):
        return False
    if len(later) > 1 and all(map(_is_numeric, later)):
        return True
    if any(number(name) is not None for name in names):
        return False
    for k in range(2, len(row.cells)):
        if row.cells[k] and all(
            number("".join(other.cells[k : k + 1])) is not None for other in later
        ):
            return True
    # Headings such as "node1, node2" or "Protein A, Protein B", unless the nodes are so named.
    twins = re.fullmatch(r"(\w+)1,\1[2]|(\w{2,})a,\2b", ",".join(map(heading, names[:2])))
    stem = twins and (twins[1] or twins[2])
    return bool(stem) and not any(re.fullmatch(rf"{stem}(\d+|\w)", heading(cell)) for cell in below)


def _counts_rows(body: list[Row]) -> bool:
    return len(body) > 2 and all(row.cells[0] == str(k) for k, row in enumerate(body, 1))


def _is_weight(row: Row, column: int) -> bool:
    cell = "".join(row.cells[column : column + 1])
    return cell in ("", "NA", "NaN", "nan") or number(cell) is not None


def _column(name: str, headings: list[str], width: int) -> int:
    if name.isdecimal() and 1 <= int(name) <= width:
        return int(name) - 1
    if heading(name) in headings:
        return headings.index(heading(name))
    known = f"one of {', '.join(headings)}, or " if headings else ""
    raise InputError(f"it has no column {name!r}; give {known}a number from 1 to {width}")


def _unnamed_ends(names: list[str], weight: int | None, body: list[Row]) -> tuple[int, int]:
    filled = [k for k, name in enumerate(names) if name and k != weight]
    likely = [k for k in filled if not _NOT_AN_END.fullmatch(heading(names[k]))]
    textual = [k for k in likely if not all(_is_weight(row, k) for row in body)]
    twins = [k for k in likely if heading(names[k])[:-1] == heading(names[likely[0]])[:-1]]
    for candidates in filled, likely, textual, twins:
        if len(candidates) == 2:
            return candidates[0], candidates[1]
    raise InputError(
        f"which of the columns {', '.join(filter(None, names))} hold the two ends of a link? "
        "Call them Source and Target, or use --columns"
    )

"""Where the links of an edge list begin: below any titles, and below its header if it has one."""

import re
from typing import NamedTuple

from apbema.formats.links import number
from apbema.formats.matrix import MISSING
from apbema.formats.recognition.columns import is_weight, twin_columns
from apbema.formats.recognition.evidence import Hints, are_numbers, share_among
from apbema.formats.table import Row, Table, column
from apbema.inputs.headings import endpoint_columns, heading
from apbema.inputs.numbers import ANSWERS

_MOST_TITLE_ROWS = 20


class Header(NamedTuple):
    first_link: int
    """Its position among the table's rows."""
    names: list[str] | None
    """The headings, or None if there are none."""


def find_header(table: Table, hints: Hints) -> Header:
    sample = table.sample
    named = hints.columns or (str(hints.options.weight_column or ""),)
    requested = {heading(name) for name in named if name and not name.isdecimal()}
    if hints.header is not False and (header := _familiar_header(table, requested)):
        return header

    at = _count_titles(table, hints)
    has_header = hints.header
    if has_header is None:
        has_header = _is_unfamiliar_header(sample[at], sample[at + 1 :])
    if has_header:
        return Header(at + 1, sample[at].cells)
    return Header(at, _header_in_a_comment(table, requested))


def names_endpoints(cells: list[str]) -> bool:
    """Whether these are headings such as source and target, or node1 and node2."""
    return bool(endpoint_columns(cells) or twin_columns(cells))


def _familiar_header(table: Table, requested: set[str]) -> Header | None:
    """The first row with the headings that the user gave, or with the likes of source, target."""
    for at, row in enumerate(table.sample[:_MOST_TITLE_ROWS]):
        if requested and requested <= set(map(heading, row.cells)):
            return Header(at + 1, row.cells)
        if endpoint_columns(row.cells) and not _is_among_links(table, at):
            return Header(at + 1, row.cells)
    return None


def _is_among_links(table: Table, at: int) -> bool:
    """Whether a row such as `from,to` links two words, since the rows above it are links too."""
    width = len(table.sample[at].cells)
    full_rows = [row for row in table.sample[:at] if len(row.cells) == width]
    above = [cell for row in full_rows if len(row.filled) > 1 for cell in row.filled[:2]]
    if not above:
        return False
    below = [cell for row in table.sample[at:] for cell in row.filled[:2]]
    repeats = len(above) - len(set(above))
    return share_among(above, below) >= 0.3 or repeats > 1


def _header_in_a_comment(table: Table, requested: set[str]) -> list[str] | None:
    """As in SNAP's files, whose last comment is `# FromNodeId ToNodeId`."""
    for comment in reversed(table.comments):
        text = comment.lstrip("#% \t")
        for cells in table.split(text), text.split():
            if len(cells) == table.width and (names_endpoints(cells) or requested):
                return cells
    return None


def _count_titles(table: Table, hints: Hints) -> int:
    most = min(len(table.sample) - 1, _MOST_TITLE_ROWS)
    for at in range(most):
        is_said_to_be_data = hints.header is False and len(table.sample[at].filled) == table.width
        if is_said_to_be_data or not _is_title(table, at):
            return at
    return most


def _is_title(table: Table, at: int) -> bool:
    row, below = table.sample[at], table.sample[at + 1 :]
    if len(row.filled) < 2:
        return True
    if _begins_with_numbers(row):
        return False
    # Where blanks part the cells, each word of a title becomes a cell.
    is_spaced = table.delimiter == " "
    if _is_unfamiliar_header(row, below):
        return is_spaced and len(row.cells) not in (table.width, table.width - 1)
    has_header_below = (
        len(below) > 2
        and not _begins_with_numbers(below[0])
        and all(map(_begins_with_numbers, below[1:]))
    )
    if has_header_below:
        return True
    return is_spaced and len(row.cells) > max(len(other.cells) for other in below)


def _is_unfamiliar_header(row: Row, below: list[Row]) -> bool:
    """Whether a row is unlike the rows below it."""
    names = row.filled
    if not below or len(names) < 2:
        return False
    nodes = {cell for other in below for cell in other.cells[:3]}
    are_words = all(number(name) is None for name in names)

    # pandas leaves its index without a heading, and heads unnamed columns 0, 1, 2.
    if not row.cells[0] and all(other.cells[0] for other in below):
        return True
    if names in (["0", "1"], ["0", "1", "2"]) and not any(map(_begins_with_numbers, below)):
        return nodes.isdisjoint({"0", "1"})

    if are_words and _has_word_above_numbers(row, below):
        return True
    if not nodes.isdisjoint(names[:2]) or _begins_with_numbers(row):
        return False
    if len(below) > 1 and all(map(_begins_with_numbers, below)):
        return True
    if not (are_words and twin_columns(names[:2])):
        return False
    # node1 and node2 are headings, unless the nodes below have names like node7.
    stem = heading(names[0])[:-1]
    return not any(re.fullmatch(rf"{stem}(\d+|\w)", heading(node)) for node in nodes)


def _has_word_above_numbers(row: Row, below: list[Row]) -> bool:
    """In a column after the first two, as in `ann,bob,strength` above `cy,dee,3`.

    Some of the numbers may be missing. Yes and no count as numbers, even among other words.
    """
    for k in range(2, len(row.cells)):
        cells = [cell for cell in column(below, k) if cell.lower() not in MISSING]
        are_answers = 2 * sum(cell.lower() in ANSWERS for cell in cells) > len(cells)
        are_weights = are_answers or are_numbers(cells)
        if not is_weight(row, k) and 2 * len(cells) > len(below) and are_weights:
            return True
    return False


def _begins_with_numbers(row: Row) -> bool:
    return are_numbers(row.filled[:2])

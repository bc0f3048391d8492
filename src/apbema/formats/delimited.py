"""Delimited text: finding the delimiter, and telling comments from rows."""

import csv
import re
from collections.abc import Container, Iterator
from itertools import islice, takewhile
from typing import Any

from apbema.errors import InputError
from apbema.formats.links import number
from apbema.formats.table import SAMPLE_ROWS, Row, Table
from apbema.inputs.headings import endpoint_columns

# In order of preference: a comma may be a decimal mark, or part of a name.
_DELIMITERS = "\t;,|"
_MARKERS = ("#", "%")
_PLAIN_COMMENT = re.compile(r"[#%](?:[\s#%=*-]|$)")
# NetworkX writes a link's attributes as a Python dict.
_ATTRIBUTES = re.compile(r"(?m)([ \t,;])\{(?:['\"][^{\n]*)?\}[ \t]*$")
_WEIGHT_ATTRIBUTE = re.compile(r"""['"]weight['"]: (?:np\.\w+\()?([-+.\de]+)""")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_QUOTED = re.compile(r'(?<![^\s;,|])"(?:[^"]|"")*"(?![^\s;,|])')
# Excel's way to state the delimiter, in a first line.
_EXCEL_HINT = re.compile(r'(?i)"?sep=(.)"?[,; ]*\n')
# A semicolon that ends a line, as in "ann bob;", and parts no cells.
_ENDS_WITH_SEMICOLON = re.compile(r"[^;\t ,]*[\t ,][^;]*;")
_BLOCK = 1 << 20


def delimited_table(text: str, names: Container[Any] = ()) -> Table:
    """A line that begins with one of the `names` is no comment."""
    if "{" in text:
        text = _ATTRIBUTES.sub(_weight_only, text)
    delimiter = ""
    if hint := _EXCEL_HINT.match(text):
        delimiter, text = hint[1], text[hint.end() - 1 :]
    head = list(islice(filter(None, map(str.strip, _lines(text))), 5 * SAMPLE_ROWS))
    body = [line for line in head if not _PLAIN_COMMENT.match(line)][:SAMPLE_ROWS]
    unmarked = [line for line in body if not line.startswith(_MARKERS)]
    if unmarked and all(map(_ENDS_WITH_SEMICOLON.fullmatch, unmarked)):
        return delimited_table(re.sub(r"(?m);[ \t]*$", "", text), names)
    delimiter = delimiter or _find_delimiter(unmarked if len(unmarked) > 1 else body)
    hashtags = _has_hashtags([_split(line, delimiter) for line in body])

    def is_comment(line: str) -> bool:
        """For a line that begins with # or %."""
        cells = _split(line, delimiter)
        if cells[0] in names:
            return False
        if hashtags and not _PLAIN_COMMENT.match(line):
            return line[0] == "%" or len(cells) < 2
        # In `#,source,target`, the mark heads a column of row numbers.
        is_header = line[1:2] in _DELIMITERS and endpoint_columns(cells[1:]) is not None
        return not is_header

    def kept_lines() -> Iterator[str]:
        for line in _lines(text):
            if line.lstrip(" ").startswith(_MARKERS) and is_comment(line.strip()):
                if not _PLAIN_COMMENT.match(line.strip()) and len(table.marked) < SAMPLE_ROWS:
                    table.marked[line.strip()] = None
                line = "\n"
            yield line

    table = Table(
        lambda: _rows(kept_lines(), delimiter),
        list(takewhile(lambda line: line.startswith(_MARKERS) and is_comment(line), head)),
        lambda line: _split(line, delimiter),
        text=text,
        delimiter=delimiter,
    )
    return table


def _weight_only(attributes: re.Match[str]) -> str:
    weight = _WEIGHT_ATTRIBUTE.search(attributes[0])
    return attributes[1] + (weight[1] if weight else "1")


def _lines(text: str) -> Iterator[str]:
    """Lines with their ends, a block at a time: a list of them all takes several times the text."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _BLOCK)
        stop = len(text) if stop < 0 else stop
        for line in text[start:stop].split("\n"):
            yield line + "\n"
        start = stop + 1


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)]


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return _words(line)
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"it is not a table: {error}") from None
    return [cell.strip() for cell in cells]


def _rows(lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for line, text in enumerate(lines, 1):
            if cells := _words(text):
                yield Row(line, cells)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 0
    try:
        for cells in reader:
            # The reader lets a quote that is never closed swallow all the lines below it.
            if reader.line_num > line + 1 and _swallowed_rows(cells, delimiter):
                raise InputError(f"line {line + 1}: a quote is not closed")
            cells = [cell.strip() for cell in cells]
            if any(cells):
                yield Row(line + 1, cells)
            line = reader.line_num
    except csv.Error as error:
        raise InputError(f"line {line + 1}: {error}; is a quote not closed?") from None


def _swallowed_rows(cells: list[str], delimiter: str) -> bool:
    last = cells[-1]
    return last.endswith("\n") and delimiter in last.partition("\n")[2]


def _find_delimiter(lines: list[str]) -> str:
    lines = [_QUOTED.sub(lambda cell: re.sub(r"[\t;,|]", "", cell[0]), line) for line in lines]
    for delimiter in _DELIMITERS:
        if any(endpoint_columns(_split(line, delimiter)) for line in lines[:20]):
            return delimiter
    # Numbers may be parted by a mix of tabs and spaces, and may hold decimal commas.
    numbers = [line for line in lines if all(_is_plain_number(word) for word in line.split())]
    spaced = [line for line in numbers if len(line.split()) > 1 and " " in line]
    if 2 * len(spaced) > len(lines):
        return " "
    lines_split = {
        delimiter: sum(len(_split(line, delimiter)) > 1 for line in lines)
        for delimiter in _DELIMITERS
    }
    most = max(lines_split.values())
    if not most or 2 * most < len(lines):
        return " "
    # The preferred delimiter may miss a few lines, such as a title.
    enough = min(0.8 * most, max(most - 1, 1))
    return next(delimiter for delimiter in _DELIMITERS if lines_split[delimiter] >= enough)


def _is_plain_number(word: str) -> bool:
    return word[0] != "," and word[-1] != "," and number(word) is not None


def _has_hashtags(rows: list[list[str]]) -> bool:
    """Whether # begins names here, as in "#python,#rust", and not comments."""
    if any(re.match(r"#\w", cell) for cells in rows for cell in cells[1:2]):
        return True
    marked = [cells for cells in rows if cells and cells[0].startswith("#")]
    unmarked = [cells for cells in rows if cells and not cells[0].startswith(_MARKERS)]
    if unmarked and all(number(cells[0]) is not None for cells in unmarked):
        return False
    return 2 * len(marked) > len(rows) and len({len(cells) for cells in marked}) == 1

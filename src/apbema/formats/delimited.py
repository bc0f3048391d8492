"""Delimited text: finding the delimiter, and telling comments from rows."""

import csv
import re
from collections.abc import Iterator
from itertools import islice, takewhile

import numpy as np

from apbema.errors import InputError
from apbema.formats.plain_text import cut_at_every
from apbema.inputs.headings import are_twins, endpoint_columns, heading
from apbema.inputs.input_options import InputOptions
from apbema.inputs.tables.cells import Table, Words, recoded
from apbema.inputs.tables.layouts import SPREADSHEET_ERROR

# In order of preference: a comma may be a decimal mark, or part of a name.
_DELIMITERS = "\t;,|"
_MARKERS = ("#", "%")
_PLAIN_COMMENT = re.compile(r"(?m)^ *[#%](?:[ \t#%=*-].*|$)")
# NetworkX writes a link's attributes as a Python dict, and a grid's nodes as tuples.
_ATTRIBUTES = re.compile(r"(?m)([ \t,;])\{(?:['\"][^{\n]*)?\}[ \t]*$")
_WEIGHT_ATTRIBUTE = re.compile(r"""['"]weight['"]: (?:np\.\w+\()?([-+.\de]+)""")
_TUPLE = re.compile(r'\([^()"\n]*\)')
_TWO_TUPLES = re.compile(rf"{_TUPLE.pattern}[ \t,;]{_TUPLE.pattern}")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_QUOTED = re.compile(r'(?<![^\s;,|])"(?:[^"]|"")*"(?![^\s;,|])')
_PLAIN_NUMBER = re.compile(r"[-+−]?\d+([.,]\d+)?([eE][-+]?\d+)?")
# Excel's way to state the delimiter, in a first line.
_EXCEL_HINT = re.compile(r'(?i)"?sep=(.)"?[,; ]*\n')
# A semicolon that ends a line, as in "ann bob;", and parts no cells.
_ENDS_WITH_SEMICOLON = re.compile(r"[^;\t ,]*[\t ,][^;]*;")
_SAMPLE_ROWS = 200
# From this size on, the quick path is the quicker one.
_LARGE = 1 << 14


def delimited_table(text: str, options: InputOptions) -> Table:
    if "{" in text:
        text = _ATTRIBUTES.sub(_weight_only, text)
    delimiter = ""
    if hint := _EXCEL_HINT.match(text):
        delimiter, text = hint[1], text[hint.end() - 1 :]
    head = list(islice(filter(None, map(str.strip, _lines(text))), 5 * _SAMPLE_ROWS))
    body = [line for line in head if not _PLAIN_COMMENT.match(line)][:_SAMPLE_ROWS]
    unmarked = [line for line in body if not line.startswith(_MARKERS)]
    if unmarked and all(map(_ENDS_WITH_SEMICOLON.fullmatch, unmarked)):
        return delimited_table(re.sub(r"(?m);[ \t]*$", "", text), options)
    if unmarked and _TWO_TUPLES.match(unmarked[0]) and all(map(_TUPLE.match, unmarked)):
        return delimited_table(_TUPLE.sub(r'"\g<0>"', text), options)
    delimiter = delimiter or _find_delimiter(unmarked if len(unmarked) > 1 else body)

    comments = list(takewhile(lambda line: line.startswith(_MARKERS), head))
    if unmarked and options.header is not False:
        text = _with_commented_header(
            text, comments, _split(unmarked[0], delimiter), delimiter, options
        )
    if "#" in text or "%" in text:
        text = _PLAIN_COMMENT.sub("", text)
        text = text if delimiter != " " else re.sub(r'(?m) # [^"\n]*$', "", text)
    table = _quick_table(text, delimiter) or Table.of_rows(_rows(text, delimiter))
    table.comments, table.is_spaced = comments, delimiter == " "
    return _without_comments(table)


def _weight_only(attributes: re.Match[str]) -> str:
    weight = _WEIGHT_ATTRIBUTE.search(attributes[0])
    return attributes[1] + (weight[1] if weight else "1")


def _with_commented_header(
    text: str, comments: list[str], first_row: list[str], delimiter: str, options: InputOptions
) -> str:
    """As in SNAP's files, whose last comment is `# FromNodeId ToNodeId`."""
    named = [*(options.columns or ()), str(options.weight_column or "")]
    wanted = {heading(name) for name in named if name and not name.isdecimal()}
    for comment in reversed(comments) if not endpoint_columns(first_row) else ():
        bare = comment.lstrip("#% \t")
        for cells in _split(bare, delimiter), bare.split():
            are_headings = len(cells) > 1 and (endpoint_columns(cells) or are_twins(*cells[:2]))
            are_wanted = wanted and wanted <= set(map(heading, cells))
            if (are_headings or are_wanted) and len(first_row) - len(cells) in (0, 1):
                return text.replace(comment, delimiter.join(cells), 1)
    return text


def _without_comments(table: Table) -> Table:
    """`#python,rust` is a link between hashtags, but was struck out if `python` is a node."""
    words = table.words
    marked = np.flatnonzero(words.begin_with("#%"))
    texts = words.texts(marked)
    marked = marked[[not SPREADSHEET_ERROR.fullmatch(x) and x not in ("#", "#N/A") for x in texts]]
    if not len(marked) or not (is_marked := np.isin(table.column(0).codes, marked)).any():
        return table
    rest, suspects = table.only(~is_marked), table.only(is_marked)
    is_whole = suspects.lengths >= max(min(table.usual_length, rest.lengths.min(initial=9)), 2)
    has_hashtags = np.isin(table.cells[table.places > 0], marked).any() or len(rest) < len(suspects)
    if not has_hashtags:
        known, uses = set(words.texts(words.distinct(rest.cells))), np.bincount(table.cells)
        for k, (line, row) in enumerate(suspects.rows()):
            is_struck_out = row[0][1:] in known or row[0][1:].isdecimal()
            may_be_prose = table.is_spaced or line < rest.lines[0]
            is_whole[k] &= not (is_struck_out or (may_be_prose and uses[suspects.row(k)].max() < 2))
    is_marked[is_marked] = ~is_whole
    if is_marked.any() and not is_marked[: is_marked.sum()].all():
        table.notes.append(f"{table.shown(int(np.flatnonzero(is_marked)[-1]))} is a comment")
    return table.only(~is_marked)


def _quick_table(text: str, delimiter: str) -> Table | None:
    if len(text) < _LARGE or not delimiter.isascii() or not (cut := cut_at_every(delimiter, text)):
        return None
    texts, whole, cells, lengths = cut
    tidy = list(map(str.strip, texts))
    if '"' in text:  # quotes around a whole cell do no harm
        tidy = re.sub(r'(?m)^" *([^"\n]*?) *"$', r"\1", "\n".join(tidy)).split("\n")
        if any('"' in word for word in tidy):
            return None
    if tidy == texts:
        return Table.of_cells(Words(texts, whole=whole), cells, lengths)
    words, codes = recoded([*tidy, *map(str, whole.tolist())])
    return Table.of_cells(Words(words), codes[cells], lengths)


def _lines(text: str) -> Iterator[str]:
    """Lines with their ends, one at a time: a list of them all takes several times the text."""
    return (line[0] + "\n" for line in re.finditer("(?m)^.*", text))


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


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    """One for each line."""
    if delimiter == " ":
        yield from map(_words, _lines(text))
        return
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    line = 0
    try:
        for cells in reader:
            yield cells
            if (further := reader.line_num - line - 1) > 0:
                # The reader lets a quote that is never closed swallow all the lines below it.
                if cells[-1].endswith("\n") and delimiter in cells[-1].partition("\n")[2]:
                    raise InputError(f"line {line + 1}: a quote is not closed")
                yield from [[]] * further
            line = reader.line_num
    except csv.Error as error:
        raise InputError(f"line {line + 1}: {error}; is a quote not closed?") from None


def _find_delimiter(lines: list[str]) -> str:
    lines = [_QUOTED.sub(lambda cell: re.sub(r"[\t;,|]", "", cell[0]), line) for line in lines]
    for delimiter in _DELIMITERS:
        if any(endpoint_columns(_split(line, delimiter)) for line in lines[:20]):
            return delimiter
    # Numbers may be parted by a mix of tabs and spaces, and may hold decimal commas.
    numbers = [line for line in lines if all(map(_PLAIN_NUMBER.fullmatch, line.split()))]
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
    if ";" not in lines[0] and all(re.fullmatch("[^;,\t]*,[^,\t]*", line) for line in lines):
        return ","  # a name, and a list of names
    # The preferred delimiter may miss a few lines, such as a title.
    enough = min(0.8 * most, max(most - 1, 1))
    return next(delimiter for delimiter in _DELIMITERS if lines_split[delimiter] >= enough)

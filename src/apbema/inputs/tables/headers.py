"""What stands above a table's data: titles, and a header."""

import re
from dataclasses import replace

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import are_twins, endpoint_columns, heading, names_nodes
from apbema.inputs.input_options import InputOptions
from apbema.inputs.questions import ask_now, question
from apbema.inputs.tables.cells import Holds, Kind, Table, column_called, counts_up

_MOST_TITLE_ROWS = 20
_SAMPLE_ROWS = 2000
_MOST_ROWS = 200_000
_MOST_COLUMNS = 12


def count_titles(table: Table, options: InputOptions) -> int:
    """The rows above the header, or above the data if there is none."""
    if table.has_header is not None:
        return 0
    most = min(len(table) - 1, _MOST_TITLE_ROWS)
    uses = np.bincount(table.between(0, _MOST_ROWS).cells)
    at = next((i for i in range(most) if not _is_title(table, i, uses, options)), most)
    for i in range(at + 1, most) if options.header is not False else ():
        if _is_familiar(table.texts(i), options) and not (uses[table.row(i)] > 1).all():
            firsts = np.concatenate([table.row(k)[:2] for k in range(at, i)])
            if (uses[firsts] > 1)[table.words.kinds[firsts] == Kind.TEXT].sum() > len(firsts) / 3:
                break  # as in a network of words, where `from,to` is a link
            if i - at > 2 and options.header is None:
                readings = {"they are titles": {"header": True}, "links": {"header": False}}
                ask_now(f"{i - at} rows stand above {table.shown(i)}.", readings)
            return i
    return at


def _is_title(table: Table, i: int, uses: np.ndarray, options: InputOptions) -> bool:
    row = np.trim_zeros(table.row(i), "b")
    kinds = table.words.kinds[row]
    if table.filled[i] == 1:
        return table.lengths[i] == 1 or (kinds.max() == Kind.TEXT and uses[row.max()] == 1)
    is_new = uses[row[kinds == Kind.TEXT]] == 1
    if kinds[0] != Kind.TEXT or not is_new[0] or is_new.mean() <= 0.5:
        return False
    below = table.between(i + 1, i + _SAMPLE_ROWS)
    width = min(below.usual_length, below.width)
    is_regular = (below.lengths == below.usual_length).mean() >= 0.75
    if len(row) < width - 1 and not (kinds[1:] == Kind.ANSWER).any():
        return is_regular and not _is_familiar(table.texts(i), options)
    if table.is_spaced and len(row) > below.lengths.max():  # each word of a title is a cell
        return is_regular and not _is_familiar(table.texts(i), options)
    are_words = table.words.kinds[below.column(0).codes] == Kind.TEXT
    stands_above_header = len(below) > 2 and are_words[0] and not are_words[1:].any()
    has_headings = (table.words.kinds[below.row(0)] == Kind.TEXT).sum() > 1
    return stands_above_header and has_headings and options.header is not False


def without_footnotes(table: Table) -> Table:
    """Sentences that stand alone in the last rows, and a row of dashes under the first."""
    if len(table) > 2 and re.fullmatch("-{2,}", "".join(table.texts(1))):
        table = table.only(np.arange(len(table)) != 1)
    stop, sentence = len(table), r"( \S+){3}|^\W{3,}$" + "|: " * (":" not in table.texts(0)[0])
    while stop > 1 and table.has_header is None and len(table) - stop < _MOST_TITLE_ROWS:
        text = " ".join(filter(None, table.texts(stop - 1)))
        is_sentence = table.filled[stop - 1] == 1 and re.search(sentence, text)
        if not is_sentence or (table.cells == table.row(stop - 1).max()).sum() > 1:
            break
        stop -= 1
    table.notes += [f"skipped a footnote: {table.shown(stop)}"] if stop < len(table) else []
    return table.between(0, stop)


def _is_familiar(cells: list[str], options: InputOptions) -> bool:
    """Whether a row has the headings that the user gave, or the likes of source and target."""
    named = [*(options.columns or ()), *(options.drop_columns or ()), options.weight_column or ""]
    wanted = {heading(str(name)) for name in named if name and not str(name).isdecimal()}
    return bool(endpoint_columns(cells)) or bool(wanted and wanted <= set(map(heading, cells)))


def below_header(table: Table) -> Table:
    """The first row becomes the headings. R leaves out that of its row names."""
    titles, below = table.texts(0), table.between(1)
    lacks_corner = len(below) and (below.lengths == len(titles) + 1).all() and titles[-1]
    if lacks_corner and below.column(0).variety == 1 and below.width > len(titles):
        titles = ["", *titles]
    return replace(below, titles=[*titles, *[""] * table.width][: table.width])


def without_columns(table: Table, unwanted: list[str]) -> Table:
    columns = below_header(table).between(0, 0).columns(table.width)
    dropped = [column_called(name, columns).position for name in unwanted]
    places = table.places.copy()
    places[: table.lengths[0]] += columns[0].title != table.texts(0)[0]
    table.notes.append(f"left out the columns {', '.join(unwanted)}")
    return table.without_cells(np.isin(places, dropped))


def rows_of_pairs(table: Table, options: InputOptions, questions: list[str]) -> Table:
    """A list without its header. If its first row may be a header or a link, that is a question."""
    if table.filled.max() < 2:
        raise InputError("it holds no links: no row has two columns")
    is_stated = options.header is not None or table.has_header is False
    is_headed = bool(options.header) if is_stated else _is_header(table, options)
    if is_headed is None:
        readings = {"it is a header": {"header": True}, "it is a link": {"header": False}}
        questions.append(question(f"{table.shown(0)} may be a header, or a link.", readings))
        is_headed = len(table) > 1
    body = without_repeats_of(table.row(0), below_header(table)) if is_headed else table
    if not len(body):
        raise InputError("it has a header but no links")
    return body


def _is_header(table: Table, options: InputOptions) -> bool | None:
    top, texts, words = table.row(0), table.texts(0), table.words
    below = without_repeats_of(top, table.between(1))
    ends = list(endpoint_columns(texts) or np.flatnonzero(top)[:2])
    recurs = np.isin(top, words.distinct(below.cells))
    are_names = recurs[ends]
    if (is_familiar := _is_familiar(texts, options)) or table.has_header:
        # read_csv takes the first link of a list for a header.
        is_suspect = not table.has_header or not (is_familiar or len("".join(texts)) == len(top))
        is_link = is_suspect and are_names.all() and not options.columns
        return None if is_link else True
    are_numbers = words.kinds[top[ends]] == Kind.NUMBER
    if not len(below):
        return False if are_numbers.any() else None

    columns = below.between(0, _MOST_ROWS).columns(min(len(top), _MOST_COLUMNS))
    is_word = (words.kinds[top] != Kind.NUMBER) & (top > 0) & ~recurs
    is_over_numbers = [c.holds not in (Holds.TEXT, Holds.NOTHING) for c in columns]
    is_over_text = [c.holds is Holds.TEXT for c in columns]
    if not top[0] and columns[0].codes.all():  # pandas leaves its index without a heading
        return True
    if are_numbers.all():
        if texts[:2] == ["0", "1"] and any(is_over_text[:2]) and not are_names.any():
            return True  # as pandas heads columns that have no names
        if len(below) < 3 or len(below) not in words.values[top[1:3]]:
            return False
        n_nodes = len(np.union1d(below.column(0).distinct, below.column(1).distinct))
        return None if n_nodes <= words.values[top[0]] <= 2 * n_nodes else False  # the sizes
    is_heading = [
        is_word[k] and is_over_numbers[k] and (k != 2 or words.kinds[top[k]] == Kind.TEXT)
        for k in range(len(columns))
    ]
    if sum(is_heading) > are_names.sum():
        return True
    if are_names.any() or are_numbers.any() or len(ends) < 2:
        return False
    return _is_unlike_the_names(table, ends)


def _is_unlike_the_names(table: Table, ends: list[int]) -> bool | None:
    """Of a first row of two words that occur nowhere else."""
    top, below = [table.texts(0)[k] for k in ends], table.between(1, _SAMPLE_ROWS)
    shapes = [set(map(_shape, table.words.texts(below.column(k).distinct))) for k in ends]
    are_alike = [_shape(word) in seen for word, seen in zip(top, shapes, strict=True)]
    are_codes = all(re.search(r"\d", word) for word in top)
    is_familiar = any(map(names_nodes, top)) or (len(top[0]) > 1 and are_twins(*top))
    if is_familiar or are_codes:
        return is_familiar and not (are_codes and all(are_alike))
    uses = np.bincount(table.cells)
    sources, targets = (uses[table.column(k).codes[1:]] for k in ends)
    are_many_alone = ((sources == 1) & (targets == 1)).mean() >= 0.2
    if len(below) >= 10 and not any(are_alike):
        return True if not are_many_alone or max(map(len, shapes)) < 4 else None
    return False if are_many_alone else None


def _shape(name: str) -> str:
    """
    >>> [_shape(name) for name in ("Ann", "ann lee", "P001", "gene_12")]
    ['Aa', 'a a', 'A0', 'gene_0']
    """
    if re.search(r"\d", name):
        return re.sub(r"[A-Z]+", "A", re.sub(r"\d+", "0", name))
    letters = "".join("A" if c.isupper() else "a" if c.isalpha() else c for c in name)
    return re.sub(r"(.)\1+", r"\1", letters)


def without_repeats_of(header: np.ndarray, body: Table) -> Table:
    """Files that were joined repeat their header."""
    rows = np.flatnonzero(body.column(0).codes == header[0])
    rows = rows[body.lengths[rows] == len(header)]
    is_kept = np.ones(len(body), bool)
    if len(rows):
        is_kept[rows] = (body.cells[body.starts[rows, None] + range(len(header))] != header).any(1)
    are_names = len(rows) and np.isin(header[header > 0][:2], body.only(is_kept).cells).all()
    return body if are_names else body.only(is_kept)


def heads_a_grid(table: Table) -> bool:
    """Whether the first row labels the columns of a matrix."""
    top, words = np.trim_zeros(table.row(0), "b"), table.words
    below = table.between(1, _SAMPLE_ROWS)
    if not len(below) or len(top) < 2:
        return False
    firsts = below.column(0)
    if (not top[0] and firsts.codes.all()) or (top[0] and not below_header(table).titles[0]):
        return True
    is_name = (below.places == 0) | (below.places == table.width - 1) & (len(top) > 3)
    is_new, kinds = ~np.isin(top[1:], below.cells[~is_name]), words.kinds[top[1:]]
    if (is_new & (kinds != Kind.NUMBER) & (top[1:] > 0)).mean() > 0.5:
        return True
    labels = words.values[top[1 + names_nodes(table.texts(0)[1]) :]]  # as under id,name,1,2
    if np.isnan(labels).any() or (labels % 1).any() or len(set(labels)) < len(labels):
        return False
    if words.kinds[top[0]] == Kind.TEXT and firsts.holds is not Holds.TEXT:
        return True
    if counts_up(labels) and np.array_equal(labels, firsts.values):
        return True
    are_unlike_entries = counts_up(labels) or (len(labels) > 2 and is_new.mean() >= 0.5)
    return bool(are_unlike_entries and (np.diff(labels) > 0).all() and len(table) != len(top))

"""Which column says whether a pair is linked, and how strongly. Graphs' attributes ask here too."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import (
    FOE,
    NOT_A_QUANTITY,
    ORDINAL,
    WEIGHT_HEADINGS,
    heading,
    is_id,
    suggests_distance,
)
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.questions import listing, question
from apbema.inputs.tables.cells import Column, Holds, Kind, count_pairs
from apbema.inputs.tables.entries import MOST_CODES, read_entries
from apbema.inputs.tables.frames import column_of

_SIGN_HEADING = re.compile("sign|valence|polarity|sentiment")
# Attributes of a link that are its structure or its look.
_NOT_A_MEASUREMENT = (
    *("source", "target", "directed", "start", "end", "x", "y"),
    *("networkxkey", "nxmultiedgekey", "r", "g", "b", "suid", "selected"),
)
# Fewer pairs than this may all be linked by chance.
_ENOUGH_PAIRS = 10


def take_ties(
    columns: list[Column], links: Links, options: InputOptions, place_of: Callable[[int], str]
) -> None:
    """Give the rows of a list their weights, from one of these columns."""
    has_two_sides = links.has_two_sides
    coverage = _coverage(links, has_two_sides)
    coverage *= coverage >= (0.5 if has_two_sides else 0.9)  # it stays only for a long table
    found = _chosen(columns, options) or _of_words(columns, coverage, has_two_sides, links, options)
    if not (column := _only_one(found or _of_numbers(columns, options), coverage, links, options)):
        return
    is_distance = suggests_distance(column.title)
    links.zeros_are_links = is_distance if options.keep_zeros is None else options.keep_zeros
    is_open = options.keep_zeros is options.weight_column is options.yes is None
    if is_open and not (coverage or is_distance or options.chooses_links) and _may_be_times(column):
        doubt = f"column {column.name} holds 0, as in {place_of((column.values == 0).argmax())}."
        readings = {
            "it is a time or a kind": {"keep_zeros": True},
            "0 means no link": {"keep_zeros": False},
        }
        links.questions.append(question(doubt, readings))
    links.weights = read_entries(column.codes, column.words, links, options, place_of, coverage)
    has_threshold = coverage and options.chooses_links and options.weights is None
    if has_threshold and len(links.sources) > count_pairs(links.sources, links.targets):
        links.warnings.append("the values of repeated pairs add up; --yes chooses among answers")


def take_attribute(
    links: Links,
    attributes: Sequence[Mapping[Any, Any]],
    options: InputOptions,
    standard: Sequence[str] = ("weight",),
) -> Any:
    """Give a graph's links their weights, from one of their attributes. Returns its key.

    Under a name that is `standard` in the format, 0 is no link, and a link without one weighs 1.
    """
    keys, wanted = list(dict.fromkeys(chain.from_iterable(attributes))), options.weight_column
    if wanted is None:
        keys = [key for key in keys if heading(str(key)) not in _NOT_A_MEASUREMENT]
    elif not (keys := [key for key in keys if heading(str(key)) == heading(str(wanted))][:1]):
        raise InputError(f"its links have no attribute {wanted!r} for the weights")
    values = ([x.get(key, 1 if key in standard else None) for x in attributes] for key in keys)
    columns = list(map(column_of, map(str, keys), range(len(keys)), values))
    found = _chosen(columns, options) or [c for c in columns if _holds_signs(c, options)]
    links.weights = np.empty(0)
    if not (column := _only_one(found or _of_numbers(columns, options), None, links, options)):
        return None
    links.zeros_are_links = not found and keys[column.position] not in standard
    links.weights = read_entries(column.codes, column.words, links, options, _link_number, 0.0)
    return keys[column.position]


def _link_number(at: int) -> str:
    return f"link {at + 1}"


def _chosen(columns: list[Column], options: InputOptions) -> list[Column]:
    """By the user. With `weight_column`, the caller hands over no other."""
    if options.weight_column is not None or not options.yes:
        return columns * (options.weight_column is not None)
    if not (found := [c for c in columns if c.words.among(c.distinct, options.yes).any()]):
        raise InputError(f"no column beside the links holds {listing(options.yes)}, as --yes says")
    return found


def _coverage(links: Links, has_two_sides: bool) -> float:
    """The share of the possible pairs that have a row."""
    n = len(links.nodes)
    left = int(np.count_nonzero(np.bincount(links.sources)))
    right = int(np.count_nonzero(np.bincount(links.targets)))
    possible = left * right if has_two_sides else n * (n - 1) // 2
    is_star = has_two_sides and min(left, right) < 2
    if is_star or possible < _ENOUGH_PAIRS or len(links.sources) < possible / 2:
        return 0.0
    low, high = np.sort([links.sources, links.targets], axis=0)
    return count_pairs(low[low < high], high[low < high]) / possible


def _of_words(
    columns: list[Column], coverage: float, has_two_sides: bool, links: Links, options: InputOptions
) -> list[Column]:
    """The columns that say which rows are links: by yes and no, or friend and foe."""
    found, has_weights = [], bool(_of_numbers(columns, options))
    for column in (column for column in columns if len(column.distinct) <= MOST_CODES):
        words, distinct = column.words, column.distinct
        is_answer = words.kinds[distinct] == Kind.ANSWER
        is_answer |= np.isin(words.values[distinct], (0, 1)) & (column.holds is Holds.TEXT)
        has_gaps = bool((words.kinds[column.codes] <= Kind.MISSING).any())
        says_yes, says_no = (words.values[distinct[is_answer]] == [[1], [0]]).any(axis=1)
        are_answers = says_yes and (says_no or (has_gaps and is_answer.all()))
        # If every pair has a row, some column must say which are links.
        is_varied = column.holds is Holds.TEXT and len(distinct) + has_gaps > 1
        decides = is_varied and coverage > 0.9 * has_gaps and not (has_weights or options.weights)
        is_of_items = coverage or (has_two_sides and not has_weights)
        if decides or _holds_signs(column, options) or (are_answers and is_of_items):
            found.append(column)
        elif are_answers and says_no and options.weights != "ignore":
            readings: dict[str, Any] = {
                "it says which rows are links": {"weight_column": column.name}
            }
            readings["every row is a link"] = options.adding("drop_columns", [column.name])
            doubt = f"the column {column.name} holds {listing(words.texts(distinct))}."
            links.questions.append(question(doubt, readings))
    return found


def _holds_signs(column: Column, options: InputOptions) -> bool:
    if options.weights == "ignore" or not 1 < len(column.distinct) <= MOST_CODES:
        return False
    values, texts = column.words.values[column.distinct], column.words.texts(column.distinct)
    are_units = -1 in values and np.isin(values, (-1, 0, 1)).all()
    is_headed_so = _SIGN_HEADING.fullmatch(heading(column.title))
    return bool(are_units or is_headed_so or {*texts} == {"+", "-"} or any(map(FOE.match, texts)))


def _of_numbers(columns: list[Column], options: InputOptions) -> list[Column]:
    """The column called weight, or else all that hold amounts, familiar ones first."""
    numeric = [
        column
        for column in columns
        if column.holds is not Holds.TEXT
        and (column.words.kinds[column.distinct] == Kind.NUMBER).any()
        and not (NOT_A_QUANTITY.fullmatch(heading(column.title)) or is_id(column.title))
    ]
    among = columns if options.chooses_links else numeric
    if named := [column for column in among if heading(column.title) in ("weight", "weights")]:
        return named[:1]
    if len(numeric) > 1:
        numeric = [column for column in numeric if not np.nanmin(column.values) > 1e8]  # Unix time
    return sorted(numeric, key=lambda column: heading(column.title) not in WEIGHT_HEADINGS)


def _only_one(
    found: list[Column], coverage: float | None, links: Links, options: InputOptions
) -> Column | None:
    """Among several, we ask wherever the choice changes the links. A graph has no `coverage`."""
    noun = "attribute" if coverage is None else "column"
    if len(found) > 1:
        doubt = f"which of the {noun}s {listing(c.name for c in found)} holds the links' weights?"
        readings = {f"{column.name} does": {"weight_column": column.name} for column in found[:6]}
        is_first = heading(found[0].title) in WEIGHT_HEADINGS or not found[0].title
        has_empty_row = not is_first and np.all([~(c.values > 0) for c in found], axis=0).any()
        has_foes = any((column.values < 0).any() for column in found[is_first:])
        matters = coverage is not None and (coverage or has_empty_row or has_foes)
        if options.yes or (matters and options.weights != "ignore"):
            links.questions.append(question(doubt, readings | {"none": {"weights": "ignore"}}))
            return None
        links.weight_doubts.append(question(doubt, readings))
        found = found[:is_first]
    if not found:
        return None
    links.weight_name = found[0].title or found[0].name
    links.notes.append(f"the weights are in the {noun} {links.weight_name!r}")
    return found[0]


def _may_be_times(column: Column) -> bool:
    """A list that leaves out most pairs has little reason to give some the weight 0."""
    if heading(column.title) in WEIGHT_HEADINGS or 0 not in column.words.values[column.distinct]:
        return False
    rises = len(column.codes) > 5 and bool((np.diff(column.values) >= 0).all())
    is_ordinal = bool(ORDINAL.fullmatch(heading(column.title)))
    return rises or is_ordinal or (not column.title and column.holds is not Holds.ANSWERS)

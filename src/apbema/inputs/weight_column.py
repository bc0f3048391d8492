"""Which column or attribute holds the weights. Files, graphs and DataFrames all ask here.

The rule: say which one was used. If that was a real choice, warn or ask. If the one that was asked
for is not there, refuse.
"""

from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from itertools import chain, islice
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import NOT_A_QUANTITY, WEIGHT_HEADINGS, heading
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.numbers import ANSWERS, MISSING, is_listed, is_number, read_column

_OPTION = "--weight-column (weight_column=)"
_SAMPLE = 200
# Attributes of a link that are its structure or its look.
_NOT_A_MEASUREMENT = (
    *("source", "target", "directed", "start", "end"),
    *("networkxkey", "nxmultiedgekey", "r", "g", "b", "suid", "selected"),
)


class Column(NamedTuple):
    title: str
    """Its heading. A column without one has its number, from 1."""
    sample: Sequence[Any]
    """Some of its cells."""


def choose_column(
    columns: Mapping[Any, Column], options: InputOptions, links: Links, noun: str = "column"
) -> Any:
    """The key of the weights among these columns, or None. What was assumed goes into `links`."""
    if options.weight_column is not None:
        key = _named(columns, options.weight_column, noun)
    else:
        key = _likeliest(columns, options, links, noun)
    if key is not None:
        links.weight_name = columns[key].title
        links.notes.append(f"the weights are in the {noun} {_shown(links.weight_name)}")
    return key


def _named(columns: Mapping[Any, Column], wanted: Hashable, noun: str) -> Any:
    for normalised in str, heading:  # an exact match comes first
        for key, column in columns.items():
            if normalised(column.title) == normalised(str(wanted)):
                return key
    others = f"there are {_listing(columns.values())}" if columns else "there is no other"
    raise InputError(f"its links have no {noun} {wanted!r} for the weights; {others}")


def _likeliest(
    columns: Mapping[Any, Column], options: InputOptions, links: Links, noun: str
) -> Any:
    names = {key: heading(column.title) for key, column in columns.items()}
    for key, name in names.items():
        if name in ("weight", "weights"):
            return key
    numeric = [
        key
        for key, name in names.items()
        if not NOT_A_QUANTITY.fullmatch(name) and _are_numbers(columns[key].sample)
    ]
    familiar = [key for word in WEIGHT_HEADINGS for key in names if names[key] == word]
    candidates = familiar
    if numeric:  # those with familiar headings first
        candidates = [key for key in familiar if key in numeric]
        candidates += [key for key in numeric if key not in familiar]
    if len(candidates) < 2:
        return next(iter(candidates), None)

    question = f"which of the {noun}s {_listing(columns[key] for key in candidates)} is the weight?"
    first = candidates[0]
    if first in familiar or columns[first].title.isdecimal():
        taken = _shown(columns[first].title)
        links.weight_warnings.append(f"{question} {taken} was taken; choose with {_OPTION}")
        return first
    if options.chooses_links:
        raise InputError(f"{question} Use {_OPTION}")
    links.weight_warnings.append(f"{question} None was taken; read it again with {_OPTION}")
    return None


def take_cells(links: Links, text: str, options: InputOptions) -> None:
    """Give the links their weights, from text with a line for each."""
    links.weights, note, warning = read_column(text, options.decimal)
    if note:
        links.notes.append(note)
    if warning:
        links.weight_warnings.append(warning)
    if options.na_values or np.isnan(links.weights).any():
        _take_words(links, text.split("\n"), options)


def _take_words(links: Links, cells: list[str], options: InputOptions) -> None:
    """Yes is 1, and no is 0. Any other word is refused in a column that the user chose."""
    meanings: dict[str, float] = {}
    for cell in dict.fromkeys(cells):
        word = cell.strip().lower()
        if word in MISSING or is_listed(word, options.na_values or ()):
            meanings[cell] = np.nan
        elif word in ANSWERS:
            meanings[cell] = ANSWERS[word]
        elif not (options.weight_column is None or options.gaps_are_unknown or is_number(word)):
            raise InputError(
                f"{cell!r} in {links.weight_name!r} is neither a number, nor true or false, yes or "
                "no, y or n; write one of those, or name it in --na-values if it means missing"
            )
    for k, cell in enumerate(cells):
        if cell in meanings:
            links.weights[k] = meanings[cell]


def take_values(links: Links, values: Sequence[Any], options: InputOptions) -> None:
    """Give the links their weights, from numbers or from text that spells them."""
    if all(isinstance(value, Real | np.bool_) or value is None for value in values):
        links.weights = np.array(values, float)
        return
    take_cells(links, "\n".join(map(_as_cell, values)), options)
    for k, value in enumerate(values):
        if isinstance(value, Real | np.bool_):
            links.weights[k] = value


def take_attribute(
    links: Links,
    attributes: Sequence[Mapping[Any, Any]],
    options: InputOptions,
    standard: Container[str] = ("weight",),
) -> Any:
    """Give the links their weights, from one of their attributes. Returns its key.

    A weight of 0 removes a link only under a name that is `standard` in the format.
    """
    columns = {}
    for key in dict.fromkeys(chain.from_iterable(attributes)):
        if heading(str(key)) not in _NOT_A_MEASUREMENT or key == options.weight_column:
            given = (each[key] for each in attributes if each.get(key) is not None)
            columns[key] = Column(str(key), list(islice(given, _SAMPLE)))
    key = choose_column(columns, options, links, "attribute")
    if key is None:
        links.weights = np.empty(0)
        return None
    # By convention, a link that lacks the format's standard weight attribute weighs 1.
    default = 1 if key in standard else None
    take_values(links, [each.get(key, default) for each in attributes], options)
    links.zeros_are_links = key not in standard and options.weight_column is None
    return key


def _as_cell(value: Any) -> str:
    return "" if isinstance(value, Real | np.bool_) else " ".join(str(value).split())


def _are_numbers(sample: Sequence[Any]) -> bool:
    cells = [str(cell) for cell in sample]
    given = [cell for cell in cells if cell.lower() not in MISSING]
    return bool(given) and all(map(is_number, given))


def _shown(title: str) -> str:
    return title if title.isdecimal() else repr(title)


def _listing(columns: Iterable[Column]) -> str:
    return ", ".join(_shown(column.title) for column in columns)

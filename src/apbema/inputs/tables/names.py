"""From the cells that name nodes to the nodes: which cells name none, and which the same."""

import unicodedata
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.questions import listing, question
from apbema.inputs.tables.cells import Kind, Words, as_whole_numbers


def number_nodes(
    cells: np.ndarray,
    words: Words,
    links: Links,
    options: InputOptions,
    place_of: Callable[[int], str],
) -> np.ndarray:
    """Set the nodes, by number or as they first appear. Returns each cell's node, or −1."""
    flat = cells.ravel()
    used = words.distinct(flat)
    used = used[~words.among(used, options.na_values)]
    are_numbers = (words.kinds[used] == Kind.NUMBER).all()
    if are_numbers:
        used = used[np.argsort(words.values[used], kind="stable")]
    else:
        first = np.full(len(words.items), len(flat), np.int32)
        np.minimum.at(first, flat, np.arange(len(flat), dtype=np.int32))
        used = used[np.argsort(first[used], kind="stable")]
    links.keeps_order = bool(are_numbers)

    if len(suspects := words.no_names(used)) and "" not in (options.na_values or ()):
        found = words.texts(suspects)
        readings = {
            "it means that nobody was named": options.adding("na_values", found),
            "it is a name": options.adding("na_values", [""]),
        }
        place = place_of(int((flat == suspects[0]).argmax()))
        links.questions.append(question(f"{listing(found)} is a link's end in {place}.", readings))

    texts = words.texts(used)
    keys = as_whole_numbers(texts)
    names = keys if words.are_text else _as_given(words, used, texts, keys)
    keys = evened_case(keys, options.case, links.questions, "node")
    position = np.full(len(words.items), -1, np.int32)
    if keys is texts and words.are_text:
        links.nodes, position[used] = names, np.arange(len(used))
    else:
        node_of: dict[str, int] = {}
        position[used] = [node_of.setdefault(key, len(node_of)) for key in keys]
        links.nodes = [names[k] for k in np.unique(position[used], return_index=True)[1].tolist()]
    return position[cells]


def _as_given(words: Words, used: np.ndarray, texts: list[str], keys: list[str]) -> list[Hashable]:
    """A DataFrame's names keep their types."""
    given: list[Any] = [words.items[code] for code in used.tolist()]
    return [x if text == key else key for x, text, key in zip(given, texts, keys, strict=True)]


def evened_case(names: list[str], case: str | None, questions: list[str], noun: str) -> list[str]:
    """Names that look alike get their first spelling, if that is what the user says."""
    text = "\n".join(names) + "\n"
    is_plain = text.isascii() and ".\n" not in text
    if case == "match" or (is_plain and text in (text.lower(), text.upper())):
        return names
    keys = list(map(str.lower if is_plain else caseless, names))
    if len(set(keys)) == len(set(names)):
        return names
    spelling: dict[str, str] = {}
    evened = list(map(spelling.setdefault, keys, names))
    if case is None:
        twins = next(pair for pair in zip(evened, names, strict=True) if pair[0] != pair[1])
        readings = {f"they are one {noun}": {"case": "ignore"}, "they are two": {"case": "match"}}
        questions.append(question(f"{listing(twins)} differ only in how they are typed.", readings))
    return evened


def caseless(name: str) -> str:
    """Also without a full stop at its end, and with full-width letters made plain."""
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")

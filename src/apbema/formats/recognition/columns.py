"""Which columns of an edge list hold a link's endpoints, and which its weight."""

import re
from collections.abc import Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from apbema.errors import InputError
from apbema.formats.recognition.evidence import (
    Hints,
    are_fractions,
    are_numbers,
    counts_up,
    overlap,
)
from apbema.formats.table import Row, column
from apbema.network.headings import NOT_A_QUANTITY, WEIGHT_HEADINGS, heading, id_columns
from apbema.network.links import Links
from apbema.network.numbers import is_number
from apbema.network.weight_column import Column

Pair = tuple[int, int]

_MOST_COLUMNS = 10
# Fewer repeats of a name than this could agree on an attribute by chance.
_LEAST_REPEATS = 4


class Described(NamedTuple):
    endpoints: Pair | None
    attributes: set[int]
    """The columns that describe the endpoints."""


def described_pair(body: list[Row], width: int) -> Described:
    """Two columns whose every name fixes a value in two others, and all such other columns.

    In `id1 id2 class1 class2`, each id always comes with the same class. So the ids are the
    endpoints of the links, and the classes describe them.
    """
    rows = [row.cells for row in body if len(row.cells) >= width]
    cells = {k: [row[k] for row in rows] for k in range(min(width, _MOST_COLUMNS))}
    best, most, attributes = None, 0, set[int]()
    for a, b in combinations(cells, 2):
        names = cells[a] + cells[b]
        count = len(set(names))
        if len(names) - count < _LEAST_REPEATS or set(cells[a]).isdisjoint(cells[b]):
            continue
        if are_fractions(names):
            continue
        for c, d in permutations(cells.keys() - {a, b}, 2):
            values = cells[c] + cells[d]
            if 1 < len(set(values)) < count == len(set(zip(names, values, strict=True))):
                attributes |= {c, d}
                if count > most:
                    best, most = (a, b), count
    return Described(best, attributes)


def endpoints_by_heading(
    names: list[str], body: list[Row], described: Pair | None, links: Links
) -> Pair:
    """Under headings other than the likes of source and target."""
    filled = [k for k, name in enumerate(names) if name and heading(name) not in WEIGHT_HEADINGS]
    if len(filled) < 2:  # as under the headings v and w
        filled = [k for k, name in enumerate(names) if name]
    likely = [k for k in filled if not NOT_A_QUANTITY.fullmatch(heading(names[k]))]
    textual = [k for k in likely if not all(is_weight(row, k) for row in body)]
    alike = [k for k in likely if heading(names[k])[:-1] == heading(names[likely[0]])[:-1]]
    choices = filled, likely, described, textual, alike, twins(names), id_columns(names)
    endpoints = next(((each[0], each[1]) for each in choices if each and len(each) == 2), None)
    if not endpoints:
        raise InputError(
            f"which of the columns {', '.join(filter(None, names))} hold a link's endpoints? "
            "Call them Source and Target, or use --columns"
        )
    source, target = (names[k] for k in endpoints)
    links.notes.append(f"the links are in the columns {source!r} and {target!r}")
    found = {cell for k in endpoints for cell in column(body, k)}
    for a, b in combinations((k for k in likely[:_MOST_COLUMNS] if k not in endpoints), 2):
        first, second = column(body, a), column(body, b)
        is_richer = len({*first, *second}) > len(found) and not are_fractions(first + second)
        if is_richer and overlap(first, second) >= 0.3 and _are_alike(names[a], names[b]):
            links.warnings.append(
                f"the links were read from {source!r} and {target!r}, but "
                f"{names[a]!r} and {names[b]!r} could hold them too; choose with --columns"
            )
            break
    return endpoints


def _are_alike(first: str, second: str) -> bool:
    """Whether two headings differ in one letter or one word, as id1 and id2 do."""
    letters = [heading(first), heading(second)]
    words = [re.split(r"[\W_]+", name.lower()) for name in (first, second)]
    return any(
        len(a) == len(b) and sum(map(str.__ne__, a, b)) == 1 and (len(a) > 1 or isinstance(a, str))
        for a, b in (letters, words)
    )


def other_columns(
    names: list[str] | None, body: list[Row], width: int, endpoints: Pair, attributes: set[int]
) -> dict[int, Column]:
    """Those that may hold the weights. Without headings, only those after the endpoints may."""
    titles = [*(names or []), *(str(k + 1) for k in range(len(names or []), width))]
    of_nodes = {k for k in attributes if heading(titles[k]) not in WEIGHT_HEADINGS}
    others = {
        k: Column(titles[k], column(body, k))
        for k in range(0 if names else max(endpoints), len(titles))
        if k not in endpoints and k not in of_nodes
    }
    if names or len(others) < 2:
        return others
    return {k: each for k, each in others.items() if not _are_timestamps(each.sample)}


def _are_timestamps(cells: Sequence[str]) -> bool:
    return all(cell.isdecimal() and len(cell) in (9, 10, 13) for cell in cells)


def endpoints_by_content(
    body: list[Row], width: int, found: Described, hints: Hints, links: Links
) -> Pair:
    """Source and target in a table without headings: by default its first two columns."""
    if len(widths := {len(row.filled) for row in body} - {1}) > 2:
        raise InputError(
            f"its rows have from {min(widths)} to {max(widths)} columns. Give each link a row "
            "of its own, put quotes around names with spaces, or use --columns"
        )
    described, attributes = found
    used = [k for k in range(width) if column(body, k) and k not in attributes]
    used = used if len(used) > 1 else [0, 1]
    cells = {k: column(body, k) for k in used}
    endpoints = used[0], used[1]
    pairs = [
        (a, b) for a in used[:6] for b in used[:6] if a < b and len(set(cells[a] + cells[b])) > 2
    ]
    pairs = [pair for pair in pairs if not any(are_fractions(cells[k]) for k in pair)]
    a, b = max(pairs, key=lambda p: overlap(cells[p[0]], cells[p[1]]), default=endpoints)
    indexed = counts_up(cells[used[0]]) and used[1:3] == [a, b]
    apart = overlap(*(cells[k] for k in endpoints)) == 0
    rival = (a, b) != endpoints and overlap(cells[a], cells[b]) >= 0.3
    if described:
        endpoints = described
    elif rival and apart and not are_numbers(cells[a] + cells[b]):
        if not (indexed or hints.format):
            links.warnings.append(
                f"columns {a + 1} and {b + 1} share names, and were read as the links; if those "
                f"are in the first two, use --columns {endpoints[0] + 1} {endpoints[1] + 1}"
            )
        endpoints = a, b
    elif len(used) > 2 and len(body) > 2 and not hints.format:
        # Numbers overlap by chance, as users and their ratings do, so this earns only a warning.
        first, second, third = (cells[k] for k in used[:3])
        later = overlap(second, third) >= 0.3 and not are_fractions(third)
        if later and (apart or (counts_up(first) and len(set(third)) > len(set(second)) / 2)):
            links.warnings.append(
                "the first column may be a time or a row number; if so, use --columns "
                f"{used[1] + 1} {used[2] + 1}, and if not, --format edges"
            )
    return endpoints


def twins(names: list[str]) -> tuple[int, int] | None:
    """The first two headings such as "node1, node2" or "Protein A, Protein B"."""
    headings = [heading(name) for name in names]
    for k, name in enumerate(headings):
        if match := re.fullmatch(r"(\w+)1|(\w{2,})a", name):
            twin = f"{match[1]}2" if match[1] else f"{match[2]}b"
            if twin in headings:
                return k, headings.index(twin)
    return None


def is_weight(row: Row, column: int) -> bool:
    cell = "".join(row.cells[column : column + 1])
    return cell in ("", "NA", "NaN", "nan") or is_number(cell)

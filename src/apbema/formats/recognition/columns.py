"""Which columns of an edge list hold a link's endpoints, and which may hold its weight."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from apbema.errors import InputError
from apbema.formats.recognition.evidence import (
    Hints,
    are_fractions,
    are_nearly_distinct,
    are_numbers,
    counts_up,
    overlap,
)
from apbema.formats.table import Row, column
from apbema.inputs.headings import (
    NOT_A_QUANTITY,
    WEIGHT_HEADINGS,
    endpoint_columns,
    heading,
    id_columns,
)
from apbema.inputs.links import Links
from apbema.inputs.numbers import ANSWERS, is_number
from apbema.inputs.weight_column import Column

Pair = tuple[int, int]

_MOST_COLUMNS = 10
_MOST_COLUMNS_WITHOUT_HEADINGS = 6
# Fewer repeats of a name than this could agree on an attribute by chance.
_LEAST_REPEATS = 4
# From this `overlap` on, two columns are taken to name the same nodes.
_SAME_NODES = 0.3


class NodeAttributes(NamedTuple):
    """Columns that describe a link's two nodes, such as the class of each pupil."""

    columns: set[int]
    endpoints: Pair | None
    """The columns of the nodes that they describe."""


def find_node_attributes(body: list[Row], width: int) -> NodeAttributes:
    """In `id1 id2 class1 class2`, each id always comes with the same class.

    So the ids are the endpoints of the links, and the classes are attributes of the nodes.
    """
    rows = [row.cells for row in body if len(row.cells) >= width]
    cells = {k: [row[k] for row in rows] for k in range(min(width, _MOST_COLUMNS))}
    endpoints, most_nodes, attributes = None, 0, set[int]()
    for a, b in combinations(cells, 2):
        names = cells[a] + cells[b]
        n_nodes = len(set(names))
        if len(names) - n_nodes < _LEAST_REPEATS or set(cells[a]).isdisjoint(cells[b]):
            continue
        if are_fractions(names):
            continue
        for c, d in permutations(cells.keys() - {a, b}, 2):
            values = cells[c] + cells[d]
            has_one_value_per_node = len(set(zip(names, values, strict=True))) == n_nodes
            if has_one_value_per_node and 1 < len(set(values)) < n_nodes:
                attributes |= {c, d}
                if n_nodes > most_nodes:
                    endpoints, most_nodes = (a, b), n_nodes
    return NodeAttributes(attributes, endpoints)


def endpoints_by_heading(
    names: list[str], body: list[Row], rows: Iterable[Row], attributes: NodeAttributes, links: Links
) -> Pair:
    """Source and target in a table with headings. `body` is a sample of the `rows`."""
    if familiar := endpoint_columns(names):
        return familiar
    headed = [k for k, name in enumerate(names) if name and heading(name) not in WEIGHT_HEADINGS]
    if len(headed) < 2:  # as under the headings v and w
        headed = [k for k, name in enumerate(names) if name]
    likely = [k for k in headed if not NOT_A_QUANTITY.fullmatch(heading(names[k]))]
    with_text = [k for k in likely if not all(is_weight(row, k) for row in body)]
    with_one_stem = [k for k in likely if heading(names[k])[:-1] == heading(names[likely[0]])[:-1]]

    # The first rule that leaves exactly two columns decides.
    for chosen in (
        headed,
        likely,
        attributes.endpoints,
        with_text,
        with_one_stem,
        twin_columns(names),
        id_columns(names),
    ):
        if chosen and len(chosen) == 2:
            source, target = chosen
            break
    else:
        raise InputError(
            f"which of the columns {', '.join(filter(None, names))} hold a link's endpoints? "
            "Call them Source and Target, or use --columns"
        )

    source, target = _key_of_long_table(names, body, rows, (source, target)) or (source, target)
    taken = f"{names[source]!r} and {names[target]!r}"
    links.notes.append(f"the links are in the columns {taken}")
    if rival := _rival_pair(names, body, likely[:_MOST_COLUMNS], (source, target)):
        links.warnings.append(
            f"the links were read from {taken}, but {names[rival[0]]!r} and {names[rival[1]]!r} "
            "could hold them too; choose with --columns"
        )
    return source, target


def _key_of_long_table(
    names: list[str], body: list[Row], rows: Iterable[Row], taken: Pair
) -> Pair | None:
    """In `id item answer`, the id repeats, so it is no row number. With the item it names a row."""
    headings = [heading(name) for name in names]
    pairs = {(row.cell(taken[0]), row.cell(taken[1])) for row in body}
    if "id" not in headings or headings.index("id") in taken or 2 * len(pairs) > len(body):
        return None
    at = headings.index("id")
    ids, *others = zip(*([row.cell(k) for k in (at, *taken)] for row in rows), strict=True)
    if are_nearly_distinct(ids):
        return None
    for k, cells in zip(taken, others, strict=True):
        if are_nearly_distinct(list(zip(ids, cells, strict=True))):
            return at, k
    return None


def _rival_pair(names: list[str], body: list[Row], among: list[int], taken: Pair) -> Pair | None:
    """Two other columns with like headings, which would give a network of more nodes."""
    n_nodes = len({cell for k in taken for cell in column(body, k)})
    for a, b in combinations((k for k in among if k not in taken), 2):
        first, second = column(body, a), column(body, b)
        if len({*first, *second}) <= n_nodes or are_fractions(first + second):
            continue
        if overlap(first, second) >= _SAME_NODES and _are_alike(names[a], names[b]):
            return a, b
    return None


def _are_alike(first: str, second: str) -> bool:
    """Whether two headings differ in one letter, as id1 and id2 do, or in one of several words."""
    if _differ_in_one_place(heading(first), heading(second)):
        return True
    words, other_words = (re.split(r"[\W_]+", name.lower()) for name in (first, second))
    return len(words) > 1 and _differ_in_one_place(words, other_words)


def _differ_in_one_place(first: Sequence[str], second: Sequence[str]) -> bool:
    if len(first) != len(second):
        return False
    return sum(a != b for a, b in zip(first, second, strict=True)) == 1


def endpoints_by_content(
    body: list[Row], width: int, attributes: NodeAttributes, hints: Hints, links: Links
) -> Pair:
    """Source and target in a table without headings: by default its first two columns."""
    widths = {len(row.filled) for row in body} - {1}
    if len(widths) > 2:
        raise InputError(
            f"its rows have from {min(widths)} to {max(widths)} columns. Give each link a row "
            "of its own, put quotes around names with spaces, or use --columns"
        )
    if attributes.endpoints:
        return attributes.endpoints
    used = [k for k in range(width) if column(body, k)]
    if len(used) < 2:
        return 0, 1
    cells = {k: column(body, k) for k in used}
    first, second = used[:2]
    share_no_names = overlap(cells[first], cells[second]) == 0

    better = _pair_that_shares_words(cells) if share_no_names else None
    if better:
        follows_row_numbers = counts_up(cells[first]) and tuple(used[1:3]) == better
        if not (follows_row_numbers or hints.format):
            links.warnings.append(
                f"columns {better[0] + 1} and {better[1] + 1} share names, and were read as the "
                f"links; if those are in the first two, use --columns {first + 1} {second + 1}"
            )
        return better

    # Numbers overlap by chance, as users and their ratings do, so they earn only a warning.
    may_warn = len(used) > 2 and len(body) > 2 and not hints.format
    if may_warn and _may_begin_with_times(cells[first], cells[second], cells[used[2]]):
        links.warnings.append(
            "the first column may be a time or a row number; if so, use --columns "
            f"{second + 1} {used[2] + 1}, and if not, --format edges"
        )
    return first, second


def _pair_that_shares_words(cells: dict[int, list[str]]) -> Pair | None:
    """The two columns that overlap most, if they overlap much and are not all numbers."""
    overlaps = {
        (a, b): overlap(cells[a], cells[b])
        for a, b in combinations(list(cells)[:_MOST_COLUMNS_WITHOUT_HEADINGS], 2)
        if len(set(cells[a] + cells[b])) > 2 and not are_fractions(cells[a] + cells[b])
    }
    if not overlaps:
        return None
    a, b = max(overlaps, key=overlaps.__getitem__)
    if overlaps[a, b] < _SAME_NODES or are_numbers(cells[a] + cells[b]):
        return None
    return a, b


def _may_begin_with_times(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the second and third columns would make as good a pair as the first two."""
    if overlap(second, third) < _SAME_NODES or are_fractions(third):
        return False
    third_is_varied = len(set(third)) > len(set(second)) / 2
    return overlap(first, second) == 0 or (counts_up(first) and third_is_varied)


def possible_weights(
    names: list[str] | None,
    body: list[Row],
    width: int,
    endpoints: Pair,
    attributes: NodeAttributes,
) -> dict[int, Column]:
    """The columns that may hold the weights. Without headings, only those after the endpoints."""
    titles = list(names or [])
    titles += [str(k + 1) for k in range(len(titles), width)]
    of_nodes = {k for k in attributes.columns if heading(titles[k]) not in WEIGHT_HEADINGS}
    first = 0 if names else max(endpoints)
    columns = {
        k: Column(titles[k], column(body, k))
        for k in range(first, len(titles))
        if k not in endpoints and k not in of_nodes
    }
    if names or len(columns) < 2:
        return columns
    return {k: each for k, each in columns.items() if not _are_timestamps(each.sample)}


def _are_timestamps(cells: Sequence[str]) -> bool:
    """Unix time, in seconds or milliseconds."""
    return all(cell.isdecimal() and len(cell) in (9, 10, 13) for cell in cells)


def find_column(name: str, headings: list[str], width: int) -> int:
    """The column that a user has asked for, by heading or by number from 1."""
    if name.isdecimal() and 1 <= int(name) <= width:
        return int(name) - 1
    if heading(name) in headings:
        return headings.index(heading(name))
    known = f"one of {', '.join(headings)}, or " if any(headings) else ""
    raise InputError(f"it has no column {name!r}; give {known}a number from 1 to {width}")


def twin_columns(names: list[str]) -> Pair | None:
    """The first two headings such as "node1, node2" or "Protein A, Protein B"."""
    headings = [heading(name) for name in names]
    for k, name in enumerate(headings):
        if match := re.fullmatch(r"(\w+)1|(\w{2,})a", name):
            twin = f"{match[1]}2" if match[1] else f"{match[2]}b"
            if twin in headings:
                return k, headings.index(twin)
    return None


def is_weight(row: Row, k: int) -> bool:
    cell = row.cell(k)
    return cell in ("", "NA", "NaN", "nan", "?") or cell.lower() in ANSWERS or is_number(cell)

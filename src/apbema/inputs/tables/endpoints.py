"""Which two columns of a list hold the links' endpoints."""

from itertools import combinations, permutations

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import (
    ROW_NUMBERS,
    TIME,
    WEIGHT_HEADINGS,
    are_twins,
    endpoint_columns,
    heading,
    is_id,
)
from apbema.inputs.input_options import InputOptions
from apbema.inputs.questions import ask_now, listing
from apbema.inputs.tables.cells import Column, Holds, column_called, count_pairs

Pair = tuple[Column, Column]

SAME_NODES = 0.3
"""From this overlap on, two columns are taken to name the same nodes."""
_MOST_COLUMNS = 10
_SAMPLE_ROWS = 5000
# Cytoscape's kinds of link, such as pp for protein–protein.
_STANDARD_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def find_endpoints(columns: list[Column], options: InputOptions) -> Pair:
    if options.columns:
        source, target = (column_called(name, columns) for name in options.columns)
        if source is target:
            raise InputError("source and target must be two different columns")
        return source, target
    if familiar := endpoint_columns([column.title for column in columns]):
        return columns[familiar[0]], columns[familiar[1]]
    used = [column for column in columns if column.codes.any()]
    if len(used) < 3:
        return (used[0], used[1]) if len(used) == 2 else (columns[0], columns[1])
    if has_kinds_in_the_middle(*used[:3]):
        return used[0], used[2]
    pairs = _likely_pairs(_candidates(used[:_MOST_COLUMNS], options), options)[:6]
    if len(pairs) > 1:
        readings = {f"{a.name} and {b.name} do": {"columns": (a.name, b.name)} for a, b in pairs}
        first_row = listing(column.words.items[column.codes[0]] for column in used)
        ask_now(f"which two columns hold the links' ends? They begin {first_row}.", readings)
    return pairs[0]


def has_kinds_in_the_middle(first: Column, middle: Column, last: Column) -> bool:
    """As in SIF: `ann likes bob`."""
    if middle.holds is not Holds.TEXT or middle.overlap(first) or middle.overlap(last):
        return False
    if _STANDARD_KINDS.issuperset(middle.words.texts(middle.distinct[:9])):
        return True
    # Numbers overlap by chance, as users and their ratings do.
    is_long_table = count_pairs(first.codes, middle.codes) >= 0.9 * len(first.codes)
    are_nodes = last.holds is Holds.TEXT or (last.may_name_nodes and not is_long_table)
    is_repeated = len(middle.distinct) < min(len(first.distinct), len(last.distinct))
    return are_nodes and is_repeated and first.overlap(last) >= SAME_NODES


def describes(attribute: Column, nodes: Column) -> bool:
    """Whether each node always comes with the same value, as a pupil does with a class."""
    values, names = attribute.codes[:_SAMPLE_ROWS], nodes.codes[:_SAMPLE_ROWS]
    n_values, n_names = len(np.unique(values)), len(np.unique(names))
    has_repeats = len(names) - n_names >= max(8, 0.3 * len(names))
    is_coarser = (n_values, -attribute.position) < (n_names, -nodes.position)
    return has_repeats and n_values > 1 and is_coarser and count_pairs(names, values) == n_names


def _candidates(columns: list[Column], options: InputOptions) -> list[Column]:
    """Each rule takes out the columns that hold something else, as long as two are left."""
    is_headed = any(column.title for column in columns)
    of_weights = heading(str(options.weight_column or "weight"))

    def is_headed_otherwise(column: Column) -> bool:
        title = heading(column.title)
        if title in (*WEIGHT_HEADINGS, of_weights) or TIME.fullmatch(title):
            return True
        return is_headed and column.variety == 1 and bool(ROW_NUMBERS.fullmatch(title))

    def holds_no_names(column: Column) -> bool:
        if column.position < 2 and column.holds is Holds.ANSWERS and not is_headed:
            return False  # the hubs 0 and 1
        return not column.may_name_nodes or (column.codes > 0).mean() < 0.5

    def is_constant(column: Column) -> bool:
        return len(column.distinct) == 1 and all(column.overlap(c) == 0 for c in columns[:1])

    def numbers_rows(column: Column) -> bool:
        return (
            column is columns[0] and heading(column.title) in ("id", "no") and column.variety == 1
        )

    for rule in is_headed_otherwise, holds_no_names, is_constant, numbers_rows:
        if len(left := [column for column in columns if not rule(column)]) >= 2:
            columns = left
    attributes = {a for a, b in permutations(columns, 2) if len(columns) > 2 and describes(a, b)}
    left = [column for column in columns if column not in attributes]
    return left if len(left) >= 2 else columns


def _likely_pairs(columns: list[Column], options: InputOptions) -> list[Pair]:
    pairs = list(combinations(columns, 2))
    if len(pairs) == 1:
        return pairs
    most_names = max(len(column.distinct) for column in columns)

    def have_like_headings(a: Column, b: Column) -> bool:
        has_third = any(
            heading(c.title) in (heading(a.title)[:-1] + x for x in "3c") and share_names(a, c)
            for c in columns
        )
        return (are_twins(a.title, b.title) and not has_third) or (
            is_id(a.title) and is_id(b.title)
        )

    def are_names(a: Column, b: Column) -> bool:
        """And no categories, whose few pairs would repeat on and on."""
        if not (a.holds is b.holds is Holds.TEXT):
            return False
        is_varied = min(len(a.distinct), len(b.distinct)) >= min(10, most_names / 2)
        return is_varied or count_pairs(a.codes, b.codes) >= 0.8 * len(a.codes)

    def share_names(a: Column, b: Column) -> bool:
        return are_names(a, b) and a.overlap(b) >= SAME_NODES

    found = False
    for rule in have_like_headings, share_names, are_names:
        if narrowed := [pair for pair in pairs if rule(*pair)]:
            pairs, found = narrowed, True
    if found and (len(pairs) == 1 or any(c.title for c in columns) or share_names(*pairs[-1])):
        return pairs
    if found:
        return pairs[:1]
    first, second, third = columns[:3]
    # A first column of times or row numbers has other numbers than the two that follow it.
    are_nodes = _similarity(second, third) >= max(0.5, _similarity(first, second))
    are_nodes &= len(third.distinct) > 2 and (second.codes == third.codes).mean() < 0.05
    stands_apart = (first.counts_up and not first.title) or (
        _similarity(first, second) < 0.3 and len(first.distinct) > 3
    )
    if first.counts_up and not first.title and (np.diff(second.values) != 1).any():
        are_nodes |= second.overlap(third) > 0 and (second.codes != third.codes).all()
    if are_nodes and stands_apart and not options.two_mode:
        is_certain = len(third.distinct) > 10 and third.variety <= 0.5
        is_certain &= bool((second.codes != third.codes).all())
        return [(second, third)] if is_certain else [(first, second), (second, third)]
    return [(first, second)]


def _similarity(a: Column, b: Column) -> float:
    return len(np.intersect1d(a.distinct, b.distinct)) / len(np.union1d(a.distinct, b.distinct))

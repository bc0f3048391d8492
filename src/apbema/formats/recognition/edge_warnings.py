"""Signs that an edge list was misread. Each warning names the option that settles the matter."""

import math
import re
import shlex
from collections.abc import Iterator

import numpy as np

from apbema.formats.codes import MOST_CODES
from apbema.formats.matrix import cell_value
from apbema.formats.recognition.evidence import (
    Hints,
    are_fractions,
    are_numbers,
    counts_up,
    share_among,
)
from apbema.formats.table import Layout, Row, Table, column
from apbema.inputs.headings import endpoint_columns, heading
from apbema.inputs.links import Links
from apbema.inputs.numbers import ANSWERS
from apbema.plurals import counted

# Headings under which the two endpoints are one kind of node in two roles.
_ROLES = re.compile(
    "friend|neighbo|follow|parent|child|source|target|src|dst|from|node|vertex|other|partner|"
    "contact|send|rec[ei]|call|cit|win|los|home|away|start|end|head|tail|left|right|first|second|col"
)
# Headings under which a 0 surely means no link. Under others it may be a time or an amount.
_ZERO_IS_NO_LINK = ("weight", "weights", "strength", "confidence")


def warnings_about(table: Table, layout: Layout, links: Links, hints: Hints) -> Iterator[str]:
    yield from _skipped_links(table, layout, links, hints)
    yield from _header_read_as_link(layout, links, hints)
    yield from _dropped_zeros(table, layout, links, hints)
    yield from _answers_left_out(table, layout, links)
    yield from _answers_added_up(layout, links, hints)
    if not hints.format:
        yield from _further_nodes(table, layout)
        yield from _no_network(table, layout, links, hints)
    if hints.options.two_mode is None and not is_declared_bipartite(table):
        yield from _merged_sides(table, layout, links)


def is_declared_bipartite(table: Table) -> bool:
    """By KONECT's first line."""
    return bool(table.comments and re.match(r"%\s*bip\b", table.comments[0]))


def has_zeros_for_no(links: Links, hints: Hints) -> bool:
    """Whether a column of 0 and 1 plainly says which of the listed pairs are links."""
    weights = np.asarray(links.weights)
    if not (weights == 0).any() or not np.isin(weights[~np.isnan(weights)], (0, 1)).all():
        return False
    return hints.options.weight_column is not None or lists_every_pair(links)


def lists_every_pair(links: Links) -> bool:
    """Or nearly, as a long table does, with a row for each person and item."""
    sides = [int(np.count_nonzero(np.bincount(each))) for each in (links.sources, links.targets)]
    if min(sides) < 3 or not 0.9 <= len(links.sources) / math.prod(sides) < 2:
        return False
    return _count_pairs(links) >= 0.9 * math.prod(sides)


def _count_pairs(links: Links) -> int:
    return len(np.unique(np.asarray(links.sources, np.int64) << 32 | np.asarray(links.targets)))


def _answers_added_up(layout: Layout, links: Links, hints: Hints) -> Iterator[str]:
    """In a long table, 1 and 1 would make the answer 2."""
    if layout.weight is None or not hints.options.chooses_links or not lists_every_pair(links):
        return
    if hints.options.weights is None and (repeats := len(links.sources) - _count_pairs(links)):
        yield (
            f"{counted(repeats, 'row')} repeat a pair, and their values were combined; if those "
            "are answers, keep one row for each pair"
        )


def _answers_left_out(table: Table, layout: Layout, links: Links) -> Iterator[str]:
    """Another column may say which rows are links. It must, if every pair has a row."""
    if layout.weight is not None or table.width == 2:
        return
    for k in sorted(set(range(table.width)) - {layout.source, layout.target}):
        words = {cell.lower() for cell in column(layout.body(table), k)}
        if not 1 < len(words) <= MOST_CODES:
            continue
        says_yes_and_no = {ANSWERS.get(word) for word in words} >= {0, 1}
        has_two_sides = says_yes_and_no and not np.isin(links.sources, links.targets).any()
        if has_two_sides or lists_every_pair(links):
            name = shlex.quote(layout.heading_of(k, table) or str(k + 1))
            yield (
                f"every row was read as a link; if the column {name} says which are links, use "
                f"--weight-column {name}, and if not, --drop-columns {name}"
            )
            return


def _skipped_links(table: Table, layout: Layout, links: Links, hints: Hints) -> Iterator[str]:
    """Rows that were taken for titles or for the header, but look like links."""
    titles = layout.titles(table)
    suspects = layout.rows_above(table) if hints.header is None else titles
    skipped_cells = {cell for row in suspects for cell in row.filled}
    nodes = skipped_cells.intersection(links.nodes) if suspects else set()

    def names_nodes(row: Row) -> bool:
        if len(row.filled) < 2 or counts_up(row.filled):
            return False
        endpoints = row.filled if row in titles else row.cells[:2]
        return share_among(endpoints, nodes) >= 0.5

    if row := next(filter(names_nodes, suspects), None):
        yield f"{row.shown} was skipped, but names nodes; if it is a link, use --no-header"
    elif sum(len(title.filled) == table.width for title in titles) > 2:
        yield (
            f"{len(titles)} rows above the header were skipped; if they are links, use --no-header"
        )


def _header_read_as_link(layout: Layout, links: Links, hints: Hints) -> Iterator[str]:
    """The first row may be a header, or may give the numbers of nodes and links."""
    if hints.header is not None or layout.header or len(links.sources) < 2:
        return
    first_link = links.sources[0], links.targets[0]
    source, target = (links.nodes[i] for i in first_link)
    if target.isdecimal():
        is_suspect = target == str(len(links.sources) - 1)
    else:
        recurs = np.isin(links.sources[1:], first_link) | np.isin(links.targets[1:], first_link)
        is_suspect = not recurs.any()
    if is_suspect:
        yield (
            f"{source!r} and {target!r} were read as a link; if they are not, use --header, and "
            "if so, --no-header"
        )


def _dropped_zeros(table: Table, layout: Layout, links: Links, hints: Hints) -> Iterator[str]:
    keeps_zeros = links.zeros_are_links or hints.options.low_is_strong
    if layout.weight is None or hints.keep_zeros is not None or keeps_zeros:
        return
    if has_zeros_for_no(links, hints):
        return
    zeros = int((np.asarray(links.weights) == 0).sum())
    if zeros and heading(layout.heading_of(layout.weight, table)) not in _ZERO_IS_NO_LINK:
        yield (
            f"{counted(zeros, 'row')} with a 0 in column {layout.weight + 1} read as no link; "
            "if that is a time or an amount, use --keep-zeros, and if not, --drop-zeros"
        )


def _further_nodes(table: Table, layout: Layout) -> Iterator[str]:
    """A third column of nodes suggests an adjacency list."""
    body = layout.body(table)
    sources, targets = column(body, layout.source), column(body, layout.target)
    for k in range(table.width):
        cells = column(body, k)
        if cells in (sources, targets) or are_numbers(cells) or len(set(cells)) < 2:
            continue
        if share_among(cells, sources + targets) >= 0.5:
            yield (
                f"column {k + 1} names nodes too, but was left out; if it holds more links, use "
                "--format adjlist, and if not, --format edges"
            )
            return


def _no_network(table: Table, layout: Layout, links: Links, hints: Hints) -> Iterator[str]:
    """The table may be a matrix of numbers, or a list of known groups."""
    if layout.header and endpoint_columns(layout.header):
        return
    body = layout.body(table)
    sources, targets = column(body, layout.source), column(body, layout.target)
    are_binary = len(body) > 1 and {*sources, *targets} == {"0", "1"}
    have_fractions = any(are_numbers(each) and are_fractions(each) for each in (sources, targets))
    may_be_labels = table.width == 2 and len(body) > 4 and not hints.options.two_mode
    if _joins_answers(table, links):
        yield (
            f"its {len(links.sources):,} rows were read as links among only "
            f"{counted(len(links.nodes), 'node')}, some named like answers; choose other columns "
            "with --columns, or for a table of rows by items, use --format incidence"
        )
    elif are_binary or have_fractions:
        yield "some nodes are named like weights; use --columns or --format to say what it is"
    elif may_be_labels and _is_like_labels(links):
        yield (
            "each node of the first column has one link, and the columns share no names, as in a "
            "list of labels; if it is a network, use --format edges"
        )


def _joins_answers(table: Table, links: Links) -> bool:
    """Whether most rows only repeat others, since an endpoint's column holds a few codes."""
    if table.width == 2 or not len(links.sources):
        return False
    sides = [np.flatnonzero(np.bincount(each)) for each in (links.sources, links.targets)]
    if len(links.sources) < 2 * len(sides[0]) * len(sides[1]):
        return False
    few = (side for side in sides if len(side) <= MOST_CODES)
    return any(all(cell_value(links.nodes[i]) is not None for i in side) for side in few)


def _is_like_labels(links: Links) -> bool:
    """Of all the links, since the first rows of a sorted list often look so."""
    uses = np.bincount(links.sources, minlength=len(links.nodes))
    return bool(uses.max() == 1 and not uses[links.targets].any())


def _merged_sides(table: Table, layout: Layout, links: Links) -> Iterator[str]:
    """Under the headings userId and movieId, user 1 and movie 1 are probably two nodes."""
    first, second = layout.endpoint_headings(table)
    is_long_table = heading(first) == "id" and table.width > 2 and lists_every_pair(links)
    if endpoint_columns([first, second]) or not (is_long_table or _name_two_kinds(first, second)):
        return
    body = layout.body(table)
    are_numbered = are_numbers(column(body, layout.source) + column(body, layout.target))
    if are_numbered and np.isin(links.sources, links.targets).any():
        yield (
            f"{first!r} and {second!r} share numbers, each of which was read as one node; if "
            "the network is bipartite, use --two-mode, and if not, --one-mode"
        )


def _name_two_kinds(first: str, second: str) -> bool:
    """
    >>> _name_two_kinds("userId", "movieId"), _name_two_kinds("user", "friend")
    (True, False)
    """
    a, b = (re.sub(r"(id|no|nr|num|number)?\d*$", "", heading(name)) for name in (first, second))
    if min(len(a), len(b)) < 3 or _ROLES.match(a) or _ROLES.match(b):
        return False
    return a[:3] not in b and b[:3] not in a

"""Rows that hold a node and then its neighbours: adjacency lists, who named whom, and SIF."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import FOE, TIME, endpoint_columns, heading
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.questions import listing, question
from apbema.inputs.tables.cells import Column, Kind, Table, count_pairs
from apbema.inputs.tables.endpoints import SAME_NODES, has_kinds_in_the_middle
from apbema.inputs.tables.entries import MISSING_CODES
from apbema.inputs.tables.headers import below_header
from apbema.inputs.tables.names import number_nodes

_SEPARATOR = re.compile(r"\s*[;,|]\s*")
_COLON = re.compile(r":(?:\s+|$)")
_MOST_OTHER_COLUMNS = 10
_SAMPLE_ROWS = 200


class NodeLists:
    """A table, taken as one row for each node."""

    def __init__(self, table: Table, options: InputOptions) -> None:
        self._options = options
        self._has_colons = all(_COLON.search(table.texts(i)[0]) for i in range(min(len(table), 20)))
        self._body = body = below_header(table) if self._has_header(table) else table
        self._titles = titles = body.titles
        self._numbered = numbered = _numbered_columns(titles)
        named = body.column((numbered or [len(titles) - 1])[0] if titles else 0).codes
        others = [k for k in range(len(titles) - (not numbered)) if k not in numbered]
        told = range(1, len(titles)) if options.format == "adjlist" else ()
        listing_several = [k for k in told if lists_several(body.column(k))]
        others = [k for k in others if k < min(listing_several, default=len(titles))]
        others = [k for k in others if not TIME.fullmatch(heading(titles[k]))] or others
        distinct = [c for c in map(body.column, others[:_MOST_OTHER_COLUMNS]) if c.variety >= 0.8]
        # Of times, ids and names, the respondents are those that the other cells name.
        first = body.column(others[0] if others and not numbered else 0)
        self._own = max(distinct, key=lambda c: np.isin(named, c.codes).sum(), default=first)
        self._later = numbered or listing_several or [*range(self._own.position + 1, len(titles))]
        self._has_lists_in_cells = bool(listing_several) or (
            self._own.variety >= 0.8 and self._cells_list_nodes()
        )

    def _has_header(self, table: Table) -> bool:
        stated = table.has_header if self._options.header is None else self._options.header
        if stated is not None or len(table) < 2:
            return bool(stated) and len(table) > 1
        top, below = table.row(0)[table.row(0) > 0], table.between(1)
        if len(top) < 2 or self._has_colons or (table.words.kinds[top] == Kind.NUMBER).any():
            return False
        is_widest = table.lengths[0] >= below.width - 1
        return is_widest and not np.isin(top, table.words.distinct(below.cells)).any()

    def _cells_list_nodes(self) -> bool:
        """As in `ann,"bob; cy"`."""
        top = self._body.between(0, _SAMPLE_ROWS)
        cells = top.words.texts(top.words.distinct(top.cells[top.places > self._own.position]))
        names = {name for x in cells if _SEPARATOR.search(x) for name in _parts(x)}
        if len(names) < 4 or all(re.fullmatch(r"-?\d+(,\d+)?", cell) for cell in cells):
            return False
        return len(names.intersection(top.words.texts(self._own.distinct))) >= len(names) / 2

    def _lists(self, body: Table) -> tuple[Table, np.ndarray]:
        """Each row's own node and the cells after it, and which of those only fill the row."""
        if self._titles:
            at, later = self._own.position, self._later
            if not (self._numbered or self._has_lists_in_cells):
                later = [
                    k for k in later if body.column(k).overlap(self._own) >= SAME_NODES
                ] or later
            cells = body.block(len(self._titles))[:, [at, *later]]
            body = replace(body, cells=cells.ravel(), lengths=np.full(len(body), cells.shape[1]))
        own = self._own.codes
        if self._has_colons or self._has_lists_in_cells:
            lines, body = body.lines, Table.of_rows(self._split(row) for _, row in body.rows())
            body.lines, own = lines[body.lines - 1], body.column(0).codes
        words = body.words  # R fills a row with NA, and a survey may with 0 or 99
        is_filler = np.isin(words.values, (0, *MISSING_CODES)) & (words.kinds == Kind.NUMBER)
        is_filler[words.no_names(np.arange(len(words.items)))] = True
        is_filler &= bool(self._titles)
        is_filler[own], is_filler[0] = False, True
        return body, is_filler[body.cells] & (body.places > 0)

    def _split(self, row: list[str]) -> list[str]:
        own, *others = _COLON.split(row[0], maxsplit=1) + row[1:]
        if self._has_lists_in_cells:
            others = [name for cell in others for name in _parts(cell)]
        return [own, *others]

    def fit(self) -> bool | None:
        """Whether it is one, or None if it may be. The cells after the second decide."""
        body, is_headed = self._body, bool(self._titles)
        if self._own.variety < 0.8 or len(body) < 2:
            return False
        has_lone_nodes = not is_headed and (body.lengths == 1).any()
        if self._has_colons or (has_lone_nodes and np.isin(body.cells, self._own.codes).all()):
            return True  # the latter as NetworkX writes it
        if _are_entries(*self._lists(body.between(0, _SAMPLE_ROWS))):
            return False
        lists = Table.without_cells(*self._lists(body))
        named, further = lists.cells[lists.places > 0], lists.cells[lists.places > 1]
        is_number = lists.words.kinds[further] == Kind.NUMBER
        are_numbers = is_number.sum() >= len(further) / 2
        is_pivot_table = self._options.two_mode or "".join(self._titles[1:]).isdecimal()
        has_fractions = (lists.words.values[further[is_number]] % 1).any()
        if not len(further) or (are_numbers and (is_pivot_table or has_fractions)):
            return False

        are_words = not (are_numbers or lists.is_spaced)
        # A list of links has rows of two lengths if a weight is optional, or a name has a blank.
        is_ragged = len(np.unique(lists.lengths)) > (1 if are_words else 2)
        have_rows = np.isin(named, lists.column(0).codes).mean()
        if have_rows < SAME_NODES or np.isin(further, lists.cells[lists.places < 2]).mean() < 0.5:
            if are_words:  # people may name things, such as their clubs
                is_alike = lists.column(1).overlap(lists.column(2)) >= SAME_NODES
                return bool(is_alike and (is_ragged or self._numbered))
            return None if is_ragged and not is_headed else False
        if is_ragged or are_words or self._has_lists_in_cells:
            return True
        if have_rows < 0.9 or len(set(further)) < len(lists) / 3:
            return False
        return True if self._numbered or not are_numbers else None if lists.width > 3 else False

    def read(self, alone: Table) -> Links:
        """`alone` has the rows of one cell at the top, which may be nodes without neighbours."""
        links = read_lists(Table.without_cells(*self._lists(self._body)), self._options)
        links.is_who_named_whom = bool(self._titles)
        foes = [self._titles[k] for k in self._later if FOE.match(self._titles[k])]
        if 0 < len(foes) < len(self._later) and self._options.weights != "ignore":
            readings: dict[str, Any] = {
                "they are no links": self._options.adding("drop_columns", foes),
                "they are links too": {"weights": "ignore"},
            }
            links.questions.append(question(f"it names foes, under {listing(foes)}.", readings))
        if not self._titles and (alone.lengths == 1).all():
            known, names = set(map(str, links.nodes)), alone.words.texts(alone.cells)
            links.nodes += [name for name in names if name not in known and " " not in name]
            links.keeps_order = False
        return links


def _parts(cell: str) -> list[str]:
    """Of `bob; cy`, or of `['bob', 'cy']` as pandas saves a list."""
    if cell.startswith("[") and cell.endswith("]"):
        return [name.strip("'\"") for name in _SEPARATOR.split(cell[1:-1])]
    return _SEPARATOR.split(cell)


def lists_several(column: Column) -> bool:
    """Whether its cells are lists of names, which recur. `Lee, Ann` always has two parts."""
    cells = column.words.texts(column.distinct[:_SAMPLE_ROWS])
    lists = list(map(_parts, cells))
    names = [name for parts in lists for name in parts]
    are_pairs = all(len(parts) <= 2 for parts in lists) and not re.search("[;|]", "".join(cells))
    has_lists = sum(len(parts) > 1 for parts in lists) > 1 and not are_pairs
    return has_lists and len(names) >= 1.3 * len(set(names))


def _are_entries(lists: Table, is_filler: np.ndarray) -> bool:
    """Answers and counts repeat within a row, and have gaps. A list has neither."""
    is_named = (lists.places > 0) & ~is_filler
    follows_gap = is_filler[:-1] & (is_named & (lists.words.kinds[lists.cells] == Kind.NUMBER))[1:]
    rows = np.arange(len(lists)).repeat(lists.lengths)[is_named]
    repeats = len(rows) - count_pairs(rows, lists.cells[is_named])
    return max(repeats, follows_gap.sum()) > len(lists) / 10


def _numbered_columns(titles: list[str]) -> list[int]:
    """Those with headings such as friend1 and friend2, beside a column for the respondent."""
    stems = [re.sub(r"\d+", "#", heading(title)) for title in titles]
    uses = Counter(stem for stem in stems if "#" in stem)
    if not uses or endpoint_columns(titles):
        return []
    [(commonest, count)] = uses.most_common(1)
    is_of_endpoints = count == 2 and commonest in ("#", "node#", "vertex#", "id#", "v#", "x#")
    if count < 2 + (commonest == stems[0]) or count == len(stems) or is_of_endpoints:
        return []
    return [k for k, stem in enumerate(stems) if stem == commonest]


def is_sif(table: Table) -> bool:
    """With three cells in every row, it is read as an edge list, whose kinds may be signs."""
    if table.width < 3 or (table.filled == 2).any() or (table.filled == table.filled[0]).all():
        return False
    full = table.only(table.filled > 2)
    further = full.cells[(full.places > 2) & (full.cells > 0)]
    are_nodes = np.isin(further, full.cells[full.places < 3]).sum() >= SAME_NODES * len(further)
    return are_nodes and has_kinds_in_the_middle(*full.columns(3))


def read_sif(table: Table, options: InputOptions) -> Links:
    if (is_short := table.filled == 2).any():
        place = table.shown(is_short.argmax())
        raise InputError(f"{place}: SIF needs a node, a kind of link, and a node")
    uses = np.bincount(table.cells)
    is_new = (uses[table.row(0)] == 1).all() and table.column(1).variety <= 0.5
    if options.header or (options.header is None and (is_new or table.has_header)):
        table = table.between(1)
    return read_lists(table.without_cells(table.places == 1), options)


def read_lists(lists: Table, options: InputOptions) -> Links:
    links = Links(mirrored=True)
    rows = np.arange(len(lists)).repeat(lists.lengths)
    nodes = number_nodes(lists.cells, lists.words, links, options, lambda at: lists.shown(rows[at]))
    own = nodes[lists.starts[:-1]]
    if (own < 0).any():
        raise InputError(f"{lists.shown((own < 0).argmax())} names no node of its own")
    is_link = (lists.places > 0) & (nodes >= 0)
    links.sources, links.targets = own[rows[is_link]], nodes[is_link]
    if options.two_mode:
        links.separate_sides("L", "R")
    elif not np.isin(links.targets, own).any():  # people and the things that they name
        links.mirrored = False
    return links

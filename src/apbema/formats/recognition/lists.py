"""Reading a table as an adjacency list: one row for each node, which names its neighbours.

A survey is such a list under headings, as in `name, age, friend1, friend2`.
"""

import re
from collections import Counter
from itertools import islice

from apbema.errors import InputError
from apbema.formats.node_lists import read_node_lists
from apbema.formats.recognition.evidence import (
    Candidate,
    Fit,
    Hints,
    are_distinct,
    are_fractions,
    are_numbers,
    overlap,
    share_among,
)
from apbema.formats.table import Row, Table, column
from apbema.inputs.headings import endpoint_columns, heading
from apbema.inputs.links import Links

_COLON = re.compile(r":(?:\s+|$)")
_SEPARATOR_IN_A_CELL = re.compile(r"\s*[;,|]\s*")
# Headings of an edge list's endpoints, such as node1 and node2. The # stands for the number.
_NUMBERED_ENDPOINTS = ("#", "node#", "vertex#", "id#", "v#", "x#")
_MOST_COLUMNS_BEFORE_THE_NAME = 10


def as_adjacency_list(table: Table, hints: Hints) -> Candidate:
    reading = _AdjacencyList(table, hints)
    return Candidate(reading.fit(), reading.read)


class _AdjacencyList:
    """Where a table has each row's node and its neighbours, if it is an adjacency list."""

    def __init__(self, table: Table, hints: Hints) -> None:
        self._table, self._hints = table, hints
        self._n_titles = 0 if hints.header is False else _count_titles(table.sample)
        self._top, *below = table.sample[self._n_titles :]
        self._numbered_columns = _numbered_columns(self._top.cells)
        self._has_header = self._looks_like_header(below) if hints.header is None else hints.header
        self._body = below if self._has_header else [self._top, *below]

        self._node_column = 0
        self._neighbour_columns: list[int] | None = None  # None for all after the first
        if self._has_header:
            self._node_column, self._neighbour_columns = _survey_columns(
                below, len(self._top.cells), self._numbered_columns
            )
        self._nodes = {
            _split_at_colon(row.cells)[self._node_column]
            for row in self._body
            if self._node_column < len(row.cells)
        }
        self._has_lists_in_cells = self._cells_list_nodes()

    def fit(self) -> Fit:
        try:
            lists = list(map(self._node_and_neighbours, self._body))
        except InputError:
            return Fit.NO
        if self._hints.has_suffix(".adjlist"):
            return Fit.CLEAR
        have_colons = all(_COLON.search(row.cells[0]) for row in self._body)
        if lists and have_colons and are_distinct([names[0] for names in lists]):
            return Fit.CLEAR
        is_survey = bool(self._numbered_columns) or self._has_lists_in_cells
        return _fit_of_lists(lists, self._table, is_survey)

    def read(self) -> Links:
        sample, top = self._table.sample, self._top
        rows = islice(self._table.rows(), len(sample) - len(self._body), None)
        links = read_node_lists(map(self._node_and_neighbours, rows))
        if self._n_titles:
            links.notes.append(f"skipped a title: {sample[0].shown}")
        if self._neighbour_columns is not None:
            headings = ", ".join(top.cells[k] for k in self._neighbour_columns)
            links.notes.append(f"the links are in {headings}")
        if self._has_header and self._hints.header is None and not self._numbered_columns:
            links.warnings.append(f"{top.shown} was read as a header; if not, use --no-header")
        return links

    def _looks_like_header(self, below: list[Row]) -> bool:
        top = self._top
        if len(top.filled) < 2 or are_numbers(top.filled) or _COLON.search(top.cells[0]):
            return False
        names = _split_cells([cell for row in below for cell in row.filled])
        if not set(names).isdisjoint(top.cells):
            return False
        is_widest = all(len(row.cells) <= len(top.cells) for row in below)
        return is_widest or bool(self._numbered_columns)

    def _cells_list_nodes(self) -> bool:
        """As in `ann,"bob; cy"`."""
        cells = [cell for row in self._body for cell in row.cells[self._node_column + 1 :]]
        names = _split_cells([cell for cell in cells if _SEPARATOR_IN_A_CELL.search(cell)])
        return len(names) > 3 and share_among(names, self._nodes) >= 0.5

    def _node_and_neighbours(self, row: Row) -> list[str]:
        cells = _split_at_colon(row.cells)
        if self._node_column >= len(cells) or not cells[self._node_column]:
            raise InputError(f"line {row.line} names no node of its own")
        if self._neighbour_columns is None:
            neighbours = cells[1:]
        else:
            neighbours = [cells[k] for k in self._neighbour_columns if k < len(cells)]
        if self._has_lists_in_cells:
            neighbours = _split_cells(neighbours)
        if self._numbered_columns and "NA" not in self._nodes:  # R fills a short row with NA
            neighbours = [name for name in neighbours if name != "NA"]
        return [cells[self._node_column], *filter(None, neighbours)]


def _fit_of_lists(lists: list[list[str]], table: Table, is_survey: bool) -> Fit:
    """An edge list has two nodes on each row too, so the cells after those decide."""
    nodes = [names[0] for names in lists]
    further = [name for names in lists for name in names[2:]]
    if len(lists) < 2 or not further or are_fractions(further) or not are_distinct(nodes):
        return Fit.NO

    share_of_nodes = 0.0  # among the further cells
    # A first column whose names never recur is something else, such as a time.
    if overlap(nodes, (name for names in lists for name in names[1:])):
        share_of_nodes = share_among(further, (name for names in lists for name in names[:2]))
    n_lengths, are_numeric = len(set(map(len, lists))), are_numbers(further)
    # An edge list may have rows of two lengths, if a weight is optional or a name holds a blank.
    is_ragged = n_lengths > (2 if are_numeric or table.delimiter == " " else 1)

    if share_of_nodes >= 0.3 and is_ragged:
        return Fit.CLEAR
    if share_of_nodes >= 0.3 and is_survey:
        return Fit.LIKELY if are_numeric else Fit.CLEAR
    has_few_values = len(set(further)) < max(len(nodes) / 2, 3)
    look_like_weights = are_numeric and has_few_values and n_lengths == 1
    if is_ragged or (share_of_nodes >= 0.5 and not look_like_weights):
        return Fit.POSSIBLE
    return Fit.NO


def _count_titles(sample: list[Row]) -> int:
    """Rows of one cell are isolated nodes, unless they stand above a survey's headings."""
    at = next((k for k, row in enumerate(sample) if len(row.filled) > 1), 0)
    top = sample[at].cells
    below = {cell for row in sample[at + 1 :] for cell in row.filled}
    return at if below and below.isdisjoint(top) and _numbered_columns(top) else 0


def _split_at_colon(cells: list[str]) -> list[str]:
    """The cells of a row such as `ann: bob, cy`."""
    return [*_COLON.split(cells[0], maxsplit=1), *cells[1:]]


def _split_cells(cells: list[str]) -> list[str]:
    return [name for cell in cells for name in _SEPARATOR_IN_A_CELL.split(cell)]


def _numbered_columns(cells: list[str]) -> list[int]:
    """Those with headings such as friend1 and friend2, after a column for the respondent."""
    stems = [re.sub(r"\d+", "#", heading(cell)) for cell in cells]
    uses = Counter(stem for stem in stems if "#" in stem)
    if not uses or endpoint_columns(cells):
        return []
    [(commonest, count)] = uses.most_common(1)
    if count < 2 or commonest == stems[0] or commonest in _NUMBERED_ENDPOINTS:
        return []
    return [k for k, stem in enumerate(stems) if stem == commonest]


def _survey_columns(rows: list[Row], width: int, numbered: list[int]) -> tuple[int, list[int]]:
    """The column of the respondents, and the columns in which they name one another."""
    names = [_split_cells(column(rows, k)) for k in range(width)]

    def nominations(respondents: int) -> list[int]:
        later = range(respondents + 1, width)
        return [k for k in later if share_among(names[k], names[respondents]) >= 0.3]

    n_candidates = min(numbered[0] if numbered else width - 1, _MOST_COLUMNS_BEFORE_THE_NAME)
    respondents = max(range(n_candidates), key=lambda k: len(nominations(k)), default=0)
    return respondents, numbered or nominations(respondents) or list(range(1, width))

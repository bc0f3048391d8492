"""A table as a matrix: its labels, its totals, and whether it has one set of nodes or two."""

import re
from functools import cached_property
from typing import Any

import numpy as np

from apbema.inputs.headings import TIME, heading, names_nodes, says_total
from apbema.inputs.input_options import InputOptions
from apbema.inputs.tables.cells import Column, Holds, Kind, Table, Words, count_pairs, counts_up
from apbema.inputs.tables.endpoints import SAME_NODES
from apbema.inputs.tables.entries import MOST_CODES
from apbema.inputs.tables.headers import below_header, heads_a_grid

_REMARKS = re.compile("(remark|comment|note)s?")
_SAMPLE_ROWS = 500
_MOST_COLUMNS_BEFORE_THE_NAMES = 10


def plain_name(name: Any) -> str:
    """A name without what R changes in a heading: 101 becomes X101, and Ann Lee becomes Ann.Lee."""
    return re.sub(r"^[xv](?=\d)", "", heading(str(name).removesuffix(".0")))


def are_automatic(names: list[Any]) -> bool:
    """Such as V1, V2, V3 or 0, 1, 2."""
    plain = list(map(plain_name, names))
    return all(map(str.isdecimal, plain)) and counts_up(np.array(plain, float))


class Grid:
    """The entries of a table, and the names of their rows and columns, which may be empty."""

    def __init__(self, table: Table, options: InputOptions) -> None:
        stated = table.has_header if options.header is None else options.header
        is_headed = len(table) > 1 and (heads_a_grid(table) if stated is None else stated)
        self.body = body = below_header(table) if is_headed else table
        self.words, self.titles, self.notes = table.words, body.titles, list[str]()
        self.names = _names_column(body, table.width, bool(options.two_mode))
        labels = table.row_labels
        self.row_labels = labels if labels and len(labels) == len(body) else None
        self.n_rows, first = len(body), body.column(0)
        beside = [k for k, title in enumerate(self.titles) if _is_beside(title, body, k)]
        beside = [k for k in beside if body.column(k).holds in (Holds.TEXT, Holds.NOTHING)]
        if self.names:  # R and pandas number the rows, even if a column names them
            numbers_rows = first.counts_up or (is_headed and not first.title and first.variety == 1)
            beside += [self.names.position, *[0] * numbers_rows]
        # A square of blanks and ones may end in an empty column.
        is_square = not is_headed and body.usual_length - len(body) in (0, 1)
        self.positions = np.delete(
            np.arange(max(table.width, body.usual_length * is_square)), beside
        )
        top = [table.words.items[code] for code in table.row(0).tolist()]
        top = [""] * (self.titles[:1] != [str(top[0])]) + top + [""] * table.width
        self.across = [top[k] for k in self.positions] if is_headed else []

    @cached_property
    def cells(self) -> np.ndarray:
        return self.body.block(self.positions.max() + 1)[:, self.positions]

    @cached_property
    def down(self) -> list[Any]:
        return [self.words.items[code] for code in self.names.codes.tolist()] if self.names else []

    @cached_property
    def has_one_set_of_names(self) -> bool:
        is_near_square = bool(self.across) and self.n_rows <= 2 * len(self.across)
        return is_near_square and _share_among(self.down, self.across) > 0.5

    def drop_totals(self) -> None:
        """A last row or column that adds up, and is called Total or has no place in the matrix."""
        values = np.nan_to_num(self.words.values[self.cells])
        is_mean = bool(self.down) and heading(str(self.down[-1])) in ("mean", "average")
        if is_mean and np.allclose(values[:-1].mean(axis=0), values[-1], rtol=0.05, atol=0.05):
            values[-1] = values[:-1].sum(axis=0)  # so it goes as a total does
        sums = _adds_up(values), _adds_up(values.T)
        labels = [str(each[-1]) if each else "" for each in (self.down, self.across)]
        is_node = labels[0] == labels[1] != "" and not all(sums)
        is_large, is_sum_of_sums = min(values.shape) > 3, all(sums) and any(map(says_total, labels))
        rows, columns = (
            adds_up and not is_node and (says_total(label) or is_large or is_sum_of_sums)
            for adds_up, label in zip(sums, labels, strict=True)
        )
        if rows or columns:
            self.notes.append("its totals were left out")
            height, width = values.shape[0] - rows, values.shape[1] - columns
            self.cells, self.n_rows = self.cells[:height, :width], height
            self.down, self.across = self.down[:height], self.across[:width]
            self.positions = self.positions[:width]

    def formats(self, two_mode: bool | None) -> list[str]:
        """Which of matrix, incidence and edges fit."""
        if len(self.positions) < 2 or self.body.width * self.n_rows > 4 * len(self.body.cells):
            return ["edges"]
        as_sides = self._formats_as_two_sides(two_mode)
        if abs(self.n_rows - len(self.positions)) > 1 and not self.has_one_set_of_names:
            return as_sides
        self.drop_totals()
        n, is_square = self.n_rows, self.n_rows == len(self.positions)
        is_text = self.words.kinds[self.cells] == Kind.TEXT
        np.fill_diagonal(is_text, False)
        if self.has_one_set_of_names and (is_text.mean() < 0.3 or "edges" not in as_sides):
            are_numbered = all(str(name).isdecimal() for name in self.down)
            return ["matrix"] if is_square or not are_numbered else as_sides
        if two_mode or not is_square or n < 3 or is_text.mean() >= 0.3:
            return as_sides
        values = np.nan_to_num(self.words.values[self.cells])
        is_hollow, is_symmetric = not values.diagonal().any(), np.array_equal(values, values.T)
        if all(names and not are_automatic(names) for names in (self.down, self.across)):
            return ["matrix", "incidence"] if is_hollow and is_symmetric and n > 3 else as_sides
        if is_symmetric or (is_hollow and (n > 4 or "edges" not in as_sides)):
            return ["matrix"]
        if self.down or self.across:
            return ["matrix", *as_sides] if is_hollow or "incidence" in as_sides else as_sides
        if n > 4 or np.isin(values, (0, 1)).all():
            return ["matrix"]
        are_links = values[:, 2:].all() and (values[:, 0] != values[:, 1]).all()
        return ["edges"] if are_links else ["matrix", "edges"]

    def _formats_as_two_sides(self, two_mode: bool | None) -> list[str]:
        """An edge list needs two columns that name nodes. A matrix has columns of items."""
        edges, incidence, either = ["edges"], ["incidence"], ["incidence", "edges"]
        top, width = self.body.between(0, _SAMPLE_ROWS), len(self.positions)
        block = top.block(self.positions.max() + 1)[:, self.positions]
        is_numeric, is_binary, is_item = _kinds_of_columns(block, self.words)
        first, second = (self.body.column(k) for k in self.positions[:2])
        could_be_ends = first.may_name_nodes and second.may_name_nodes
        are_distinct_pairs = could_be_ends and count_pairs(*block.T[:2]) >= max(
            0.95 * len(block), 6
        )
        loops = (first.codes == second.codes).mean()
        are_ends = could_be_ends and first.overlap(second) >= SAME_NODES and loops < 0.1

        if not self.names:
            if width < 3 or (are_distinct_pairs and width < 6):
                return edges
            if (
                is_item.all()
                or (width > 4 and is_item[:2].all())
                or (width > 3 and is_binary[1:].all())
            ):
                return incidence
            is_wide = width > 5 and (is_item.mean() >= 0.6 or is_numeric.all())
            return either if is_wide and is_numeric[:2].all() and not are_ends else edges
        is_text, is_headed = self.names.holds is Holds.TEXT, bool(self.titles)
        if is_text and self.names.overlap(first) >= SAME_NODES and not is_item[0]:
            return edges
        if width == 2:
            are_answers = is_binary.all() and len(first.distinct) > 1 < len(second.distinct)
            is_clear = is_item.all() if is_text and is_headed else are_answers and len(block) > 4
            return incidence if is_clear else edges
        if is_item.all() or (two_mode and is_headed and not block[:, :2].all()):
            return either if width == 3 and are_distinct_pairs and not is_text else incidence
        if is_numeric.all() and self.names.position < self.positions[1] and (is_text or is_headed):
            if are_ends and not (is_text or loops or is_item[:2].any()):
                is_clear = width < 5 and max(first.variety, second.variety) <= 0.6
                return edges if is_clear else either
            has_gaps = not (np.nan_to_num(self.words.values[block]) != 0).mean() > 0.9
            return (
                incidence
                if is_text or (width > 3 and (has_gaps or not are_distinct_pairs))
                else either
            )
        if is_item.mean() >= 0.6 and not (are_ends and not is_item[:2].any()):
            is_clear = self.names.position < 2 or is_item[:2].any() or not could_be_ends
            return incidence if is_clear else either
        return either if is_numeric.all() and width > 4 else edges


def _is_beside(title: str, body: Table, k: int) -> bool:
    """Remarks, and a time or a name of each row, which are no entries if they are text."""
    is_of_rows = bool(TIME.fullmatch(heading(title))) or names_nodes(title)
    return bool(_REMARKS.fullmatch(heading(title))) or (is_of_rows and body.column(k).variety == 1)


def _kinds_of_columns(block: np.ndarray, words: Words) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which hold numbers or answers, which only yes and no, and which could not name nodes."""
    values, is_gap = words.values[block], words.kinds[block] <= Kind.MISSING
    is_numeric = (words.kinds[block] == Kind.TEXT).mean(axis=0) < 0.3
    is_binary = (is_gap | np.isin(values, (0, 1))).mean(axis=0) >= 0.7
    has_zeros = (is_gap | (values == 0)).mean(axis=0) >= 0.2
    has_fractions = (np.nan_to_num(values) % 1).any(axis=0)
    # Codes repeat within a row, which a link's two ends hardly do.
    n_words = (np.diff(np.sort(block, axis=0), axis=0) != 0).sum(axis=0) + 1
    agree = ((block[:, 1:] == block[:, :-1]) & (block[:, 1:] > 0)).mean(axis=0) >= 0.1
    repeats = np.r_[agree, False] | np.r_[False, agree] | (agree.mean() > 0.3)
    are_codes = repeats & (n_words <= min(MOST_CODES, 0.7 * len(block)))
    return is_numeric, is_binary, are_codes | is_numeric & (is_binary | has_zeros | has_fractions)


def _names_column(body: Table, width: int, two_mode: bool) -> Column | None:
    among = dict.fromkeys([*range(min(width, _MOST_COLUMNS_BEFORE_THE_NAMES)), width - 1])
    columns, titles = list(map(body.column, among)), body.titles
    first = columns[0]
    has_corner = bool(titles) and not first.title
    is_near_square = bool(titles) and len(body) <= 2 * width and first.variety > 0.6
    if is_near_square and _share_among(body.words.texts(first.distinct), titles[1:]) > 0.5:
        return first
    distinct = [column for column in columns if column.variety >= 0.8]
    whole = [column for column in distinct if column.holds is Holds.WHOLE_NUMBERS]
    for likely in (
        [first] * (has_corner and first.holds is Holds.TEXT),
        [c for c in distinct if c.holds is Holds.TEXT and not TIME.fullmatch(heading(c.title))],
        [column for column in distinct if column.holds is Holds.TEXT],
        [c for c in whole if c.title and (names_nodes(c.title) or c.counts_up)],
        [first] * (has_corner or first.counts_up),
    ):
        if likely:
            return likely[0]
    if first not in whole or len(body) < 3:
        return None
    top = body.between(0, _SAMPLE_ROWS)
    largest = np.nan_to_num(body.words.values[top.cells[top.places > 0]]).max(initial=0)
    if largest <= 1 or len(body) == width:  # a square has no room for them
        return first if largest <= 1 else None
    rises = len(body) > 4 and (np.diff(first.values) > 0).all()
    is_long = titles and first.variety == 1 and (len(body) >= 20 or two_mode)
    return first if rises or is_long or largest < np.nanmin(first.values) else None


def _share_among(names: list[Any], others: list[Any]) -> float:
    plain = set(map(plain_name, names))
    return len(plain.intersection(map(plain_name, others))) / max(len(plain), 1)


def _adds_up(values: np.ndarray) -> bool:
    """Whether the last row is the sum of the rows above it. Its last cell may be left blank."""
    if len(values) < 3 or not (values[-1] > 1).any() or values[:-1].any(axis=1).sum() < 2:
        return False
    is_sum = np.isclose(values[:-1].sum(axis=0), values[-1], rtol=0.01)
    return bool(is_sum[:-1].all() and (is_sum[-1] or not values[-1, -1]))

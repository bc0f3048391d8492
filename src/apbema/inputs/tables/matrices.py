"""The links of a table that is an adjacency matrix, or an incidence matrix."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import TIME, heading, is_id, says_total
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import NO_LINK, Links
from apbema.inputs.questions import listing, question
from apbema.inputs.tables.cells import Holds, Kind, Table, Words, as_whole_numbers
from apbema.inputs.tables.entries import MISSING_CODES, MOST_CODES, read_entries
from apbema.inputs.tables.grids import Grid, are_automatic, plain_name
from apbema.plurals import counted

_NOT_AN_ITEM = re.compile(
    rf"age|freq(uency)?|count|weight|elevation|altitude|depth|area|{TIME.pattern}"
)
_NEVER_AN_ITEM = re.compile("sex|gender|richness|mean|average")


def squared_triangle(table: Table) -> Table | None:
    """If rows of 1, 2, 3, … cells are a matrix's lower triangle: the matrix, with its empty cells.

    Its first row is then no title. Each row begins with its name, or else ends on the diagonal.
    """
    n, words = len(table), table.words
    if n < 3 or table.lengths[-1] != n or (np.diff(table.lengths) != 1).any():
        return None
    first, further = table.column(0), table.cells[table.places > 0]
    lists_nodes = first.variety == 1 and np.isin(further, first.codes).all()
    if lists_nodes or (words.kinds[further] == Kind.TEXT).any():
        return None
    is_named = first.holds is Holds.TEXT
    ends = np.nan_to_num(words.values[table.cells[table.starts[1:] - 1]])
    are_similarities = (ends == 1).all() and (words.values[further] % 1 > 0).any()
    if ends.any() and not (is_named or are_similarities):
        raise InputError(
            "it is a triangle whose rows may or may not end on the diagonal; put the nodes' names "
            "above it and before its rows"
        )
    width = n + is_named
    return replace(table, cells=table.block(width).ravel(), lengths=np.full(n, width))


def read_adjacency(grid: Grid, options: InputOptions) -> Links:
    _check_rows(grid, options, may_be_triangle=True)
    links = Links(mirrored=True, weight_name="", notes=grid.notes)
    links.nodes, order = _one_set_of_names(grid, links.notes)
    cells, words, n = grid.cells[:, order], grid.words, len(order)
    is_read, is_entry = ~np.eye(n, dtype=bool), words.kinds[cells] > Kind.MISSING
    has_upper, has_lower = np.triu(is_entry, 1).any(), np.tril(is_entry, -1).any()
    if has_upper != has_lower:
        is_read, links.mirrored = np.triu(is_read) if has_upper else np.tril(is_read), False
        links.notes.append("only one triangle is filled in; if it holds arcs, use --directed")
    # Marks such as x, NA and 0 on the diagonal say nothing.
    diagonal = cells.diagonal()
    is_loop = (np.nan_to_num(words.values[diagonal]) != 0) & ~words.among(diagonal, ["x", "*"])
    np.fill_diagonal(is_read, is_loop & ~words.among(diagonal, options.na_values))

    def place_of(at: int) -> str:
        return grid.body.shown(np.nonzero(is_read)[0][at])

    values = np.full((n, n), NO_LINK)
    if is_read.any():
        values[is_read] = read_entries(cells[is_read], words, links, options, place_of)
    is_listed = _take_values(links, values, 0, options)
    is_one_way = is_listed & ~np.isnan(values) & ~is_listed.T
    links.directed = links.mirrored and bool(is_one_way.any())
    return links


def read_incidence(grid: Grid, options: InputOptions) -> Links:
    """Rows and columns are the two sides, and a link runs from a row to a column."""
    _check_rows(grid, options, may_be_triangle=False)
    (height, width), labels = grid.cells.shape, grid.row_labels
    down = _checked(grid.down, "rows") or labels or [f"row {k + 1}" for k in range(height)]
    across = grid.across or [k if labels else f"column {k + 1}" for k in range(width)]
    # A column with neither a heading nor an entry is only a gap.
    used = np.flatnonzero(grid.cells.any(axis=0) | np.array([name != "" for name in across]))
    cells, across = grid.cells[:, used], _checked([across[k] for k in used], "columns")
    links = Links.of_two_sides(down[:height], across)
    links.notes += [*grid.notes, f"its {counted(height, 'row')} and {len(used)} columns are nodes"]
    for label, lines in (str(down[-1]), cells), (str(across[-1]), cells.T):
        first, last = np.nan_to_num(grid.words.values[lines[[0, -1]]])
        if says_total(label) and last.sum() > first.sum() and last.max() > 1:
            raise InputError(
                f"{label!r} does not add up; delete it if it holds totals, or rename it"
            )
    if (is_foreign := _are_foreign(cells, grid.words, across, options)).any():
        foreign = [grid.body.column(k) for k in grid.positions[used[is_foreign]]]
        names = [column.name for column in foreign]
        readings: dict[str, Any] = {"they are no items": options.adding("drop_columns", names)}
        if all(column.holds is not Holds.TEXT for column in foreign):
            readings["they are, and all but 0 is a link"] = {"weights": "ignore"}
        held = listing(grid.words.texts(foreign[0].distinct))
        doubt = f"some columns are unlike the others: {listing(names)}, with {held}."
        links.questions.append(question(doubt, readings))
        cells = cells[:, ~is_foreign]

    def place_of(at: int) -> str:
        return grid.body.shown(at // cells.shape[1])

    _take_values(links, read_entries(cells, grid.words, links, options, place_of), height, options)
    return links


def _take_values(links: Links, values: np.ndarray, offset: int, options: InputOptions) -> Any:
    """Returns which cells are links, or unknown."""
    is_listed = values != NO_LINK
    if not (options.low_is_strong and options.keep_zeros is not False):
        is_listed &= values != 0
    links.sources, targets = np.nonzero(is_listed)
    links.targets, links.weights = targets + offset, values[is_listed]
    return is_listed


def _are_foreign(cells: np.ndarray, words: Words, across: Any, options: InputOptions) -> np.ndarray:
    """The few columns that are unlike the items, as ids, ages and parties are."""
    sample = cells[:5000]
    used = words.distinct(sample)
    sample = np.where(np.isin(sample, used[words.among(used, options.na_values)]), 0, sample)
    values, kinds = words.values[sample], words.kinds[sample]
    n_known = np.maximum((kinds > Kind.MISSING).sum(axis=0), 1)
    # A word of the answers turns up in many columns.
    columns_with = np.zeros(len(words.items), int)
    for column in sample.T if (kinds == Kind.TEXT).any() else ():
        columns_with[np.unique(column)] += 1
    is_own = (kinds == Kind.TEXT) & (columns_with[sample] < max(2, sample.shape[1] / 4))
    is_foreign = is_own.sum(axis=0) / n_known > 0.4
    if options.weights is not None:
        return is_foreign & (not is_foreign.all())

    is_code = np.isin(values, MISSING_CODES)
    tops = np.where(is_code | np.isnan(values), 0, abs(values)).max(axis=0)
    is_binary = (tops <= 1) & ~(np.nan_to_num(values) % 1).any(axis=0)
    ones = (values[:, is_binary] == 1).sum(axis=0)
    are_answers = is_binary.mean() > 0.5 or (len(ones) > 2 and ones.mean() >= len(sample) / 4)
    top = 1 if are_answers else float(np.median(tops))
    is_scale = top <= MOST_CODES and (values == 0).mean() < 0.05 and (values >= 1).mean() > 0.7
    is_beyond = (abs(values) > top + (top > 2)) | (np.nan_to_num(values) % 1 > 0)
    share = (is_beyond & ~is_code).sum(axis=0) / n_known
    if are_answers or (is_scale and (share > 1 / 3).mean() < 0.5):
        # Were they counts, columns with so many 1s would have 2s as well.
        is_sure = (ones**2).sum() / (2 * len(sample)) >= 5 and is_binary.mean() >= 0.6
        has_next = (values == top + 1).any(axis=0)
        is_unlike = (share > 1 / 3) | (is_sure & has_next & (share > 0.1))
        are_rare_species = is_unlike.sum() > 1 and ones.sum() < 0.15 * len(sample) * len(ones)
        if (has_next & ~is_unlike).sum() + are_rare_species <= is_sure:
            is_foreign |= is_unlike
    is_measured = (np.nan_to_num(values) % 1).any(axis=0) & (values != 0).all(axis=0)
    if is_measured.mean() < 0.5 and (values[:, ~is_measured] == 0).mean() > 0.2:
        is_foreign |= is_measured  # such as a site's pH, beside counts
    for k, name in enumerate(map(str, across)):
        is_unlikely = tops[k] > top and (_NOT_AN_ITEM.fullmatch(heading(name)) or is_id(name))
        is_foreign[k] |= bool(is_unlikely or _NEVER_AN_ITEM.fullmatch(heading(name)))
    return is_foreign & (not is_foreign.all())


def _check_rows(grid: Grid, options: InputOptions, may_be_triangle: bool) -> None:
    if options.weight_column is not None:
        raise InputError("a matrix has no column for --weight-column to choose")
    if not len(grid.positions):
        raise InputError("it holds no block of numbers")
    grid.drop_totals()
    lengths, needed = grid.body.lengths[: grid.n_rows], grid.positions.max() + 1
    is_short = lengths < needed
    if may_be_triangle:
        is_short &= ~np.isin(lengths - np.arange(grid.n_rows) - bool(grid.down), (0, 1))
    # A sheet of ticks may lose the empty cells at the end of its rows.
    if is_short.any() and (grid.words.values[grid.words.distinct(grid.cells)] == 0).any():
        row = int(is_short.argmax())
        raise InputError(f"{grid.body.shown(row)} has {lengths[row]} cells, not {needed}")


def _checked(names: list[Any], where: str) -> list[Any]:
    if all(isinstance(name, str) for name in names):
        names = as_whole_numbers(names)
    if "" in names:
        raise InputError(f"among the matrix's {where}, number {names.index('') + 1} has no name")
    if repeated := [name for name, uses in Counter(names).items() if uses > 1]:
        raise InputError(f"two {where} are named {repeated[0]!r}; rename or delete one")
    return names


def _one_set_of_names(grid: Grid, notes: list[str]) -> tuple[list[Any], list[int]]:
    """The nodes in the order of the rows, and the column of each."""
    down, across = _checked(grid.down, "rows"), _checked(grid.across, "columns")
    height, width = grid.cells.shape
    advice = "an adjacency matrix is square. If the network is bipartite, use --format incidence"
    if grid.has_one_set_of_names:
        are_plain = set(map(str, down)) != set(map(str, across))
        key = plain_name if are_plain and len(set(map(plain_name, down))) == height else str
        column_of = {key(name): k for k, name in enumerate(across)}
        if lone := [name for name in down if key(name) not in column_of]:
            raise InputError(f"the row {lone[0]!r} has no column; {advice}")
        order = [column_of[key(name)] for name in down]
        if lone := [across[k] for k in sorted(set(range(width)) - set(order))]:
            doubt = f"it has no row for {lone[0]!r}; is it cut off, or one for --drop-columns?"
            raise InputError(f"{doubt} If not: {advice}")
        return down, order
    if height != width:
        raise InputError(f"it has {height} rows and {width} columns, but {advice}")
    if down and across:
        notes.append("rows and columns have different labels, and were matched in order")
    if across and (not down or (are_automatic(down) and not are_automatic(across))):
        down = across
    numbers = grid.row_labels or [str(k + 1) for k in range(height)]
    return down or list(numbers), list(range(height))

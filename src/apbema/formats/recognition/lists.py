"""The evidence for rows of a node and its neighbours: SIF, adjacency lists and surveys."""

import re
from collections import Counter
from collections.abc import Iterator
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
from apbema.network.headings import endpoint_columns, heading
from apbema.network.links import Links

_SIF_WORDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_COLON = re.compile(r":(?:\s+|$)")
_IN_ONE_CELL = re.compile(r"\s*[;,|]\s*")


def as_sif(table: Table, hints: Hints) -> Candidate:
    """A node, a kind of link, and one or more other nodes."""
    rows = table.sample
    first, kinds, third = (column(rows, k) for k in range(3))
    later = [cell for row in rows for cell in row.filled[2:]]
    # A heading, unlike a kind of link, stands once, above names that do not occur again.
    alone = len(kinds) > 2 and kinds.count(kinds[0]) == 1 and len(set(kinds[1:])) < len(kinds) - 1
    unique = all((first + later).count(cell) == 1 for cell in rows[0].filled[::2])
    headed = hints.header if hints.header is not None else alone and unique

    def lists() -> Iterator[list[str]]:
        for row in islice(table.rows(), headed, None):
            if len(row.filled) == 2:
                raise InputError(f"line {row.line}: SIF needs a node, a kind of link, and a node")
            yield row.filled[:1] + row.filled[2:]

    def read() -> Links:
        links = read_node_lists(lists())
        if headed and hints.header is None:
            links.warnings.append(f"{rows[0].shown} was read as a header; if not, use --no-header")
        return links

    fit, words = Fit.NO, set(kinds[headed:])
    if later and all(len(row.filled) != 2 for row in rows):
        apart = not words & {*first, *later} and not any(are_numbers([word]) for word in words)
        repeat = len(words) <= len(kinds) / 2
        if hints.has_suffix(".sif") or (apart and words <= _SIF_WORDS):
            fit = Fit.CLEAR
        elif apart and repeat and overlap(first, third) >= 0.3 and len(set(third[1:])) > 1:
            # Numbers overlap by chance, as users and their ratings do.
            plain = not are_numbers(third[1:]) and all(
                share_among(row.filled[3:], first) or len(row.filled) < 4 for row in rows
            )
            fit = Fit.CLEAR if plain else Fit.POSSIBLE
        elif apart and len(words) == 1 and repeat and not are_numbers(third[1:]):
            fit = Fit.POSSIBLE
    return Candidate(fit, read)


def as_adjacency_list(table: Table, hints: Hints) -> Candidate:
    """One row for each node. A survey has headings, and may have other columns too."""
    titles = _titles_above_survey(table.sample) if hints.header is not False else 0
    top, sample = table.sample[titles], table.sample[titles:]
    numbered = _numbered_columns(top.cells)
    below = {name for row in sample[1:] for cell in row.filled for name in _IN_ONE_CELL.split(cell)}
    unlike = len(top.filled) > 1 and below.isdisjoint(top.cells) and not are_numbers(top.filled)
    unlike = unlike and not _COLON.search(top.cells[0])
    looks_headed = unlike and (
        bool(numbered) or len(top.cells) >= max(len(r.cells) for r in sample)
    )
    headed = looks_headed if hints.header is None else hints.header
    rows = sample[1:] if headed else sample
    skipped = len(table.sample) - len(rows)
    own, chosen = _survey_columns(rows, len(top.cells), numbered) if headed else (0, None)
    owners = {_after_colon(row.cells)[own] for row in rows if own < len(row.cells)}
    parts = [_IN_ONE_CELL.split(cell) for row in rows for cell in row.cells[own + 1 :]]
    packed = [name for names in parts if len(names) > 1 for name in names]
    in_one_cell = len(packed) > 3 and share_among(packed, owners) >= 0.5

    def names_in(row: Row) -> list[str]:
        cells = _after_colon(row.cells)
        picked = cells[1:] if chosen is None else [cells[k] for k in chosen if k < len(cells)]
        if in_one_cell:
            picked = [name for cell in picked for name in _IN_ONE_CELL.split(cell)]
        if own >= len(cells) or not cells[own]:
            raise InputError(f"line {row.line} names no node of its own")
        # R fills a short row of a survey with NA.
        return [
            cells[own],
            *(name for name in picked if name and (name != "NA" or name in owners or not numbered)),
        ]

    def read() -> Links:
        links = read_node_lists(map(names_in, islice(table.rows(), skipped, None)))
        if titles:
            links.notes.append(f"skipped a title: {table.sample[0].shown}")
        if chosen is not None:
            links.notes.append(f"the links are in {', '.join(top.cells[k] for k in chosen)}")
        if headed and hints.header is None and not numbered:
            links.warnings.append(f"{top.shown} was read as a header; if not, use --no-header")
        return links

    try:
        lists = list(map(names_in, rows))
    except InputError:
        return Candidate(Fit.NO, read)
    owned = [names[0] for names in lists]
    colons = all(_COLON.search(row.cells[0]) for row in rows) and are_distinct(owned) and bool(rows)
    if hints.has_suffix(".adjlist") or colons:
        return Candidate(Fit.CLEAR, read)
    return Candidate(_fit_of_lists(lists, table, bool(numbered) or in_one_cell), read)


def _titles_above_survey(sample: list[Row]) -> int:
    """Rows of one cell are nodes alone, unless they stand above a survey's headings."""
    at = next((k for k, row in enumerate(sample) if len(row.filled) > 1), 0)
    top = sample[at].cells
    below = {cell for row in sample[at + 1 :] for cell in row.filled}
    return at if below and below.isdisjoint(top) and _numbered_columns(top) else 0


def _fit_of_lists(lists: list[list[str]], table: Table, is_survey: bool) -> Fit:
    owners = [names[0] for names in lists]
    further = [name for names in lists for name in names[2:]]
    if len(lists) < 2 or not further or are_fractions(further) or not are_distinct(owners):
        return Fit.NO
    known = share_among(further, owners + [names[1] for names in lists if names[1:]])
    if not overlap(owners, (name for names in lists for name in names[1:])):
        known = 0  # then the first column is something else, such as a time
    lengths, numeric = len(set(map(len, lists))), are_numbers(further)
    # Blanks may lie within names, and a third number may be a weight.
    ragged = lengths > (2 if numeric or table.delimiter == " " else 1)
    if known >= 0.3 and (ragged or (is_survey and not numeric)):
        return Fit.CLEAR
    if known >= 0.3 and is_survey:
        return Fit.LIKELY
    varied = len(set(further)) >= max(len(owners) / 2, 3)
    return (
        Fit.POSSIBLE
        if ragged or (known >= 0.5 and (varied or not numeric or lengths > 1))
        else Fit.NO
    )


def _after_colon(cells: list[str]) -> list[str]:
    """The cells of a row such as `ann: bob, cy`."""
    return [*_COLON.split(cells[0], maxsplit=1), *cells[1:]]


def _numbered_columns(cells: list[str]) -> list[int]:
    """Those with headings such as friend1 and friend2, beside another for the one who answers."""
    stems = [re.sub(r"\d+", "#", heading(cell)) for cell in cells]
    [(stem, count)] = Counter(s for s in stems if "#" in s).most_common(1) or [("", 0)]
    is_an_end = stem in ("#", "node#", "vertex#", "id#", "v#", "x#") or endpoint_columns(cells)
    usable = 1 < count < len(cells) and not is_an_end and stems[0] != stem
    return [k for k, s in enumerate(stems) if usable and s == stem]


def _survey_columns(rows: list[Row], width: int, numbered: list[int]) -> tuple[int, list[int]]:
    """The column of those who answer, and the columns that name others like them."""
    columns = [
        [name for cell in column(rows, k) for name in _IN_ONE_CELL.split(cell)]
        for k in range(width)
    ]

    def nominations(own: int) -> list[int]:
        return [k for k in range(own + 1, width) if share_among(columns[k], columns[own]) >= 0.3]

    firsts = range(min(numbered[0] if numbered else width - 1, 10))
    own = max(firsts, key=lambda k: len(nominations(k)), default=0)
    return own, numbered or nominations(own) or list(range(1, width))

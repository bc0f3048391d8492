"""The evidence for an edge list: where its links begin, and which columns hold their ends."""

import re

import numpy as np

from apbema.errors import InputError
from apbema.formats.edge_list import read_edge_list
from apbema.formats.links import number
from apbema.formats.recognition.columns import (
    described_pair,
    endpoints_by_content,
    endpoints_by_heading,
    is_weight,
    other_columns,
    twins,
)
from apbema.formats.recognition.evidence import (
    Candidate,
    Fit,
    Hints,
    are_distinct,
    are_fractions,
    are_numbers,
    counts_up,
    overlap,
    share_among,
)
from apbema.formats.table import Layout, Row, Table, column
from apbema.network.headings import endpoint_columns, heading
from apbema.network.links import Links, counted
from apbema.network.weight_column import Column, choose_column

# Headings under which the two endpoints are one kind of node in two roles.
_ROLES = re.compile(
    "friend|neighbo|follow|parent|child|source|target|src|dst|from|node|vertex|other|partner|"
    "contact|send|rec[ei]|call|cit|win|los|home|away|start|end|head|tail|left|right|first|second|col"
)
_DIRECTION_HEADINGS = ("type", "typ", "tipo", "тип", "类型", "タイプ")
# Headings under which a 0 surely means no link. Under others it may be a time or an amount.
_ZERO_IS_NO_LINK = ("weight", "weights", "strength", "confidence")
_MAX_TITLE_ROWS = 20


def as_edge_list(table: Table, hints: Hints) -> Candidate:
    def read() -> Links:
        links = Links()
        layout = find_layout(table, hints, links)
        read_edge_list(table, layout, links, hints.weighting)
        links.warnings += _warnings_about_rows(table, layout, links, hints)
        links.warnings += _warnings_about_columns(table, layout, links, hints)
        _tell_sides_apart(table, layout, links, hints)
        return links

    names = _find_header(table, hints)[1] or []
    # A matrix of words may have the columns "from" and "to", but then it has those rows too.
    is_matrix = table.width > 3 and share_among(column(table.sample[1:], 0), names) > 0.7
    pair = (
        table.width > 2 and twins(names) == (0, 1) and not re.fullmatch("[vx]1", heading(names[0]))
    )
    pair = pair and not are_numbers(column(table.sample[1:], 1))
    return Candidate(
        Fit.CLEAR if (endpoint_columns(names) or pair) and not is_matrix else Fit.POSSIBLE, read
    )


def find_layout(table: Table, hints: Hints | None = None, links: Links | None = None) -> Layout:
    """What is assumed goes into the notes and warnings of `links`."""
    sample, hints, links = table.sample, hints or Hints(), links or Links()
    if not any(len(row.filled) > 1 for row in sample):
        raise InputError("it holds no links: no row has two columns")
    at, header = _find_header(table, hints)
    names, body = header, sample[at:]
    if not body:
        raise InputError("it has a header but no links")
    if names and len(names) == table.width - 1 and counts_up(column(body, 0)):
        names = ["", *names]  # R leaves out the heading of its row numbers
        links.notes.append("the first column numbers the rows, and was skipped")

    headings = [heading(name) for name in names or []]
    described = described_pair(body, len(names) if names else table.width)
    if hints.columns:
        source, target = (find_column(name, headings, table.width) for name in hints.columns)
    elif not names:
        source, target = endpoints_by_content(body, table.width, described, hints, links)
    else:
        source, target = endpoint_columns(names) or endpoints_by_heading(
            names, body, described.endpoints, links
        )
    if source == target:
        raise InputError("source and target must be two different columns")
    direction = next((k for k, name in enumerate(headings) if name in _DIRECTION_HEADINGS), None)
    others = other_columns(names, body, table.width, (source, target), described.attributes)
    weight = _find_weights(names, others, table.width, (source, target), hints, links)
    used = source, target, weight
    ignored = ", ".join(str(k + 1) for k in range(table.width) if column(body, k) and k not in used)
    if ignored and not (names or hints.columns):
        links.notes.append(f"ignored column {ignored}; to choose others, use --columns")
    return Layout(body[0].line, source, target, weight, direction, header)


def _find_weights(
    names: list[str] | None,
    columns: dict[int, Column],
    width: int,
    endpoints: tuple[int, int],
    hints: Hints,
    links: Links,
) -> int | None:
    options = hints.weighting
    if options.weight_column is not None:  # which may be any column, and given by its number
        k = find_column(str(options.weight_column), list(map(heading, names or [])), width)
        if k in endpoints:
            raise InputError(f"column {k + 1} holds the links' endpoints, and so not their weights")
        columns = {k: Column(names[k] if names and k < len(names) else str(k + 1), [])}
        options = options._replace(weight_column=columns[k].title)
    weight: int | None = choose_column(columns, options, links)
    # Where the column is only a guess, a 0 does not undo a link.
    is_next = not (names or hints.columns) and weight == next(iter(columns), None)
    is_certain = is_next or links.has_familiar_weights or options.weight_column is not None
    links.zeros_are_links = weight is not None and not is_certain
    return weight


def _warnings_about_rows(table: Table, layout: Layout, links: Links, hints: Hints) -> list[str]:
    """Rows that were left out but look like links, and a link that looks like a header."""
    messages, above = [], [row for row in table.sample if row.line < layout.first_line]
    titles = [row for row in above if row.cells != layout.header]
    cells = {cell for row in above for cell in row.filled}
    known = cells.intersection(links.nodes) if cells else cells
    if titles:
        links.notes.append(f"skipped a title: {titles[0].shown}")
    for row in above if hints.header is None else titles:
        endpoints = row.filled if row in titles else [row.cells[k] for k in (0, 1) if row.cells[k:]]
        if (
            len(row.filled) > 1
            and share_among(endpoints, known) >= 0.5
            and not counts_up(row.filled)
        ):
            messages.append(
                f"{row.shown} was skipped, but names nodes; if it is a link, use --no-header"
            )
            break
    if not messages and sum(len(row.filled) == table.width for row in titles) > 2:
        messages.append(
            f"{len(titles)} rows above the header were skipped; if they are links, use --no-header"
        )
    if hints.header is None and not layout.header and _first_link_is_doubtful(links):
        first = " and ".join(repr(links.nodes[i]) for i in (links.sources[0], links.targets[0]))
        messages.append(
            f"{first} were read as a link; if they are not, use --header, and if so, --no-header"
        )
    return messages


def _first_link_is_doubtful(links: Links) -> bool:
    """Whether it might be a header, or a line that gives the numbers of nodes and links."""
    if len(links.sources) < 2:
        return False
    first = links.sources[0], links.targets[0]
    if links.nodes[first[1]].isdecimal():
        return links.nodes[first[1]] == str(len(links.sources) - 1)
    return not (np.isin(links.sources[1:], first) | np.isin(links.targets[1:], first)).any()


def _warnings_about_columns(table: Table, layout: Layout, links: Links, hints: Hints) -> list[str]:
    messages, body = [], [row for row in table.sample if row.line >= layout.first_line]
    sources, targets = column(body, layout.source), column(body, layout.target)
    drops_zeros = not (links.zeros_are_links or hints.weighting.low_is_strong)
    if layout.weight is not None and hints.keep_zeros is None and drops_zeros:
        name = "".join((layout.header or [])[layout.weight - table.width :][:1])
        zeros = int((np.asarray(links.weights) == 0).sum())
        if zeros and heading(name) not in _ZERO_IS_NO_LINK:
            messages.append(
                f"{counted(zeros, 'row')} with a 0 in column {layout.weight + 1} read as no link; "
                "if that is a time or an amount, use --keep-zeros, and if not, --drop-zeros"
            )
    if hints.format:
        return messages
    for k in set(range(table.width)) - {layout.source, layout.target}:
        cells = column(body, k)
        new = cells not in (sources, targets) and not are_numbers(cells)
        if new and len(set(cells)) > 1 and share_among(cells, sources + targets) >= 0.5:
            messages.append(
                f"column {k + 1} names nodes too, but was left out; if it holds more links, use "
                "--format adjlist, and if not, --format edges"
            )
            break
    if layout.header and endpoint_columns(layout.header):
        return messages
    binary = len(body) > 1 and {*sources, *targets} == {"0", "1"}
    if binary or any(are_numbers(cells) and are_fractions(cells) for cells in (sources, targets)):
        messages.append(
            "some nodes are named like weights; use --columns or --format to say what it is"
        )
    elif (
        table.width == 2
        and not hints.two_mode
        and len(body) > 4
        and are_distinct(sources)
        and not overlap(sources, targets)
    ):
        messages.append(
            "each node of the first column has one link, and the columns share no names, as in a "
            "list of labels; if it is a network, use --format edges"
        )
    return messages


def _tell_sides_apart(table: Table, layout: Layout, links: Links, hints: Hints) -> None:
    headings = [""] * table.width + (layout.header or [""] * table.width)
    first, second = (headings[k - table.width] for k in (layout.source, layout.target))
    if table.comments and re.match(r"%\s*bip\b", table.comments[0]):  # KONECT
        links.separate_sides("L", "R", always=True)
    elif hints.two_mode:
        links.separate_sides(*((f"{first} ", f"{second} ") if first != second else ("L", "R")))
    elif hints.two_mode is None and not endpoint_columns([first, second]):
        stems = [
            re.sub(r"(id|no|nr|num|number)?\d*$", "", heading(name)) for name in (first, second)
        ]
        kinds = all(len(stem) > 2 and stem[:3] not in stems[1 - k] for k, stem in enumerate(stems))
        body = [row for row in table.sample if row.line >= layout.first_line]
        numbered = are_numbers(column(body, layout.source) + column(body, layout.target))
        unlike = kinds and numbered and not any(map(_ROLES.match, stems))
        if unlike and np.isin(links.sources, links.targets).any():
            links.warnings.append(
                f"{first!r} and {second!r} share numbers, each of which was read as one node; if "
                "the network is bipartite, use --two-mode, and if not, --one-mode"
            )


def _find_header(table: Table, hints: Hints) -> tuple[int, list[str] | None]:
    """The position of the first link among the rows, and the headings if there are any."""
    sample, header = table.sample, hints.header
    wanted = {heading(name) for name in hints.columns or () if not name.isdecimal()}
    may_be_header = [] if header is False else sample[:_MAX_TITLE_ROWS]
    for at, row in enumerate(may_be_header):
        if wanted and wanted <= set(map(heading, row.cells)):
            return at + 1, row.cells
        if endpoint_columns(row.cells) and not (at and _is_among_links(table, at)):
            return at + 1, row.cells
    at = 0
    while at < min(len(sample) - 1, _MAX_TITLE_ROWS) and _is_title(table, at):
        if header is False and len(sample[at].filled) == table.width:
            break
        at += 1
    if header or (header is None and _is_header(sample[at], sample[at + 1 :])):
        return at + 1, sample[at].cells
    for comment in reversed(table.comments):
        for cells in table.split(comment.lstrip("#% \t")), comment.lstrip("#% \t").split():
            if len(cells) == table.width and (is_commented_header(cells) or wanted):
                return at, cells
    return at, None


def is_commented_header(cells: list[str]) -> bool:
    return bool(endpoint_columns(cells) or twins(cells))


def _is_among_links(table: Table, at: int) -> bool:
    """Whether a row such as `from,to` is a link: the rows above it name the same nodes."""
    full = [row for row in table.sample[:at] if len(row.cells) == len(table.sample[at].cells)]
    above = [cell for row in full if len(row.filled) > 1 for cell in row.filled[:2]]
    rest = [cell for row in table.sample[at:] for cell in row.filled[:2]]
    return bool(above) and (share_among(above, rest) >= 0.3 or len(set(above)) < len(above) - 1)


def _is_numeric(row: Row) -> bool:
    endpoints = row.filled[:2]
    return all(number(cell) is not None for cell in endpoints)


def _is_title(table: Table, at: int) -> bool:
    row, later = table.sample[at], table.sample[at + 1 :]
    if len(row.filled) < 2:
        return True
    if _is_numeric(row):
        return False
    if _is_header(row, later):
        return table.delimiter == " " and len(row.cells) not in (table.width, table.width - 1)
    if len(later) > 2 and not _is_numeric(later[0]) and all(map(_is_numeric, later[1:])):
        return True
    return table.delimiter == " " and len(row.cells) > max(len(other.cells) for other in later)


def _is_header(row: Row, later: list[Row]) -> bool:
    """Whether a row with unfamiliar words is unlike the rows below it."""
    names = row.filled
    below = {cell for other in later for cell in other.cells[:3]}
    if not later or len(names) < 2:
        return False
    if not row.cells[0] and all(other.cells[0] for other in later):
        return True  # pandas leaves its index without a heading
    if names == ["0", "1", "2"][: len(names)] and not any(map(_is_numeric, later)):
        return not below & {"0", "1"}
    for k in range(2, len(row.cells)):  # a word above a column of numbers
        cells = column(later, k)
        wordy = all(number(name) is None for name in names) and not is_weight(row, k)
        if wordy and len(cells) == len(later) and are_numbers(cells):
            return True
    if below & set(names[:2]) or _is_numeric(row):
        return False
    if len(later) > 1 and all(map(_is_numeric, later)):
        return True
    if any(number(name) is not None for name in names):
        return False
    # Headings such as node1 and node2, unless the nodes below have names like them.
    stem = twins(names[:2]) and heading(names[0])[:-1]
    return bool(stem) and not any(re.fullmatch(rf"{stem}(\d+|\w)", heading(cell)) for cell in below)


def find_column(name: str, headings: list[str], width: int) -> int:
    if name.isdecimal() and 1 <= int(name) <= width:
        return int(name) - 1
    if heading(name) in headings:
        return headings.index(heading(name))
    known = f"one of {', '.join(headings)}, or " if any(headings) else ""
    raise InputError(f"it has no column {name!r}; give {known}a number from 1 to {width}")

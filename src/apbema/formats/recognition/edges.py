"""Reading a table as an edge list: how well that fits, and what each column holds."""

import re
from itertools import islice

from apbema.errors import InputError
from apbema.formats.codes import warn_of_listed_codes
from apbema.formats.edge_list import read_edge_list
from apbema.formats.recognition.columns import (
    endpoints_by_content,
    endpoints_by_heading,
    find_column,
    find_node_attributes,
    possible_weights,
    twin_columns,
)
from apbema.formats.recognition.edge_warnings import (
    has_zeros_for_no,
    is_declared_bipartite,
    lists_every_pair,
    warnings_about,
)
from apbema.formats.recognition.evidence import (
    Candidate,
    Fit,
    Hints,
    are_numbers,
    counts_up,
    share_among,
)
from apbema.formats.recognition.headers import find_header
from apbema.formats.table import Layout, Table, column
from apbema.inputs.headings import endpoint_columns, heading
from apbema.inputs.links import Links
from apbema.inputs.weight_column import Column, choose_column

_DIRECTION_HEADINGS = ("type", "typ", "tipo", "тип", "类型", "タイプ")


def as_edge_list(table: Table, hints: Hints) -> Candidate:
    return Candidate(_fit(table, hints), lambda: _read(table, hints))


def _fit(table: Table, hints: Hints) -> Fit:
    """Any table may be an edge list. It clearly is one if its headings name the endpoints."""
    names, below = find_header(table, hints).names or [], table.sample[1:]
    # A matrix of words may have the columns "from" and "to", but then it has those rows too.
    if table.width > 3 and share_among(column(below, 0), names) > 0.7:
        return Fit.POSSIBLE
    if endpoint_columns(names):
        return Fit.CLEAR
    if table.width > 2 and twin_columns(names) == (0, 1):
        is_automatic = re.fullmatch("[vx]1", heading(names[0]))  # R heads any table V1, V2, …
        if not (is_automatic or are_numbers(column(below, 1))):
            return Fit.CLEAR
    return Fit.POSSIBLE


def _read(table: Table, hints: Hints) -> Links:
    links = Links()
    layout = find_layout(table, hints, links)
    read_edge_list(table, layout, links, hints.options)
    if has_zeros_for_no(links, hints):
        links.zeros_are_links = False
    if titles := layout.titles(table):
        links.notes.append(f"skipped a title: {titles[0].shown}")
    if layout.weight is not None:
        warn_of_listed_codes(links, lists_every_pair(links), hints.options)
    links.warnings.extend(warnings_about(table, layout, links, hints))

    if is_declared_bipartite(table):
        links.separate_sides("L", "R", always=True)
    elif hints.options.two_mode:
        first, second = layout.endpoint_headings(table)
        prefixes = ("L", "R") if first == second else (f"{first} ", f"{second} ")
        links.separate_sides(*prefixes)
    return links


def find_layout(table: Table, hints: Hints | None = None, links: Links | None = None) -> Layout:
    """What is assumed goes into the notes and warnings of `links`."""
    hints, links = hints or Hints(), links or Links()
    if not any(len(row.filled) > 1 for row in table.sample):
        raise InputError("it holds no links: no row has two columns")
    first_link, header = find_header(table, hints)
    names, body = header, table.sample[first_link:]
    if not body:
        raise InputError("it has a header but no links")
    if names and len(names) == table.width - 1 and counts_up(column(body, 0)):
        names = ["", *names]  # R leaves out the heading of its row numbers
        links.notes.append("the first column numbers the rows, and was skipped")
    headings = [heading(name) for name in names or []]

    attributes = find_node_attributes(body, len(names) if names else table.width)
    if hints.columns:
        source, target = (find_column(name, headings, table.width) for name in hints.columns)
    elif names:
        rows = islice(table.rows(), first_link, None)
        of_weights = heading(str(hints.options.weight_column or ""))
        others = ["" if len(names) > 2 and heading(name) == of_weights else name for name in names]
        source, target = endpoints_by_heading(others, body, rows, attributes, links)
    else:
        source, target = endpoints_by_content(body, table.width, attributes, hints, links)
    if source == target:
        raise InputError("source and target must be two different columns")

    endpoints = source, target
    candidates = possible_weights(names, body, table.width, endpoints, attributes)
    weight = _find_weights(names, candidates, table.width, endpoints, hints, links)
    direction = next((k for k, name in enumerate(headings) if name in _DIRECTION_HEADINGS), None)

    ignored = [k for k in range(table.width) if column(body, k) and k not in (*endpoints, weight)]
    if ignored and not (names or hints.columns):
        numbers = ", ".join(str(k + 1) for k in ignored)
        links.notes.append(f"ignored column {numbers}; to choose others, use --columns")
    return Layout(body[0].line, source, target, weight, direction, header)


def _find_weights(
    names: list[str] | None,
    candidates: dict[int, Column],
    width: int,
    endpoints: tuple[int, int],
    hints: Hints,
    links: Links,
) -> int | None:
    options = hints.options
    if options.weight_column is not None:  # which may be any column, and given by its number
        k = find_column(str(options.weight_column), list(map(heading, names or [])), width)
        if k in endpoints:
            raise InputError(f"column {k + 1} holds the links' endpoints, and so not their weights")
        title = names[k] if names and k < len(names) else str(k + 1)
        candidates, options = {k: Column(title, [])}, options._replace(weight_column=title)
    weight: int | None = choose_column(candidates, options, links)

    # Where the column is only a guess, a 0 in it does not remove the link.
    follows_endpoints = not (names or hints.columns) and weight == next(iter(candidates), None)
    is_certain = (
        follows_endpoints or links.has_familiar_weights or options.weight_column is not None
    )
    links.zeros_are_links = weight is not None and not is_certain
    return weight

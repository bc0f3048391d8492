"""Choosing among the readings of a table."""

from collections.abc import Callable
from typing import NamedTuple

from apbema.errors import InputError
from apbema.formats.dropping import without_columns
from apbema.formats.matrix import cell_value
from apbema.formats.recognition import edges, grids, lists, sif
from apbema.formats.recognition.evidence import (
    Candidate,
    Fit,
    Hints,
    are_distinct,
    are_numbers,
    counts_up,
)
from apbema.formats.recognition.headers import names_endpoints
from apbema.formats.table import Row, Table, column
from apbema.inputs.links import Links


class _Format(NamedTuple):
    candidate: Callable[[Table, Hints], Candidate]
    title: str


# Of readings that fit equally well, the first wins.
TABLE_FORMATS = {
    "edges": _Format(edges.as_edge_list, "an edge list"),
    "matrix": _Format(grids.as_adjacency, "an adjacency matrix"),
    "incidence": _Format(grids.as_incidence, "an incidence matrix"),
    "sif": _Format(sif.as_sif, "SIF"),
    "adjlist": _Format(lists.as_adjacency_list, "an adjacency list"),
}


def read_table(table: Table, hints: Hints) -> Links:
    if not table.sample:
        raise InputError("it holds no links, only comments")
    if hints.format in (None, "matrix"):
        table = _with_names_first(table)
    if hints.format in (None, "matrix", "incidence") and _has_numbers_before_names(table):
        table = without_columns(table, ("1",))
    formats = [hints.format] if hints.format else list(TABLE_FORMATS)
    candidates = {name: TABLE_FORMATS[name].candidate(table, hints) for name in formats}
    best = max(formats, key=lambda name: candidates[name].fit)
    if hints.options.two_mode and best == "matrix":
        return read_table(table, hints._replace(format="incidence"))
    rivals = [name for name in formats if name != best and candidates[name].fit > Fit.NO]
    advice = "; ".join(
        f"if it is {TABLE_FORMATS[name].title}, use --format {name}" for name in rivals
    )
    try:
        links = candidates[best].read()
    except InputError as error:
        raise InputError(f"{error}; {advice}" if rivals else str(error)) from None
    if hints.options.two_mode and best != "edges":
        links.separate_sides("L", "R")
    title = TABLE_FORMATS[best].title
    links.notes[:0] = [f"read as {title}", *table.notes]
    links.warnings += _warnings_about_comments(table, links)
    if rivals and candidates[best].fit < Fit.CLEAR:
        links.warnings.insert(0, f"read as {title}, which --format {best} confirms; {advice}")
    return links


def _has_numbers_before_names(table: Table) -> bool:
    """R and pandas number the rows of a wide table, even if its first column names them."""
    top, *body = table.sample
    if table.width < 5 or top.cells[0] or names_endpoints(top.cells[:3]):
        return False
    names = column(body, 1)
    are_names = are_distinct(names) and not are_numbers(names)
    entries = {cell for row in body for cell in row.cells[2:]}
    are_entries = all(cell_value(cell) is not None for cell in entries)
    return counts_up(column(body, 0)) and are_names and are_entries


def _with_names_first(table: Table) -> Table:
    """A matrix may have its rows' names in the last column."""
    top, *body = table.sample
    lasts = {row.cells[-1] for row in body}
    are_names = len(lasts) == len(body) > 2 and lasts <= set(top.cells[:-1])
    if not are_names or are_numbers(lasts):
        return table
    if not are_numbers(row.cells[0] or "0" for row in body):
        return table
    return Table(
        lambda: (Row(line, cells[-1:] + cells[:-1]) for line, cells in table.rows()),
        notes=[*table.notes, "the rows' names are in the last column"],
    )


def _warnings_about_comments(table: Table, links: Links) -> list[str]:
    """A line such as `#python,rust` may be a comment, or begin with a name."""
    for line in table.marked:
        cells = table.split(line)
        is_header = line in table.comments and names_endpoints(cells)
        names_nodes = len(cells) > 1 and not set(cells).isdisjoint(links.nodes)
        if names_nodes or (len(cells) == table.width > 1 and not is_header):
            return [f"{line[:60]!r} was skipped as a comment; put quotes around a name with # or %"]
    return []

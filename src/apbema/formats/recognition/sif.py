"""Reading a table as Cytoscape's SIF: a node, a kind of link, and one or more other nodes."""

from collections.abc import Iterator
from itertools import islice

from apbema.errors import InputError
from apbema.formats.links import number
from apbema.formats.node_lists import read_node_lists
from apbema.formats.recognition.evidence import (
    Candidate,
    Fit,
    Hints,
    are_numbers,
    overlap,
    share_among,
)
from apbema.formats.table import Row, Table, column
from apbema.inputs.links import Links

# Cytoscape's abbreviations, such as pp for protein–protein.
_STANDARD_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def as_sif(table: Table, hints: Hints) -> Candidate:
    has_header = _has_header(table.sample) if hints.header is None else hints.header
    return Candidate(_fit(table.sample, has_header, hints), lambda: _read(table, has_header, hints))


def _nodes(rows: list[Row]) -> list[str]:
    """All cells but the kinds of link."""
    return column(rows, 0) + [cell for row in rows for cell in row.filled[2:]]


def _has_header(rows: list[Row]) -> bool:
    """A header's words occur nowhere else, whereas the kinds of link below it repeat."""
    kinds = column(rows, 1)
    if len(kinds) < 3 or kinds.count(kinds[0]) > 1 or len(set(kinds)) == len(kinds):
        return False
    nodes = _nodes(rows)
    return all(nodes.count(cell) == 1 for cell in rows[0].filled[::2])


def _fit(rows: list[Row], has_header: bool, hints: Hints) -> Fit:
    widths = {len(row.filled) for row in rows}
    if 2 in widths or max(widths) < 3:
        return Fit.NO
    if hints.has_suffix(".sif"):
        return Fit.CLEAR

    sources, middle, targets = (column(rows, k) for k in range(3))
    kinds = set(middle[1:] if has_header else middle)
    if not kinds.isdisjoint(_nodes(rows)) or any(number(kind) is not None for kind in kinds):
        return Fit.NO
    if kinds <= _STANDARD_KINDS:
        return Fit.CLEAR
    if len(kinds) > len(middle) / 2:  # kinds of link would repeat
        return Fit.NO

    # Numbers overlap by chance, as users and their ratings do.
    are_named = not are_numbers(targets[1:])
    if overlap(sources, targets) >= 0.3 and len(set(targets[1:])) > 1:
        further_cells = [row.filled[3:] for row in rows if len(row.filled) > 3]
        are_all_nodes = all(share_among(cells, sources) > 0 for cells in further_cells)
        return Fit.CLEAR if are_named and are_all_nodes else Fit.POSSIBLE
    return Fit.POSSIBLE if are_named and len(kinds) == 1 else Fit.NO


def _read(table: Table, has_header: bool, hints: Hints) -> Links:
    def node_lists() -> Iterator[list[str]]:
        for row in islice(table.rows(), 1 if has_header else 0, None):
            if len(row.filled) == 2:
                raise InputError(f"line {row.line}: SIF needs a node, a kind of link, and a node")
            yield row.filled[:1] + row.filled[2:]

    links = read_node_lists(node_lists())
    if has_header and hints.header is None:
        top = table.sample[0]
        links.warnings.append(f"{top.shown} was read as a header; if not, use --no-header")
    return links

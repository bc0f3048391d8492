"""Edge lists: one link a row."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from itertools import count

import numpy as np

from apbema.errors import InputError
from apbema.formats.edge_header import Layout, find_layout
from apbema.formats.plain_edges import read_plain
from apbema.formats.reading import Reading, counted, number, strength
from apbema.formats.table import Row, Table

# A program wrote any file with more names than this, so they hold no slips of the hand.
_MOST_TYPED_NAMES = 50_000


def read_edge_list(
    table: Table, header: bool | None = None, columns: tuple[str, str] | None = None
) -> Reading:
    notes = list(table.notes)
    layout = find_layout(table, header, columns, notes)
    reading = read_plain(table, layout) or _read_rows(table, layout)
    reading.notes[:0] = notes
    if len(reading.nodes) <= _MOST_TYPED_NAMES and (twins := _look_alikes(reading.nodes)):
        reading.notes.append(f"some names look alike but were kept apart, such as {twins}")
    if reading.directed is None:
        reading.directed = _stated_direction(table.comments)
    if table.comments and re.match(r"%\s*bip\b", table.comments[0]):
        _separate_sides(reading)
    if header is None and not layout.headed and _first_link_is_doubtful(reading):
        first = " and ".join(
            repr(reading.nodes[i]) for i in (reading.sources[0], reading.targets[0])
        )
        reading.notes.append(f"{first} were read as a link; if they are not one, use --header")
    return reading


def link_rows(table: Table, layout: Layout) -> Iterator[Row]:
    """The rows below the header, padded so that every column of the layout exists."""
    needed = max(layout.source, layout.target) + 1
    padded = max(needed, (layout.weight or 0) + 1, (layout.direction or 0) + 1)
    header = None
    for row in table.rows():
        if row.line < layout.first_line:
            header = row.cells
        elif row.cells != header:  # files that were joined repeat it
            if len(row.cells) < needed:
                raise InputError(
                    f"line {row.line}: a link needs two nodes, but it has only "
                    f"{' '.join(row.cells)[:60]!r}"
                )
            if len(row.cells) > table.width and table.width == 2:
                _check_surplus(row)
            row.cells.extend([""] * (padded - len(row.cells)))
            yield row


def _check_surplus(row: Row) -> None:
    if any(row.cells[2:]) and not row.cells[2].startswith(("#", "%")):
        raise InputError(
            f"line {row.line} has {len(row.cells)} columns where the others have 2; put quotes "
            "around a name that holds the delimiter, and give each link a row of its own"
        )


def _read_rows(table: Table, layout: Layout) -> Reading:
    reading = Reading()
    position: dict[str, int] = defaultdict(count().__next__)
    alone: list[str] = []
    for _, cells in link_rows(table, layout):
        source, target = cells[layout.source], cells[layout.target]
        if not (source and target):
            alone.extend(filter(None, (source, target)))
            continue
        if layout.direction is not None:
            stated = cells[layout.direction].lower()
            if stated in ("directed", "undirected"):
                reading.directed = bool(reading.directed) or stated == "directed"
            if stated == "undirected":
                reading.two_way.append(len(reading.sources))
        reading.sources.append(position[source])
        reading.targets.append(position[target])
        reading.weights.append(1.0 if layout.weight is None else strength(cells[layout.weight]))
    reading.nodes = list({**position, **dict.fromkeys(alone)})
    if alone:
        reading.notes.append(
            f"{counted(len(alone), 'row')} with one end, such as {alone[0]!r}, read as a node alone"
        )
    return reading


def _look_alikes(names: list[str]) -> str | None:
    """Two names that are probably one node, typed in two ways."""
    seen: dict[str | float, str] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        value = number(plain) if len(plain) < 15 else None
        if (other := seen.setdefault(plain if value is None else value, name)) != name:
            return f"{other!r} and {name!r}"
    return None


def _stated_direction(comments: list[str]) -> bool | None:
    """From the comments that SNAP and KONECT put at the top."""
    for comment in comments:
        if stated := re.match(r"(?i)#\s*((?:un)?directed)\b|%\s*(a?sym|bip)\b", comment):
            return (stated[1] or stated[2]).lower() in ("directed", "asym")
    return None


def _separate_sides(reading: Reading) -> None:
    """KONECT numbers each side of a bipartite network from 1."""
    left, sources = np.unique(reading.sources, return_inverse=True)
    right, targets = np.unique(reading.targets, return_inverse=True)
    names = reading.nodes
    reading.nodes = [f"L{names[i]}" for i in left] + [f"R{names[i]}" for i in right]
    reading.sources, reading.targets = sources, targets + len(left)
    reading.notes.append("bipartite, so the two sides' names begin with L and R")


def _first_link_is_doubtful(reading: Reading) -> bool:
    """Whether it might be a header, or a line that gives the numbers of nodes and links."""
    if len(reading.sources) < 3:
        return False
    first = reading.sources[0], reading.targets[0]
    if reading.nodes[first[1]].isdecimal():
        return reading.nodes[first[1]] == str(len(reading.sources) - 1)
    return not (np.isin(reading.sources[1:], first) | np.isin(reading.targets[1:], first)).any()

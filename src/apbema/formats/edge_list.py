"""Edge lists: one link a row."""

import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from itertools import count

import numpy as np

from apbema.errors import InputError
from apbema.formats import limits
from apbema.formats.edge_header import Layout, find_layout
from apbema.formats.reading import Reading, counted, number, strength
from apbema.formats.table import SAMPLE_ROWS, Row, Table


def read_edge_list(
    table: Table, header: bool | None = None, columns: tuple[str, str] | None = None
) -> Reading:
    notes = list(table.notes)
    layout = find_layout(table, header, columns, notes)
    reading = _read_whole_numbers(table, layout) or _read_rows(table, layout)
    reading.notes[:0] = notes
    if reading.directed is None:
        reading.directed = _stated_direction(table.comments)
    if table.comments and re.match(r"%\s*bip\b", table.comments[0]):
        _separate_sides(reading)
    if header is None and not layout.headed and _first_link_stands_alone(reading):
        first = " and ".join(repr(reading.nodes[i]) for i in (0, 1))
        reading.notes.append(f"{first} were read as a link; if they are headings, use --header")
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
    if twins := _look_alikes(reading.nodes):
        reading.notes.append(f"some names look alike but were kept apart, such as {twins}")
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


def _read_whole_numbers(table: Table, layout: Layout) -> Reading | None:
    """Several times faster, for a large file of nothing but whole numbers without leading zeros."""
    if table.text is None or len(table.sample) < SAMPLE_ROWS:
        return None
    body = table.text.encode().split(b"\n", layout.first_line - 1)[-1]
    delimiter = table.delimiter.encode()
    if body.translate(None, b"0123456789\n" + delimiter) or _has_leading_zero(body):
        return None
    try:
        parted_by = None if table.delimiter == " " else table.delimiter
        numbers = np.loadtxt(io.BytesIO(body), np.int32, delimiter=parted_by, ndmin=2)
    except ValueError:
        return None
    ends = layout.source, layout.target
    if max(*ends, layout.weight or 0) >= numbers.shape[1] or numbers.max() > 5 * limits.MAX_NODES:
        return None
    used = np.zeros(numbers.max() + 1, bool)
    used[numbers[:, ends[0]]] = used[numbers[:, ends[1]]] = True
    position = np.cumsum(used, dtype=np.int32) - 1
    weights = np.empty(0) if layout.weight is None else numbers[:, layout.weight]
    names = list(map(str, np.flatnonzero(used).tolist()))
    return Reading(names, position[numbers[:, ends[0]]], position[numbers[:, ends[1]]], weights)


def _has_leading_zero(body: bytes) -> bool:
    codes = np.frombuffer(b"\n" + body + b"\n", np.uint8)
    zeros = np.flatnonzero(codes == ord("0"))
    before, after = codes[zeros - 1] - ord("0"), codes[zeros + 1] - ord("0")
    return bool(((before > 9) & (after <= 9)).any())  # unsigned, so only digits are 9 or less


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


def _first_link_stands_alone(reading: Reading) -> bool:
    if len(reading.sources) < 3 or len(reading.nodes) < 2 or reading.nodes[0].isdecimal():
        return False
    return bool(min(np.min(reading.sources[1:]), np.min(reading.targets[1:])) > 1)

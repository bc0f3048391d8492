"""Edge lists: one link a row."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count

from apbema.errors import InputError
from apbema.formats.links import number
from apbema.formats.plain_edges import read_plain
from apbema.formats.table import Layout, Row, Table
from apbema.inputs.headings import says_total
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.totals import drop_row_of_totals
from apbema.inputs.weight_column import take_cells
from apbema.plurals import counted

# A program wrote any file with more names than this, so they hold no slips of the hand.
_MOST_TYPED_NAMES = 50_000
# Gephi's Type column, in the languages that Gephi has.
_DIRECTION = re.compile(
    r"(?P<not>(un|non?|não|ne|nie|не|無|无)[- ]?)?(directed|orientée?|orientat[oa]|dirett[oa]|"
    r"dirigid[oa]|direcionad[oa]|gerichtet|orientovan[ýáé]|skierowan[ya]|ориентированн..|有?向)"
)


def read_edge_list(table: Table, layout: Layout, links: Links, options: InputOptions) -> None:
    """Fill in `links`, which so far has what was assumed about the layout."""
    if not read_plain(table, layout, links, options):
        _read_rows(table, layout, links, options)
    drop_row_of_totals(links)
    if len(links.nodes) <= _MOST_TYPED_NAMES and (twins := look_alikes(links.nodes)):
        links.notes.append(f"some names look alike but were kept apart, such as {twins}")
    if links.directed is None:
        links.directed = _stated_direction(table.comments)


def link_rows(table: Table, layout: Layout) -> Iterator[Row]:
    """The rows below the header, padded so that every column of the layout exists."""
    needed = max(layout.source, layout.target) + 1
    padded = max(needed, (layout.weight or 0) + 1, (layout.direction or 0) + 1)
    for row in table.rows():
        if row.line < layout.first_line or row.cells == layout.header:  # joined files repeat it
            continue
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


def _read_rows(table: Table, layout: Layout, links: Links, options: InputOptions) -> None:
    position: dict[str, int] = defaultdict(count().__next__)
    alone: list[str] = []
    weights: list[str] = []
    for _, cells in link_rows(table, layout):
        source, target = cells[layout.source], cells[layout.target]
        if not (source and target):
            alone.extend(filter(None, (source, target)))
            continue
        if layout.direction is not None:
            _note_direction(cells[layout.direction], links)
        links.sources.append(position[source])
        links.targets.append(position[target])
        if layout.weight is not None:
            weights.append(cells[layout.weight].replace("\n", " "))
    if weights:
        take_cells(links, "\n".join(weights), options)
    if totals := [name for name in alone if says_total(name) and name not in position]:
        links.notes.append(f"the row {totals[0]!r} holds totals, and was left out")
        alone = [name for name in alone if name not in totals]
    links.nodes = list({**position, **dict.fromkeys(alone)})
    if alone:
        rows = f"{counted(len(alone), 'row')} with only one name, such as {alone[0]!r},"
        links.notes.append(f"{rows} read as a node and not a link")


def _note_direction(cell: str, links: Links) -> None:
    """Of the link that is about to be added. One directed link makes the network directed."""
    stated = _DIRECTION.fullmatch(cell.lower())
    if not stated:
        return
    if stated["not"]:
        links.two_way.append(len(links.sources))
        links.directed = bool(links.directed)
    else:
        links.directed = True


def look_alikes(names: Iterable[str]) -> str | None:
    """Two names that are probably one node, typed in two ways."""
    seen: dict[str | float, str] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        value = number(plain) if len(plain) < 15 else None
        first_spelling = seen.setdefault(plain if value is None else value, name)
        if first_spelling != name:
            return f"{first_spelling!r} and {name!r}"
    return None


def _stated_direction(comments: list[str]) -> bool | None:
    """From the comments that SNAP and KONECT put at the top."""
    for comment in comments:
        if stated := re.match(r"(?i)#\s*((?:un)?directed)\b|%\s*(a?sym|bip)\b", comment):
            return (stated[1] or stated[2]).lower() in ("directed", "asym")
    return None

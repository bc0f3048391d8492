"""A row for each link, or in a long table for each pair."""

import re
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import (
    NOMINATOR,
    endpoint_columns,
    heading,
    is_id,
    name_two_kinds,
    says_total,
)
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.questions import ask, ask_now, listing, question
from apbema.inputs.tables.cells import Column, Holds, Kind, Table, column_called, count_pairs
from apbema.inputs.tables.endpoints import SAME_NODES, Pair, describes, find_endpoints
from apbema.inputs.tables.headers import rows_of_pairs
from apbema.inputs.tables.names import number_nodes
from apbema.inputs.tables.node_lists import lists_several
from apbema.inputs.tables.ties import take_ties
from apbema.network.network import name_order
from apbema.plurals import counted

_MOST_COLUMNS = 100
# Gephi's Type column, in the languages that Gephi has.
_DIRECTION = re.compile(
    r"(?P<not>(un|non?|não|ne|nie|не|無|无)[- ]?)?(directed|orientée?|orientat[oa]|dirett[oa]|"
    r"dirigid[oa]|direcionad[oa]|gerichtet|orientovan[ýáé]|skierowan[ya]|ориентированн..|有?向)"
)


def read_edge_list(table: Table, options: InputOptions) -> Links:
    links = Links(directed=_stated_direction(table.comments))
    body = rows_of_pairs(table, options, links.questions)
    columns = body.columns(min(table.width, _MOST_COLUMNS))
    try:
        source, target = find_endpoints(columns, options)
        _check_rows(body, (source, target), options)
    except InputError as error:
        ask([*links.questions, str(error)])
    if len(columns) > 2:
        links.notes.append(f"the links are in the columns {listing([source.name, target.name])}")
    if _ends_with_totals(body, (source, target)):
        links.notes.append(f"{body.shown(len(body) - 1)} holds totals, and was left out")
        body = body.between(0, -1)

    of_names = options
    if len(columns) > 2 and options.na_values:  # the code 9 is then an answer's, and not person 9
        words = [word for word in options.na_values if not re.fullmatch(r"[\d.]+", word)]
        of_names = options._replace(na_values=words)
    cells = np.column_stack([source.codes, target.codes])[: len(body)]
    ends = number_nodes(cells, table.words, links, of_names, lambda at: body.shown(at // 2))
    if not (is_link := (ends[:, 0] >= 0) & (ends[:, 1] >= 0)).all():
        rows = counted(int((~is_link).sum()), "row")
        links.notes.append(f"{rows} with one name, as in {body.shown(is_link.argmin())}: no link")
        ends, body = ends[is_link], body.only(is_link)
    links.sources, links.targets = ends.T
    if NOMINATOR.match(heading(source.title)):  # unless it lists each pair once, as dyads
        links.is_who_named_whom = count_pairs(*np.sort(ends).T) < count_pairs(*ends.T)
    _take_sides(links, (source, target), table.comments, options)

    columns = body.columns(len(columns))
    others = _further_columns(columns, (source.position, target.position))
    others = [column for column in others if not _take_direction(column, links)]
    if options.weight_column is not None:
        others = [column_called(options.weight_column, columns)]
        if others[0].position in (source.position, target.position):
            raise InputError(f"column {others[0].name} holds the links' ends, and not weights")
    if len(body) and (others or options.yes):
        take_ties(others, links, options, body.shown)
    return links


def _further_columns(columns: list[Column], ends: tuple[int, int]) -> list[Column]:
    """Those that describe the links: by a heading, or by standing after the first end."""
    is_headed = any(column.title for column in columns)
    others = [c for c in columns if (c.title if is_headed else c.position > min(ends))]
    others = [column for column in others if column.position not in ends]
    return [column for column in others if not any(describes(column, columns[k]) for k in ends)]


def _check_rows(body: Table, ends: Pair, options: InputOptions) -> None:
    """Every row must have both ends, and no name may have been split."""
    if (is_short := body.lengths <= max(end.position for end in ends)).any():
        raise InputError(f"{body.shown(is_short.argmax())}: a link needs two nodes")
    if options.columns:
        return
    titles = body.titles
    width = max((k + 1 for k, title in enumerate(titles) if title), default=body.lengths.min())
    named: dict[str, Any] = {"columns": (ends[0].name, ends[1].name)}
    is_text = [column.holds is Holds.TEXT for column in body.between(0, 1000).columns(3)]
    if body.width > width:
        is_surplus = (body.places >= width) & (body.cells > 0)
        is_word = body.words.kinds[body.cells] == Kind.TEXT
        is_long = (body.lengths > body.usual_length).repeat(body.lengths) & bool(titles)
        is_surplus &= (
            is_long | is_word & (body.is_spaced or width == 2) | (body.is_spaced and is_text[0])
        )
        if is_surplus.any():
            ask_now(
                f"{body.shown(body.row_of(is_surplus.argmax()))} has more than {width} cells. If "
                "a name holds a space or a separator, put it in quotes.",
                {"they are no nodes": named, "they are neighbours too": {"format": "adjlist"}},
            )
    if body.is_spaced and not titles and is_text[0] and is_text[2]:
        alternate = body.width > 3 and body.column(0).overlap(body.column(2)) > 0
        if alternate or (is_text[1] and ends[0].overlap(ends[1]) < SAME_NODES):
            doubt = f"{body.shown(0)} is split at spaces. If names hold spaces, put them in quotes."
            ask_now(doubt, {"each word is a cell": named})
    if titles and not options.format and lists_several(ends[1]) and not lists_several(ends[0]):
        doubt = f"the column {ends[1].name} may list several nodes in a cell."
        ask_now(doubt, {"it does": {"format": "adjlist"}, "each cell is one name": named})
    continues = (ends[0].codes == 0) & (ends[1].codes > 0)
    if continues.sum() > len(body) / 4 and not continues[0]:
        doubt = f"{body.shown(continues.argmax())} lacks its first name. If that is the one above,"
        ask_now(f"{doubt} fill it in.", {"such a row is no link": named})
    is_told = options.format or endpoint_columns(titles) or len(body) < 5 or body.width < 3
    if not is_told and not any(end.may_name_nodes for end in ends):
        readings = {"they do": named, "it is a table of rows by items": {"format": "incidence"}}
        ask_now(f"the first columns of {body.shown(0)} hardly name nodes.", readings)


def _ends_with_totals(body: Table, ends: Pair) -> bool:
    """A last row such as `Total,,10`. One that links Total to a node is a link."""
    last = np.array([end.codes[-1] for end in ends])
    if len(body) < 3 or not any(map(says_total, body.words.texts(last))):
        return False
    earlier = np.r_[ends[0].codes[:-1], ends[1].codes[:-1]]
    is_count = body.words.values[last] == len(body) - 1
    return not (np.isin(last, earlier) & (last > 0) & ~is_count).any()


def _stated_direction(comments: list[str]) -> bool | None:
    """From the comments that SNAP and KONECT put at the top."""
    for comment in comments:
        if stated := re.match(r"(?i)#\s*((?:un)?directed)\b|%\s*(a?sym|bip)\b", comment):
            return (stated[1] or stated[2]).lower() in ("directed", "asym")
    return None


def _take_direction(column: Column, links: Links) -> bool:
    """Whether it is Gephi's Type. One directed link makes the network directed."""
    if not 0 < len(column.distinct) < 5:
        return False
    stated = [_DIRECTION.fullmatch(word.lower()) for word in column.words.texts(column.distinct)]
    if not all(stated):
        return False
    is_two_way = np.isin(column.codes, column.distinct[[bool(x and x["not"]) for x in stated]])
    links.two_way = np.flatnonzero(is_two_way).tolist()
    links.directed = bool(column.codes[~is_two_way].any())
    return True


def _take_sides(links: Links, ends: Pair, comments: list[str], options: InputOptions) -> None:
    first, second = (end.title for end in ends)
    if comments and re.match(r"%\s*bip\b", comments[0]) and options.two_mode is not False:
        links.separate_sides("L", "R", always=True)  # as KONECT declares
    elif options.two_mode:
        are_headed = first != second and not (first + second).isdecimal()
        links.separate_sides(*((f"{first} ", f"{second} ") if are_headed else ("L", "R")))
    elif options.two_mode is None and (shared := _id_of_two_things(links, first, second)):
        doubt = f"{shared!r} stands in both of the columns {listing(end.name for end in ends)}."
        readings = {"it is two things": {"two_mode": True}, "one node": {"two_mode": False}}
        links.questions.append(question(doubt, readings))
        links.separate_sides("L", "R")


def _id_of_two_things(links: Links, first: str, second: str) -> str | None:
    """An id that the two columns may share only because each numbers its own things."""
    n, sources, targets = len(links.nodes), links.sources, links.targets
    loops, are_kinds = int((sources == targets).sum()), name_two_kinds(first, second)
    if not (loops or are_kinds):
        return None
    sent, received = np.bincount(sources, minlength=n), np.bincount(targets, minlength=n)
    shared = np.flatnonzero(sent * received)
    if not len(shared) or not all(re.search(r"\d", str(links.nodes[i])) for i in shared[:20]):
        return None
    # Between two numberings, a row such as `3,3` turns up by chance. In one network it is rare.
    by_chance = sent @ received / len(sources)
    if loops < by_chance / 4 and by_chance > 4:
        return None
    rank = name_order(links.nodes).argsort()
    shorter, longer = sorted(int(rank[uses > 0].max()) + 1 for uses in (sent, received))
    if are_kinds and (loops or shorter < 0.75 * longer or (is_id(first) and is_id(second))):
        return str(links.nodes[shared[0]])
    stops_short = 3 < shorter <= 0.7 * longer and len(shared) >= 0.6 * shorter
    return str(links.nodes[shared[0]]) if stops_short and loops else None

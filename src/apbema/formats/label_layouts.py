"""How a file lists known groups: as a table of nodes, or a group or a label on each line."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import ROW_NUMBERS, heading
from apbema.inputs.input_options import InputOptions
from apbema.inputs.questions import listing, question
from apbema.inputs.tables.cells import Column, Holds, Table, column_called, counts_up
from apbema.inputs.tables.headers import below_header, count_titles, without_repeats_of
from apbema.network import Network
from apbema.plurals import counted

_NODE_HEADINGS = ("node", "id", "nodeid", "name", "vertex")
_GROUP_HEADINGS = ("group", "community", "class", "cluster", "category", "label")


@dataclass
class Labels:
    by_node: dict[str, str]
    node_heading: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def leave_out_overlap(self, count: int, example: str) -> None:
        self.warnings.append(
            f"the groups overlap: {counted(count, 'node')} in several, such as {example!r}, left "
            "out of the scores; to score a node, give it one group"
        )


def read_layout(table: Table, names: set[str], network: Network, wanted: str | None) -> Labels:
    """`names` has all that may stand for a node, and `wanted` is the column of the groups."""
    if not len(table):
        raise InputError("it holds no labels")
    if len(table) > 1 and (table.filled[1:] == 1).all():
        return _label_on_each_line(table, network)
    is_node = np.array([word in names for word in table.words.items])
    # In a table, the further cells of the rows add few nodes to those that the rows are about.
    further = table.cells[(table.places > 0) & (table.cells > 0)]
    are_nodes = len(further) >= 2 * len(table) and is_node[further].mean() >= 0.8
    if wanted is None and are_nodes and is_node[np.unique(further)].sum() > 1.5 * len(table):
        return _group_on_each_line(table, names)
    return _table_of_nodes(table, is_node, wanted)


def _label_on_each_line(table: Table, network: Network) -> Labels:
    ids, n = list(map(str, network.ids)), network.n_nodes
    advice = "add a column that names the nodes"
    if not (all(map(str.isdecimal, ids)) and counts_up(np.sort(np.array(ids, float)))):
        raise InputError(f"it has one column, and the nodes are not numbered in a row; {advice}")
    top, *below = (next(filter(None, cells)) for _, cells in table.rows())
    body = below if len(below) == n and not top.isdecimal() and top not in below else [top, *below]
    if len(body) != n or table.lines[-1] - table.lines[-n] != n - 1:
        raise InputError(f"it has {len(body)} labels in one column, for {n} nodes; {advice}")
    in_order = sorted(zip(map(int, ids), map(str, network.nodes), strict=True))
    labels = Labels({node: label for (_, node), label in zip(in_order, body, strict=True)})
    labels.notes.append("it has a label on each line, taken in the order of the nodes' numbers")
    return labels


def _group_on_each_line(table: Table, names: set[str]) -> Labels:
    rows = {line: list(filter(None, cells)) for line, cells in table.rows()}
    firsts, later = {row[0] for row in rows.values()}, {x for row in rows.values() for x in row[1:]}
    are_named = names.isdisjoint(firsts) or (table.column(0).counts_up and later >= names & firsts)
    groups = {f"line {line}": row for line, row in rows.items()}
    groups = {row[0]: row[1:] for row in rows.values()} if are_named else groups
    uses = Counter(node for members in groups.values() for node in dict.fromkeys(members))
    labels = Labels(
        {node: group for group, members in groups.items() for node in members if uses[node] == 1}
    )
    labels.notes.append("it has a group on each line; if it is a table, use --label-column")
    if shared := [node for node, count in uses.items() if count > 1]:
        labels.leave_out_overlap(len(shared), shared[0])
    return labels


def _table_of_nodes(table: Table, is_node: np.ndarray, wanted: str | None) -> Labels:
    n_titles = count_titles(table, InputOptions())
    while n_titles and not table.row(n_titles - 1)[0] and table.column(0).codes[n_titles:].all():
        n_titles -= 1  # pandas leaves its index without a heading
    table = table.between(n_titles)
    is_headed = len(table) > 1 and not (table.row(0)[0] and is_node[table.row(0)].any())
    body = without_repeats_of(table.row(0), below_header(table)) if is_headed else table
    every = body.columns(len(body.titles) or table.usual_length)
    group = None if wanted is None else column_called(wanted, every)
    columns = [column for column in every if column.codes.any() and column is not group]
    if len(columns) < (1 if group else 2):
        raise InputError("it needs two columns: node and group")
    node = _node_column(columns, is_node, is_headed)
    group = group or _group_column([column for column in columns if column is not node])

    labels = Labels({}, heading(node.title))
    labels.notes.append(f"nodes are in the column {node.name!r}, and groups in {group.name!r}")
    for line, cells in body.rows():
        if len(cells) <= max(node.position, group.position):
            raise InputError(f"line {line}: expected a node and its group")
        name, label = cells[node.position], cells[group.position]
        if not is_headed and group is every[-1]:  # further cells are further groups
            label = " ".join(filter(None, cells[group.position :]))
        if name and label and labels.by_node.setdefault(name, label) != label:
            raise InputError(
                f"line {line}: {name!r} is in both {labels.by_node[name]!r} and {label!r}; groups "
                "that overlap cannot be scored"
            )
    return labels


def _node_column(columns: list[Column], is_node: np.ndarray, is_headed: bool) -> Column:
    def merit(column: Column) -> tuple[int, bool]:
        return int(is_node[column.distinct].sum()), heading(column.title) in _NODE_HEADINGS

    def numbers_rows(column: Column) -> bool:
        return bool(ROW_NUMBERS.fullmatch(heading(column.title))) if is_headed else column.counts_up

    eligible = [column for column in columns if heading(column.title) != "group"] or columns
    best = max(eligible, key=merit)
    likely = [c for c in eligible if c.variety == 1 and merit(c)[0] >= merit(best)[0] / 2]
    # With two columns, one that is distinct throughout is the nodes, and the other their names.
    if len(likely) < 2 or len(columns) < 3 or not merit(best)[0]:
        return best
    likely = [column for column in likely if not numbers_rows(column)] or likely
    node = max(likely, key=lambda column: (heading(column.title) == "node", merit(column)))
    # A column of ids beside one of names is no rival: both lead to the same nodes.
    rivals = [c for c in likely if c.overlap(node) >= 0.5 and (c.codes != node.codes).any()]
    if rivals and heading(node.title) not in _NODE_HEADINGS:
        names = listing([node.name, rivals[0].name])
        raise InputError(f"which of the columns {names} holds the nodes? Head that one `node`")
    return node


def _group_column(columns: list[Column]) -> Column:
    """Names, row numbers and measurements are no candidates."""
    named = [c for word in _GROUP_HEADINGS for c in columns if heading(c.title) == word]
    shared = [c for c in columns if c.variety < 1 and c.holds is not Holds.MEASUREMENTS]
    likely = (
        [column for column in shared if len(column.distinct) > 1] or shared or named[:1] or columns
    )
    named = [
        c
        for c in named
        if heading(c.title) == "group" or (c in likely and heading(c.title) != "label")
    ]
    if len(named) == 1 or (named and heading(named[0].title) == "group"):
        return named[0]
    if len(likely) > 1:
        doubt = f"which of the columns {listing(c.name for c in likely)} is the known group?"
        raise InputError(
            question(doubt, {f"{c.name} is": {"label_column": c.name} for c in likely})
        )
    return likely[0]

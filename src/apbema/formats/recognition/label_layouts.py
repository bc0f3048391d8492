"""How a file lists known groups: as a table of nodes, or a group or a label on each line."""

import re
from collections import Counter
from dataclasses import dataclass, field

from apbema.errors import InputError
from apbema.formats.recognition.columns import find_column
from apbema.formats.recognition.evidence import are_distinct, are_fractions, counts_up
from apbema.formats.table import Row, column
from apbema.inputs.headings import heading
from apbema.network import Network
from apbema.plurals import counted

_NODE_HEADINGS = ("node", "id", "nodeid", "name", "vertex")
_GROUP_HEADINGS = ("group", "community", "class", "cluster", "category", "label")
# What R and pandas put above their row numbers, also after a second round trip.
_ROW_NUMBERS = re.compile(r"|x|1|unnamed0|index|level0|row(names?|id|num|number)?")
_MOST_TITLE_ROWS = 20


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


def read_layout(rows: list[Row], names: set[str], network: Network, wanted: str | None) -> Labels:
    """`names` has all that may stand for a node, and `wanted` is the column of the groups."""
    if not rows:
        raise InputError("it holds no labels")
    if all(len(row.filled) == 1 for row in rows[1:]) and len(rows) > 1:
        return _label_on_each_line(rows, network)
    if wanted is None and _has_group_on_each_line(rows, names):
        return _group_on_each_line(rows, names)
    return _table_of_nodes(rows, names, wanted)


def _label_on_each_line(rows: list[Row], network: Network) -> Labels:
    ids, n = list(map(str, network.ids)), network.n_nodes
    advice = "add a column that names the nodes"
    if not (all(map(str.isdecimal, ids)) and counts_up(sorted(ids, key=int))):
        raise InputError(f"it has one column, and the nodes are not numbered in a row; {advice}")
    top, *below = rows
    has_title = not top.filled[0].isdecimal() and all(row.cells != top.cells for row in below)
    body = below if has_title and len(below) == n else rows
    if len(body) != n or body[-1].line - body[0].line != n - 1:
        raise InputError(f"it has {len(body)} labels in one column, for {n} nodes; {advice}")
    in_order = sorted(zip(map(int, ids), map(str, network.nodes), strict=True))
    labels = Labels({node: row.filled[0] for (_, node), row in zip(in_order, body, strict=True)})
    labels.notes.append("it has a label on each line, taken in the order of the nodes' numbers")
    return labels


def _has_group_on_each_line(rows: list[Row], names: set[str]) -> bool:
    """In a table, the further cells of the rows add few nodes to those that the rows are about."""
    cells = [cell for row in rows for cell in row.filled[1:]]
    are_nodes = sum(cell in names for cell in cells) >= 0.8 * len(cells)
    is_wide = len(cells) >= 2 * len(rows)
    return are_nodes and is_wide and len(names.intersection(cells)) > 1.5 * len(rows)


def _group_on_each_line(rows: list[Row], names: set[str]) -> Labels:
    firsts = [row.filled[0] for row in rows]
    later = {cell for row in rows for cell in row.filled[1:]}
    are_numbered = counts_up(firsts) and later.issuperset(names.intersection(firsts))
    are_named = names.isdisjoint(firsts) or are_numbered
    if are_named:
        groups = {row.filled[0]: row.filled[1:] for row in rows}
    else:
        groups = {f"line {row.line}": row.filled for row in rows}
    uses = Counter(node for members in groups.values() for node in dict.fromkeys(members))
    labels = Labels(
        {node: group for group, members in groups.items() for node in members if uses[node] == 1}
    )
    labels.notes.append("it has a group on each line; if it is a table, use --label-column")
    if shared := [node for node, count in uses.items() if count > 1]:
        labels.leave_out_overlap(len(shared), shared[0])
    return labels


def _table_of_nodes(rows: list[Row], names: set[str], wanted: str | None) -> Labels:
    titles, body = _header_and_body(rows, names)
    width = max(len(titles), Counter(len(row.cells) for row in body).most_common(1)[0][0])
    values = {k: cells for k in range(width) if (cells := column(body, k))}
    padded = titles + [""] * (width - len(titles))
    shown = [repr(title) if title else str(k + 1) for k, title in enumerate(padded)]
    headings = [heading(title) for title in padded]
    chosen = None if wanted is None else find_column(str(wanted), headings, width)
    if len(values.keys() - {chosen}) < (2 if chosen is None else 1):
        raise InputError("it needs two columns: node and group")

    labels = Labels({})
    others = {k: cells for k, cells in values.items() if k != chosen}
    node, rival = _node_column(others, headings, names, is_headed=bool(titles))
    if rival is not None:
        labels.warnings.append(
            f"the nodes were read from the column {shown[node]}, but {shown[rival]} could hold "
            "them too; head the right one `node`"
        )
    if chosen is None:
        del others[node]
        chosen = _group_column(others, headings, shown, labels)
    labels.node_heading = headings[node]
    labels.notes.append(f"nodes are in the column {shown[node]}, and groups in {shown[chosen]}")

    for line, cells in body:
        if len(cells) <= max(node, chosen):
            raise InputError(f"line {line}: expected a node and its group")
        name, group = cells[node], cells[chosen]
        if not titles and chosen == width - 1:  # further cells are further groups
            group = " ".join(filter(None, cells[chosen:]))
        if name and group and labels.by_node.setdefault(name, group) != group:
            raise InputError(
                f"line {line}: {name!r} is in both {labels.by_node[name]!r} and {group!r}; groups "
                "that overlap cannot be scored"
            )
    return labels


def _header_and_body(rows: list[Row], names: set[str]) -> tuple[list[str], list[Row]]:
    for at, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        below = rows[at + 1 :]
        # pandas leaves its index without a heading.
        has_empty_corner = not row.cells[0] and all(each.cells[0] for each in below)
        is_title = len(row.filled) < 2 and not has_empty_corner
        if is_title:
            continue
        is_header = bool(below) and (has_empty_corner or names.isdisjoint(row.cells))
        if not is_header:
            return [], rows[at:]
        if all(len(each.cells) == len(row.cells) + 1 for each in below):
            return ["", *row.cells], below  # R leaves out the heading of its row names
        return row.cells, below
    raise InputError("it needs two columns: node and group")


def _node_column(
    values: dict[int, list[str]], headings: list[str], names: set[str], is_headed: bool
) -> tuple[int, int | None]:
    """The column of the nodes, and another that could as well be it."""
    matches = {k: len(names.intersection(cells)) for k, cells in values.items()}
    eligible = [k for k in values if headings[k] != "group"] or list(values)

    def merit(k: int) -> tuple[int, bool]:
        return matches[k], headings[k] in _NODE_HEADINGS

    best = max(eligible, key=merit)
    candidates = [
        k for k in eligible if are_distinct(values[k]) and matches[k] >= matches[best] / 2
    ]
    # With two columns, one that is distinct throughout is the nodes, and the other their names.
    if len(candidates) < 2 or len(values) < 3 or not matches[best]:
        return best, None
    if named := [k for k in candidates if headings[k] == "node"]:
        return named[0], None

    def numbers_rows(k: int) -> bool:
        return bool(_ROW_NUMBERS.fullmatch(headings[k])) if is_headed else counts_up(values[k])

    proper = [k for k in candidates if not numbers_rows(k)] or candidates
    node = max(proper, key=merit)
    is_certain = is_headed and matches[node] >= 0.9 * matches[best]
    for rival in proper if is_certain else candidates:
        # A column of ids beside one of names is no rival: both lead to the same nodes.
        shared = set(values[rival]) & set(values[node])
        if values[rival] != values[node] and len(shared) >= len(values[node]) / 2:
            return node, rival
    return node, None


def _group_column(
    values: dict[int, list[str]], headings: list[str], shown: list[str], labels: Labels
) -> int:
    """Names, row numbers and measurements are no candidates."""
    named = [k for word in _GROUP_HEADINGS for k in values if headings[k] == word]
    if named and headings[named[0]] == "group":
        return named[0]
    shared = [k for k in values if not are_distinct(values[k]) and not are_fractions(values[k])]
    varied = [k for k in shared if len(set(values[k])) > 1]
    candidates = varied or shared or named[:1] or list(values)
    if len(candidates) == 1:
        return candidates[0]
    question = f"which of the columns {', '.join(shown[k] for k in candidates)} is the known group?"
    likely = [k for k in named if k in candidates and headings[k] != "label"]
    if any(headings) and not likely:
        raise InputError(f"{question} Choose with --label-column")
    taken = (likely or candidates)[0]
    labels.warnings.append(f"{question} {shown[taken]} was taken; choose with --label-column")
    return taken

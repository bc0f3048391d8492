"""Files about a network: known labels, and confidence weights."""

import warnings
from collections.abc import Container, Hashable

from apbema.errors import InputError, ReadWarning
from apbema.files import PathLike, from_spreadsheet_text
from apbema.formats.delimited import delimited_table
from apbema.formats.edge_list import link_rows, look_alikes
from apbema.formats.links import number
from apbema.formats.opening import decode, naming, open_source
from apbema.formats.recognition.edges import find_column, find_layout
from apbema.formats.recognition.evidence import are_distinct, are_fractions
from apbema.formats.table import Row, Table, column
from apbema.formats.workbook import workbook_table
from apbema.network import Network
from apbema.network.confidence import Confidence
from apbema.network.headings import heading

_NODE_HEADINGS = ("node", "id", "nodeid", "name", "vertex")
_GROUP_HEADINGS = ("group", "community", "class", "cluster", "category", "label")


def read_labels(
    path: PathLike,
    network: Network,
    encoding: str | None = None,
    notes: list[str] | None = None,
    label_column: str | None = None,
) -> dict[str, str]:
    """Known groups by node, from a table of nodes. Nodes that the network lacks are kept.

    `label_column` holds the groups, by heading or by number from 1. What was assumed is added to
    `notes`.
    """
    nodes, notes = set(network.nodes), [] if notes is None else notes
    by_id = {about["id"]: node for node, about in network.attributes.items()}
    with naming(path):
        rows = [
            Row(line, [_name(cell, nodes) for cell in cells])
            for line, cells in _table(path, encoding, notes, nodes).rows()
        ]
        first, node_column, group_column = _label_layout(rows, nodes | by_id.keys(), label_column)
        labels: dict[str, str] = {}
        for line, cells in rows[first:]:
            if len(cells) <= max(node_column, group_column):
                raise InputError(f"line {line}: expected a node and its group")
            node, group = cells[node_column], cells[group_column]
            if node and group and labels.setdefault(node, group) != group:
                raise InputError(f"line {line}: {node!r} is in both {labels[node]!r} and {group!r}")
        if len(by_id.keys() & labels) > len(nodes.intersection(labels)):
            labels = {str(by_id.get(key, key)): group for key, group in labels.items()}
        if nodes.isdisjoint(labels):
            raise InputError(f"it labels none of the network's nodes, such as {network.nodes[0]!r}")
    if twins := look_alikes(dict.fromkeys(labels.values())):
        notes.append(f"some groups look alike but were kept apart, such as {twins}")
    unlabelled = {str(node).casefold(): node for node in network.nodes if node not in labels}
    for name in labels:
        if name not in nodes and name.casefold() in unlabelled:
            notes.append(f"{name!r} differs in case from the node {unlabelled[name.casefold()]!r}")
            break
    return labels


def labels_in_network(network: Network, attribute: str) -> dict[str, str]:
    """Known groups by node, from an attribute of the nodes in the network's own file."""
    keys = {heading(key): key for about in network.attributes.values() for key in about}
    if (key := keys.get(heading(attribute))) is None:
        others = f"they have {', '.join(keys.values())}" if keys else "give a table with --labels"
        raise InputError(f"the network's nodes have no attribute {attribute!r}; {others}")
    return {str(node): about[key] for node, about in network.attributes.items() if about.get(key)}


def read_confidence(
    path: PathLike,
    network: Network,
    default: float = 1.0,
    encoding: str | None = None,
    notes: list[str] | None = None,
) -> Confidence:
    """Weights from rows of source, target and confidence. Other pairs get `default`."""
    nodes = set(network.nodes)
    pairs: dict[tuple[Hashable, Hashable], float] = {}
    with naming(path):
        table = _table(path, encoding, [] if notes is None else notes, nodes)
        layout = find_layout(table)
        spare = [k for k in range(3) if k not in (layout.source, layout.target)]
        at = spare[0] if layout.weight is None else layout.weight
        for line, cells in link_rows(table, layout._replace(weight=at)):
            pair = _name(cells[layout.source], nodes), _name(cells[layout.target], nodes)
            weight = number(cells[at])
            for node in pair:
                if node not in nodes:
                    raise InputError(f"line {line}: {node!r} is not a node of the network")
            if weight is None or weight < 0:
                raise InputError(
                    f"line {line}: a confidence is a number of at least 0, not {cells[at]!r}"
                )
            key = pair if network.directed else (min(pair), max(pair))
            if pairs.setdefault(key, weight) != weight:
                raise InputError(f"line {line}: this pair already has the confidence {pairs[key]}")
    return Confidence(pairs, default)


def _table(path: PathLike, encoding: str | None, notes: list[str], nodes: set[Hashable]) -> Table:
    source = open_source(path)
    if source.is_workbook:
        table = workbook_table(source.data)
    else:
        table = delimited_table(decode(source, encoding), names=nodes)
    notes += source.notes + table.notes
    return table


def _name(cell: str, nodes: Container[Hashable]) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a name as a formula."""
    return cell if cell in nodes else from_spreadsheet_text(cell)


def _label_layout(
    rows: list[Row], nodes: set[Hashable], wanted: str | None
) -> tuple[int, int, int]:
    """The first row of data, the column of nodes and the column of groups."""
    for at, (_, cells) in enumerate(rows[:20]):
        filled = [k for k, cell in enumerate(cells) if cell]
        if len(filled) < 2:
            continue
        is_header = nodes.isdisjoint(cells)
        headings = [heading(cell) if is_header else "" for cell in cells]
        values = {k: column(rows[at + is_header :], k) for k in range(len(cells))}
        chosen = None if wanted is None else find_column(str(wanted), headings, len(cells))
        node = max(
            (k for k in values if k != chosen),
            key=lambda k: (
                headings[k] != "group",
                len(nodes.intersection(values[k])),
                headings[k] in _NODE_HEADINGS,
            ),
        )
        others = [k for k in filled if k != node]
        if chosen is None:
            chosen = _group_column(others, cells, values) if is_header else others[0]
        return at + is_header, node, chosen
    raise InputError("it needs two columns: node and group")


def _group_column(others: list[int], titles: list[str], values: dict[int, list[str]]) -> int:
    """Names and measurements are no candidates."""
    named = [k for word in _GROUP_HEADINGS for k in others if heading(titles[k]) == word]
    if named and heading(titles[named[0]]) == "group":
        return named[0]
    shared = [k for k in others if not are_distinct(values[k]) and not are_fractions(values[k])]
    candidates = [k for k in shared if len(set(values[k])) > 1] or shared or named[:1] or others
    if len(candidates) == 1:
        return candidates[0]
    question = f"which of {', '.join(titles[k] for k in candidates)} is the known group?"
    if not (likely := [k for k in named if k in candidates and heading(titles[k]) != "label"]):
        raise InputError(f"{question} Choose with --label-column")
    taken = f"{titles[likely[0]]} was taken; choose with --label-column"
    warnings.warn(f"{question} {taken}", ReadWarning, stacklevel=4)
    return likely[0]

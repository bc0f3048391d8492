"""Files about a network: known labels, and confidence weights."""

from collections.abc import Hashable

from apbema.confidence import Confidence
from apbema.errors import InputError
from apbema.files import PathLike
from apbema.formats.delimited import delimited_table
from apbema.formats.edge_header import find_layout
from apbema.formats.edge_list import link_rows
from apbema.formats.reading import number
from apbema.formats.source import decode, naming, open_source
from apbema.formats.table import Row, Table, heading
from apbema.formats.workbook import workbook_table
from apbema.network import Network

_NODE_HEADINGS = ("node", "id", "nodeid", "name", "vertex")
_GROUP_HEADINGS = ("group", "community", "class", "cluster", "category", "label")


def read_labels(path: PathLike, network: Network, encoding: str | None = None) -> dict[str, str]:
    """Known groups by node, from rows of node and group. Nodes that the network lacks are kept."""
    nodes = set(network.nodes)
    with naming(path):
        rows = list(_table(path, encoding).rows())
        first, node_column, group_column = _label_layout(rows, nodes)
        labels: dict[str, str] = {}
        for line, cells in rows[first:]:
            if len(cells) <= max(node_column, group_column):
                raise InputError(f"line {line}: expected a node and its group")
            node, group = cells[node_column], cells[group_column]
            if node and group and labels.setdefault(node, group) != group:
                raise InputError(f"line {line}: {node!r} is in both {labels[node]!r} and {group!r}")
        if nodes.isdisjoint(labels):
            raise InputError(f"it labels none of the network's nodes, such as {network.nodes[0]!r}")
    return labels


def read_confidence(
    path: PathLike, network: Network, default: float = 1.0, encoding: str | None = None
) -> Confidence:
    """Weights from rows of source, target and confidence. Other pairs get `default`."""
    nodes = set(network.nodes)
    pairs: dict[tuple[Hashable, Hashable], float] = {}
    with naming(path):
        table = _table(path, encoding)
        layout = find_layout(table, None, None, [])
        spare = [k for k in range(3) if k not in (layout.source, layout.target)]
        column = spare[0] if layout.weight is None else layout.weight
        for line, cells in link_rows(table, layout._replace(weight=column)):
            pair, weight = (cells[layout.source], cells[layout.target]), number(cells[column])
            for node in pair:
                if node not in nodes:
                    raise InputError(f"line {line}: {node!r} is not a node of the network")
            if weight is None or weight < 0:
                raise InputError(
                    f"line {line}: a confidence is a number of at least 0, not {cells[column]!r}"
                )
            key = pair if network.directed else (min(pair), max(pair))
            if pairs.setdefault(key, weight) != weight:
                raise InputError(f"line {line}: this pair already has the confidence {pairs[key]}")
    return Confidence(pairs, default)


def _table(path: PathLike, encoding: str | None) -> Table:
    source = open_source(path)
    if source.is_workbook:
        return workbook_table(source.data)
    return delimited_table(decode(source, encoding))


def _label_layout(rows: list[Row], nodes: set[Hashable]) -> tuple[int, int, int]:
    """The first row of data, the column of nodes and the column of groups."""
    for at, (_, cells) in enumerate(rows[:20]):
        headings = [heading(cell) for cell in cells]
        groups = [headings.index(name) for name in _GROUP_HEADINGS if name in headings]
        named = [headings.index(name) for name in _NODE_HEADINGS if name in headings]
        filled = [k for k, cell in enumerate(cells) if cell]
        if len(filled) < 2:
            continue
        if not nodes.isdisjoint(cells):
            return at, filled[0], filled[1]
        others = [k for k in filled if k not in named]
        if len(filled) > 2 and not groups and len(others) > 1:
            raise InputError(f"which of {', '.join(cells)} is the known group? Call it 'group'")
        group = groups[0] if groups else others[-1] if others else filled[-1]
        below = [row.cells for row in rows[at + 1 :]]
        node = max(
            (k for k in [*named, *range(len(cells))] if k != group),
            key=lambda k: sum(row[k] in nodes for row in below if k < len(row)),
        )
        return at + 1, node, group
    raise InputError("it needs two columns: node and group")

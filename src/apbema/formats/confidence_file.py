"""A file of confidence weights."""

from collections.abc import Hashable

from apbema.errors import InputError
from apbema.files import PathLike
from apbema.formats.edge_list import link_rows
from apbema.formats.links import number
from apbema.formats.opening import naming
from apbema.formats.recognition.edges import find_layout
from apbema.formats.side_files import node_name, side_table
from apbema.formats.table import Layout, Table
from apbema.inputs.headings import heading
from apbema.network import Network
from apbema.network.confidence import Confidence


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
        table = side_table(path, encoding, [] if notes is None else notes, nodes)
        layout = find_layout(table)
        at = _confidence_column(table, layout)
        for line, cells in link_rows(table, layout._replace(weight=at)):
            pair = node_name(cells[layout.source], nodes), node_name(cells[layout.target], nodes)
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


def _confidence_column(table: Table, layout: Layout) -> int:
    headings = [heading(name) for name in layout.header or []]
    if "confidence" in headings:  # counted from the right, as R does not head its row numbers
        return headings.index("confidence") + max(table.width - len(headings), 0)
    if layout.weight is not None:
        return layout.weight
    return next(k for k in range(3) if k not in (layout.source, layout.target))

"""network.graphml: the network with its groups, for Gephi, Cytoscape, igraph and NetworkX."""

import re
from collections.abc import Mapping
from typing import Any

from apbema.files import PathLike, replacing
from apbema.network import Network
from apbema.search.result import FitResult

MOST_ELEMENTS = 500_000
"""Nodes and links together."""
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_graphml(
    network: Network, result: FitResult, known: Mapping[Any, str], path: PathLike
) -> None:
    import networkx as nx

    graph: Any = nx.DiGraph() if network.directed else nx.Graph()
    ids = [_text(node_id) for node_id in network.ids]
    groups, memberships = result.labels.tolist(), result.memberships.max(axis=1)
    for node, node_id, group, q in zip(network.nodes, ids, groups, memberships, strict=True):
        label = _text(network.attributes.get(node, {}).get("label") or node)
        extra = {"known_group": _text(known[node])} if node in known else {}
        graph.add_node(node_id, label=label, group=group, membership=round(float(q), 6), **extra)
    if result.stability is not None:
        nx.set_node_attributes(
            graph, dict(zip(ids, result.stability.tolist(), strict=True)), "stability"
        )
    sources, targets = network.links()
    links = [(ids[i], ids[j]) for i, j in zip(sources.tolist(), targets.tolist(), strict=True)]
    if network.link_weights is None:
        graph.add_edges_from(links)
    else:
        weights = network.weighted_adjacency()[sources, targets].tolist()
        graph.add_weighted_edges_from((*link, w) for link, w in zip(links, weights, strict=True))
    with replacing(path) as partial, partial.open("wb") as file:
        nx.write_graphml_xml(graph, file, named_key_ids=True)


def _text(name: Any) -> str:
    """With an escape in place of each character that XML cannot hold."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], str(name))

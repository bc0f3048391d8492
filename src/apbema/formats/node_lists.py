"""Rows that hold a node and then its neighbours: adjacency lists, surveys and SIF."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

from apbema.inputs.links import Links


def read_node_lists(rows: Iterable[list[str]]) -> Links:
    """Each row is a node, and the nodes that it links to."""
    links = Links(mirrored=True)
    position: dict[str, int] = defaultdict(count().__next__)
    for node, *neighbours in rows:
        source = position[node]
        for neighbour in neighbours:
            links.sources.append(source)
            links.targets.append(position[neighbour])
    links.nodes = list(position)
    return links

"""What the formats share that declare their nodes: names, and links between ids."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from apbema.errors import InputError
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.tables.ties import take_attribute

Link = tuple[str, str, Mapping[str, Any], bool]
"""Source id, target id, attributes, and whether it is directed."""


def _node_names(labels: Mapping[str, str | None], notes: list[str]) -> list[str]:
    """Names from the label of each id. Nodes that share a label stay apart."""
    names = {node_id: label or node_id for node_id, label in labels.items()}
    uses = Counter(names.values())
    apart = [f"{name} [{key}]" if uses[name] > 1 else name for key, name in names.items()]
    if shared := sum(count for count in uses.values() if count > 1):
        if len(uses) <= len(names) / 2 or len(set(apart)) < len(apart):
            notes.append("the labels repeat, so nodes are named by their ids")
            return list(labels)
        notes.append(f"{shared} nodes share a label, so their ids were added in brackets")
    return apart


def name_nodes(links: Links, declared: Mapping[str, Mapping[str, str]], by: str = "label") -> None:
    """From each node's id and attributes."""
    labels = {
        key: about.get(by) or about.get("label") or about.get("name")
        for key, about in declared.items()
    }
    links.nodes = _node_names(labels, links.notes)
    named = zip(links.nodes, declared.items(), strict=True)
    links.attributes = {name: {**about, "id": key} for name, (key, about) in named}


def resolve(
    nodes: Sequence[tuple[str, Mapping[str, str]]],
    listed: Sequence[Link],
    directed: bool,
    options: InputOptions,
    standard: Sequence[str] = ("weight", "value"),
) -> Links:
    """From each node's id and attributes, and the links. `standard` names the format's weights."""
    if len(declared := dict(nodes)) < len(nodes):
        [(repeated, _)] = Counter(node_id for node_id, _ in nodes).most_common(1)
        raise InputError(f"two nodes have the id {repeated}")
    links = Links(directed=None if listed else directed)
    name_nodes(links, declared)
    position = {node_id: i for i, node_id in enumerate(declared)}
    for source, target, _, one_way in listed:
        for endpoint in source, target:
            if endpoint not in position:
                raise InputError(f"a link ends at {endpoint!r}, but no node has that id")
        links.add(position[source], position[target], directed=one_way)
    take_attribute(links, [about for _, _, about, _ in listed], options, standard)
    return links

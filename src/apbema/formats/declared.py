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


def node_names(labels: Mapping[str, str | None], notes: list[str]) -> list[str]:
    """Names from the label of each id. Nodes that share a label stay apart."""
    names = [label or node_id for node_id, label in labels.items()]
    uses = Counter(names)
    shared = sum(count for count in uses.values() if count > 1)
    if not shared:
        return names
    with_ids = [
        f"{name} [{node_id}]" if uses[name] > 1 else name
        for node_id, name in zip(labels, names, strict=True)
    ]
    if len(uses) <= len(names) / 2 or len(set(with_ids)) < len(with_ids):
        notes.append("the labels repeat, so nodes are named by their ids")
        return list(labels)
    notes.append(f"{shared} nodes share a label, so their ids were added in brackets")
    return with_ids


def name_nodes(links: Links, declared: Mapping[str, Mapping[str, str]], by: str = "label") -> None:
    """From each node's id and attributes."""
    labels = {
        key: about.get(by) or about.get("label") or about.get("name")
        for key, about in declared.items()
    }
    links.nodes = node_names(labels, links.notes)
    named = zip(links.nodes, declared.items(), strict=True)
    links.attributes = {name: {**about, "id": key} for name, (key, about) in named}


def resolve(
    declared: Mapping[str, Mapping[str, str]],
    listed: Sequence[Link],
    directed: bool,
    options: InputOptions,
    standard: Sequence[str] = ("weight", "value"),
) -> Links:
    """From declared nodes, and the links between them. `standard` names the format's weights."""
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

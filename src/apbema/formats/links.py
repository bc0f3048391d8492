"""What the readers share: numbers, names, and links between declared nodes."""

import math
from collections import Counter
from collections.abc import Mapping

from apbema.errors import InputError
from apbema.network.links import Links

Link = tuple[str, str, float, bool]
"""Source id, target id, weight, and whether it is directed."""


def number(text: str) -> float | None:
    """The value of a finite number, with a decimal point or comma."""
    try:
        value = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def strength(text: str | None, missing: float = 1.0) -> float:
    """A link's weight. A link that is listed exists, unless its weight is the number 0."""
    value = number(text) if text else None
    return missing if value is None else value


def node_names(labels: Mapping[str, str | None], notes: list[str]) -> list[str]:
    """Names from the label of each id. Nodes that share a label stay apart."""
    names = [label or node_id for node_id, label in labels.items()]
    uses = Counter(names)
    shared = sum(count for count in uses.values() if count > 1)
    if not shared:
        return names
    apart = [
        f"{name} [{node_id}]" if uses[name] > 1 else name
        for node_id, name in zip(labels, names, strict=True)
    ]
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
    links.nodes = node_names(labels, links.notes)
    named = zip(links.nodes, declared.items(), strict=True)
    links.attributes = {name: {**about, "id": key} for name, (key, about) in named}


def resolve(declared: Mapping[str, Mapping[str, str]], listed: list[Link], directed: bool) -> Links:
    """From declared nodes, and the links between them."""
    links = Links(directed=None if listed else directed)
    name_nodes(links, declared)
    position = {node_id: i for i, node_id in enumerate(declared)}
    for source, target, weight, one_way in listed:
        for end in source, target:
            if end not in position:
                raise InputError(f"a link ends at {end!r}, but no node has that id")
        links.add(position[source], position[target], weight, one_way)
    return links

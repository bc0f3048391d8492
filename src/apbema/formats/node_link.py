"""Node-link JSON, as NetworkX, D3 and Gephi write it. NetworkX reads only its own."""

import json
from typing import Any

from apbema.errors import InputError
from apbema.formats.declared import Link, resolve
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links


def read_node_link(text: str, options: InputOptions) -> Links:
    try:
        content = json.loads(text)
        nodes, listed = content["nodes"], content["links" if "links" in content else "edges"]
        if nodes and all("key" in node and "id" not in node for node in nodes):  # Gephi's
            nodes = [node.get("attributes", {}) | {"id": node["key"]} for node in nodes]
            listed = [link.get("attributes", {}) | link for link in listed]
            content["directed"] = content.get("options", {}).get("type") != "undirected"
        ids = [_text(node.get("id", node.get("name", k))) for k, node in enumerate(nodes)]
        endpoints = [link[key] for link in listed for key in ("source", "target")]
    except RecursionError:
        raise InputError("its nesting is past the limit of JSON") from None
    except ValueError as error:
        raise InputError(f"its JSON is broken or cut off: {error}") from None
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            'it is JSON, but not "nodes" and "links" with a "source" and a "target"; write it with '
            "networkx.node_link_data, or export GraphML"
        ) from None
    labels = [""] * len(ids)
    if "options" in content and all("label" in node for node in nodes):
        labels = [str(node["label"]) for node in nodes]
    names = list(map(_text, endpoints))
    links_by_id = all("id" in node for node in nodes) and set(ids).issuperset(names)
    if not links_by_id and all(type(each) is int for each in endpoints):  # by position, as in D3
        ids, labels = list(map(str, range(len(ids)))), ids
    declared = [(key, {"label": label}) for key, label in zip(ids, labels, strict=True)]

    directed = content.get("directed") is True
    given: list[Link] = []
    for source, target, link in zip(names[::2], names[1::2], listed, strict=True):
        attributes = {key.lower(): value for key, value in link.items()}
        given.append((source, target, attributes, directed and not link.get("undirected")))
    links = resolve(declared, given, directed, options)
    if "directed" not in content:
        links.directed = None
    links.attributes = {
        name: {key: str(value) for key, value in node.items() if value is not None}
        | {"id": node_id}
        for name, node_id, node in zip(links.nodes, ids, nodes, strict=True)
    }
    return links


def _text(node: Any) -> str:
    """A tuple comes as a list, and D3 may put a whole node in the place of its id."""
    if isinstance(node, dict):
        node = node.get("id", node.get("name"))
    return str(tuple(node) if isinstance(node, list) else node)

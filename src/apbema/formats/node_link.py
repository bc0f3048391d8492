"""Node-link JSON, as NetworkX and D3 write it. NetworkX's reader takes only its own dialect."""

import json
from typing import Any

from apbema.errors import InputError
from apbema.formats.links import resolve
from apbema.network.links import Links
from apbema.network.weight_options import WeightOptions


def read_node_link(text: str, options: WeightOptions) -> Links:
    try:
        content = json.loads(text)
        nodes, listed = content["nodes"], content["links" if "links" in content else "edges"]
        ids = [_text(node.get("id", node.get("name", k))) for k, node in enumerate(nodes)]
        endpoints = [end for link in listed for end in (link["source"], link["target"])]
    except RecursionError:
        raise InputError("its nesting is past the limit of JSON") from None
    except ValueError as error:
        raise InputError(f"its JSON is broken or cut off: {error}") from None
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            'it is JSON, but not "nodes" and "links" with a "source" and a "target"; write it with '
            "networkx.node_link_data, or export GraphML"
        ) from None
    if not ids:
        raise InputError("it is node-link JSON, but holds no nodes")
    labels: dict[str, dict[str, str]] = {node_id: {} for node_id in ids}
    by_id = all("id" in node for node in nodes) and all(_text(end) in labels for end in endpoints)
    if not by_id and all(type(end) is int for end in endpoints):  # D3 may link by position
        labels = {str(k): {"label": name} for k, name in enumerate(ids)}
    elif len(labels) < len(ids):
        raise InputError("two nodes have the same id")
    directed = content.get("directed") is True
    about = [{key.lower(): value for key, value in link.items()} for link in listed]
    triples = zip(map(_text, endpoints[::2]), map(_text, endpoints[1::2]), about, strict=True)
    links = resolve(labels, [(*link, directed) for link in triples], directed, options)
    links.directed = links.directed if "directed" in content else None
    links.attributes = {
        name: {k: str(value) for k, value in node.items() if value is not None} | {"id": key}
        for name, key, node in zip(links.nodes, ids if by_id else labels, nodes, strict=True)
    }
    return links


def _text(node: Any) -> str:
    """A tuple comes as a list, and D3 may put a whole node at a link's end."""
    if isinstance(node, dict):
        node = node.get("id", node.get("name"))
    return str(tuple(node) if isinstance(node, list) else node)

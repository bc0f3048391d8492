"""GraphML and GEXF, of any version and with or without a namespace."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from apbema.errors import InputError
from apbema.formats import limits
from apbema.formats.links import resolve
from apbema.network.links import Links
from apbema.network.weight_options import WeightOptions

_NAMING = "label", "name"


def read_xml(text: str, options: WeightOptions) -> Links:
    root = _parse(text)
    if root.tag not in ("graphml", "gexf"):
        raise InputError(f"it is XML, but neither GraphML nor GEXF: it begins with <{root.tag}>")
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise InputError(f"it must hold one graph, but has {len(graphs)}")
    if root.find(".//hyperedge") is not None:
        raise InputError("it has hyperedges, which the model cannot describe")
    graph = graphs[0]
    default = graph.get("edgedefault", graph.get("defaultedgetype", "undirected"))
    directed = default.lower() == "directed"
    key_names = {key.get("id"): key.get("attr.name", "").lower() for key in root.iter("key")}
    defaults = {
        (key.get("for") == "node", key_names[key.get("id")]): default.strip()
        for key in root.iter("key")
        if (default := key.findtext("default") or "")
    }
    titles = {
        (kind.get("class"), each.get("id")): each.get("title", "").lower()
        for kind in graph.findall("attributes")
        for each in kind
    }

    def values(element: Element) -> dict[str, str]:
        """GEXF keeps a label or weight in an attribute, and GraphML in a <data> child."""
        found = dict(element.attrib)
        for data in element.findall("data"):
            key = data.get("key", "")
            found.setdefault(key_names.get(key) or key, (data.text or "").strip())
        for each in element.findall("attvalues/attvalue"):
            key = each.get("for", each.get("id", ""))
            title = titles.get((element.tag, key)) or key
            found.setdefault(
                f"{title} attribute" if title in _NAMING else title, each.get("value", "")
            )
        for (of_nodes, name), value in defaults.items():
            if of_nodes == (element.tag == "node") and name not in _NAMING:
                found.setdefault(name, value)
        return found

    labels: dict[str, dict[str, str]] = {}
    for node in graph.iter("node"):
        node_id, found = _required(node, "id"), values(node)
        if node_id in labels:
            raise InputError(f"two nodes have the id {node_id}")
        drawn_by_yed = node.findtext("data//NodeLabel", "").strip()
        labels[node_id] = found | {"label": found.get("label") or found.get("name") or drawn_by_yed}
    links = []
    for edge in graph.iter("edge"):
        stated = edge.get("directed", edge.get("type", "")).lower()
        one_way = stated in ("true", "1", "directed") if stated else directed
        links.append((_required(edge, "source"), _required(edge, "target"), values(edge), one_way))
    return resolve(labels, links, directed, options, standard=["weight"])


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attrib:
        raise InputError(f"a <{element.tag}> has no {attribute}")
    return element.attrib[attribute]


def _parse(text: str) -> Element:
    # The text is decoded already, so a declared encoding would mislead the parser.
    body = re.sub(r"^\s*<\?xml\s[^>]*\?>", "", text)
    depth = 0
    try:
        for event, element in iterparse(io.StringIO(body), ("start", "end")):
            depth += 1 if event == "start" else -1
            limits.check_depth(depth)
            element.tag = element.tag.rpartition("}")[2]
    except DefusedXmlException:
        raise InputError("it defines XML entities, which can expand past any limit") from None
    except ParseError as error:
        raise InputError(f"its XML is broken or cut off: {error}") from None
    return element

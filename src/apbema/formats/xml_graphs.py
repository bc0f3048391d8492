"""GraphML and GEXF, of any version and with or without a namespace."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from apbema.errors import InputError
from apbema.formats import limits
from apbema.formats.links import resolve
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links

_NAMING = "label", "name"


def read_xml(text: str, options: InputOptions) -> Links:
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
    keys = _Keys(root, graph)

    nodes: dict[str, dict[str, str]] = {}
    for node in graph.iter("node"):
        node_id, found = _required(node, "id"), keys.attributes_of(node)
        if node_id in nodes:
            raise InputError(f"two nodes have the id {node_id}")
        drawn_by_yed = node.findtext("data//NodeLabel", "").strip()
        nodes[node_id] = found | {"label": found.get("label") or found.get("name") or drawn_by_yed}
    links = []
    for edge in graph.iter("edge"):
        stated = edge.get("directed", edge.get("type", "")).lower()
        one_way = stated in ("true", "1", "directed") if stated else directed
        source, target = _required(edge, "source"), _required(edge, "target")
        links.append((source, target, keys.attributes_of(edge), one_way))
    return resolve(nodes, links, directed, options, standard=["weight"])


class _Keys:
    """The attributes that a file declares: GraphML in <key>, and GEXF in <attributes>."""

    def __init__(self, root: Element, graph: Element) -> None:
        self._graphml_names: dict[str | None, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        for key in root.iter("key"):
            name = self._graphml_names[key.get("id")] = key.get("attr.name", "").lower()
            default = key.findtext("default")
            if default and name not in _NAMING:
                owner = "node" if key.get("for") == "node" else "edge"
                self._defaults[owner][name] = default.strip()
        self._gexf_names = {
            (group.get("class"), attribute.get("id")): attribute.get("title", "").lower()
            for group in graph.findall("attributes")
            for attribute in group
        }

    def attributes_of(self, element: Element) -> dict[str, str]:
        """Of a <node> or an <edge>, by name."""
        found = dict(element.attrib)
        for data in element.findall("data"):
            key = data.get("key", "")
            found.setdefault(self._graphml_names.get(key) or key, (data.text or "").strip())
        for value in element.findall("attvalues/attvalue"):
            key = value.get("for", value.get("id", ""))
            name = self._gexf_names.get((element.tag, key)) or key
            if name in _NAMING:  # GEXF names a node elsewhere
                name = f"{name} attribute"
            found.setdefault(name, value.get("value", ""))
        for name, default in self._defaults[element.tag].items():
            found.setdefault(name, default)
        return found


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

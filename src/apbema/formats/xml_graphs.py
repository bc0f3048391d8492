"""GraphML and GEXF, through NetworkX, once they are within our limits and its dialect."""

import io
import warnings
from typing import Any
from xml.etree.ElementTree import Element, ParseError, SubElement, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from apbema.errors import InputError
from apbema.formats import limits
from apbema.formats.declared import Link, resolve
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.numbers import number
from apbema.inputs.tables.cells import as_it_looks

_NAMESPACES = {
    "graphml": "http://graphml.graphdrawing.org/xmlns",
    "gexf": "http://www.gexf.net/1.2draft",
}
_NAMING = "label", "name"


def read_xml(content: str | bytes, options: InputOptions) -> Links:
    """Bytes are in the encoding that they declare."""
    import networkx as nx

    root = _parse(content)
    graph = _only_graph(root)
    directed = graph.get("edgedefault", graph.get("defaultedgetype", "")).lower() == "directed"
    one_way = _take_directions(graph, directed)
    defaults = _take_defaults(root, graph)
    root.set("xmlns", _NAMESPACES[root.tag])
    try:
        with warnings.catch_warnings(action="ignore"):  # about ports, which play no part
            read = nx.read_graphml if root.tag == "graphml" else nx.read_gexf
            parsed = read(io.BytesIO(tostring(root)))
        declared = [
            (node.attrib["id"], parsed.nodes[node.get("id")]) for node in graph.iter("node")
        ]
    except (nx.NetworkXError, KeyError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"it is not valid {root.tag}: {error}") from None

    nodes = [(key, defaults["node"] | _as_text(about)) for key, about in declared]
    edges = parsed.edges(keys=True, data=True) if parsed.is_multigraph() else None
    edges = edges or [(u, v, about["id"], about) for u, v, about in parsed.edges(data=True)]
    links: list[Link] = [
        (source, target, defaults["edge"] | _as_text(about), one_way[int(about.get("id", key))])
        for source, target, key, about in edges
    ]
    return resolve(nodes, links, directed, options, standard=["weight"])


def _parse(content: str | bytes) -> Element:
    """The format's own elements lose their namespace, which differs between versions."""
    stream = io.BytesIO(content) if isinstance(content, bytes) else io.StringIO(content.lstrip())
    depth, own = 0, ""
    try:
        for event, element in iterparse(stream, ("start", "end")):
            own = own if depth else element.tag[: element.tag.find("}") + 1]
            depth += 1 if event == "start" else -1
            limits.check_depth(depth)
            element.tag = element.tag.removeprefix(own)
    except DefusedXmlException:
        raise InputError("it defines XML entities, which can expand past any limit") from None
    except InputError:
        raise
    except (ParseError, LookupError, ValueError) as error:
        raise InputError(
            f"its XML is broken or cut off, or needs another --encoding: {error}"
        ) from None
    return element


def _only_graph(root: Element) -> Element:
    """With the checks that NetworkX lacks."""
    if root.tag not in _NAMESPACES:
        raise InputError(f"it is XML, but neither GraphML nor GEXF: it begins with <{root.tag}>")
    if len(graphs := root.findall("graph")) != 1:
        raise InputError(f"it must hold one graph, but has {len(graphs)}")
    if root.find(".//hyperedge") is not None:
        raise InputError("it has hyperedges, which the model cannot describe")
    if root.find(".//node//node") is not None or root.find(".//edge//node") is not None:
        raise InputError(
            "it has nested graphs, with nodes within a node, which the model cannot describe; "
            "ungroup them, and save it again"
        )
    for tag, attribute in ("node", "id"), ("edge", "source"), ("edge", "target"):
        if any(attribute not in element.attrib for element in root.iter(tag)):
            raise InputError(f"a <{tag}> has no {attribute}")
    return graphs[0]


def _take_directions(graph: Element, directed: bool) -> list[bool]:
    """Whether each link is an arc. NetworkX refuses a mix, so it gets numbered arcs."""
    one_way = []
    for k, edge in enumerate(graph.iter("edge")):
        stated = edge.attrib.pop("directed", edge.attrib.pop("type", "")).lower()
        one_way.append(stated in ("true", "1", "directed") if stated else directed)
        edge.set("id", str(k))
    graph.attrib |= {"edgedefault": "directed", "defaultedgetype": "directed"}
    return one_way


def _take_defaults(root: Element, graph: Element) -> dict[str, dict[str, str]]:
    """NetworkX does not apply them. All attributes are declared as text, so that they stay so."""
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    keys = [(key, key.get("for", "all"), "attr.name") for key in root.iter("key")]
    keys += [(key, x.get("class", ""), "title") for x in root.iter("attributes") for key in x]
    for key, owner, naming in keys:
        name = key.get(naming, key.get("id", "")).lower()
        is_taken = name in ("id", "key", "networkx_key") or (name in _NAMING and naming == "title")
        name = f"{name} attribute" if is_taken else name
        key.attrib |= {naming: name, "attr.type": "string", "type": "string"}
        for default in key.findall("default"):
            key.remove(default)
            for each in defaults if default.text and name not in _NAMING else ():
                if owner in (each, "all"):
                    defaults[each][name] = str(default.text).strip()
    graph.set("timeformat", "string")
    for value in root.iter("attvalue"):
        key_id = value.get("for", value.get("id", ""))
        value.set("for", "weights" if key_id == "weight" else key_id)
    if root.tag == "gexf":  # under the id "weight", NetworkX keeps only the last of several
        declared = SubElement(graph, "attributes", {"class": "edge", "mode": "dynamic"})
        SubElement(declared, "attribute", id="weights", title="weight", type="string")
    return defaults


def _as_text(about: dict[str, Any]) -> dict[str, str]:
    """Of a dynamic attribute, the weights add up as repeated links do. Any other has its last."""
    found = {}
    for name, value in about.items():
        if isinstance(value, list) and value and len(value[0]) == 3 and name != "parents":
            value = sum(number(x[0]) for x in value) if name == "weight" else value[-1][0]
        if isinstance(value, str | float):
            found[name] = as_it_looks(str(value)).strip()
    return found

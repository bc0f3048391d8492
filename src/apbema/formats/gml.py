"""GML. NetworkX's reader refuses repeated links, missing or repeated labels, and UTF-8."""

import html
import re
from typing import Any

from apbema.errors import InputError
from apbema.formats import limits
from apbema.formats.declared import resolve
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links

_TOKEN = re.compile(r'"(?:[^"\\]|\\"(?![ \t]*[\n\]])|\\)*+"|#[^\n]*|[\[\]]|[^\s\[\]"]+|"')
# Only complete entities: a bare ampersand, as in "A&M", stays as typed.
_ENTITY = re.compile(r"&#?\w+;")

Items = list[tuple[str, Any]]


def read_gml(text: str, options: InputOptions) -> Links:
    graphs = [value for key, value in _parse(text) if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"a GML file must hold one graph, but this has {len(graphs)}")
    directed = _is_directed(_fields(graphs[0]), False)
    nodes = [(node["id"], node) for node in _records(graphs[0], "node", ["id"])]
    links = [
        (edge["source"], edge["target"], edge, _is_directed(edge, directed))
        for edge in _records(graphs[0], "edge", ["source", "target"])
    ]
    return resolve(nodes, links, directed, options)


def _is_directed(fields: dict[str, str], default: bool) -> bool:
    """Gephi says so for each link, where a graph has links of both kinds."""
    return fields["directed"].lower() in ("1", "true") if "directed" in fields else default


def _records(graph: Items, kind: str, required: list[str]) -> list[dict[str, str]]:
    records = [_fields(x) if isinstance(x, list) else {} for key, x in graph if key == kind]
    for number, record in enumerate(records, 1):
        if lacking := [key for key in required if key not in record]:
            raise InputError(f"{kind} number {number} has no {lacking[0]}")
    return records


def _fields(items: Items) -> dict[str, str]:
    return {key: value for key, value in items if isinstance(value, str)}


def _parse(text: str) -> Items:
    lists: list[Items] = [[]]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(lists) > 1:
            lists.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token.lower()
        elif key is None or token in ("]", '"'):
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(f"line {line}: GML does not allow {token[:30]!r} here")
        elif token == "[":
            lists.append([])
            lists[-2].append((key, lists[-1]))
            limits.check_depth(len(lists))
            key = None
        else:
            value = token[1:-1].replace('\\"', '"') if token[0] == '"' else token
            lists[-1].append((key, _ENTITY.sub(lambda entity: html.unescape(entity[0]), value)))
            key = None
    if len(lists) > 1:
        raise InputError("it ends inside a [ list ]; is it cut off?")
    return lists[0]

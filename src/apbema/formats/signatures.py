"""Formats that a file announces by its content, or failing that by its name."""

import re
from pathlib import PurePath

from apbema.errors import InputError

_HEAD = 100_000
_SIGNS = {
    "mtx": r"(?i)\A\s*%+\s*MatrixMarket",
    "graphml": r"(?i)\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|gexf|html)",
    "json": r'\A(\s|//.*|/\*.*\*/)*+(\{\s*"|\[\s*[\[{])',
    "pajek": r"(?im)^[ \t]*\*vertices\b",
    "gml": r'(?im)(^|["\d][ \t])[ \t]*graph\s*\[',
}
_SUFFIXES = {f".{name}": name for name in ("gml", "graphml", "gexf", "mtx", "sif", "adjlist")}
_CONVERTERS = {
    "Graphviz DOT": "convert it with Graphviz's gv2gml",
    "UCINET DL": "open it in Gephi or UCINET, and export Pajek or GraphML",
    "GDF": "open it in Gephi, and export GraphML",
    "DIMACS": "keep its lines that begin with e or a, and read those with --columns 2 3",
    "LGL": "convert it with igraph: Graph.Read_Lgl(path).write_graphml(other)",
    "TGF": "open it in yEd, and save it as GraphML",
    "METIS": "delete its first line, put each line's number in front, and use --format adjlist",
}
_FOREIGN_SIGNS = {
    "Graphviz DOT": r"(?is)(\s|//[^\n]*|#[^\n]*|/\*.*?\*/)*+"
    r'(strict\s+)?(di)?graph\b("[^"]*"|[^\n,;"])*?\s*\{',
    "UCINET DL": r"(?i)\s*dl[\s,]+((n[rcm]?|format|type)\s*=|n[rc]?[ ,]+\d+\s+\D|labels|data:)",
    "GDF": r"(?i)\s*(node|edge)def>",
    "DIMACS": r"(\s*c\b.*)*+\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*(\n|$)",
}
_METIS_HEADER = re.compile(
    r"(?:%.*\n)*+ *(?P<nodes>\d{1,9})[ \t]+(?P<links>\d+)"
    r"(?:[ \t]+(?P<flags>[01]{1,3})(?:[ \t]+(?P<node_weights>\d))?)? *\n"
)


def format_by_signature(text: str, name: str) -> str | None:
    """None for a table of any layout. A format that we do not read is refused."""
    head, suffix = text[:_HEAD], PurePath(name).suffix
    for kind, sign in _FOREIGN_SIGNS.items():
        if re.match(sign, head):
            raise _refusal(kind)
    for format, sign in _SIGNS.items():
        if re.search(sign, head):
            return format
    # Three formats have no signature, and would pass for an edge list.
    for kind, is_of_kind in ("LGL", _is_lgl), ("TGF", _is_tgf), ("METIS", _is_metis):
        if is_of_kind(text, suffix):
            raise _refusal(kind)
    return _SUFFIXES.get(suffix)


def _refusal(kind: str) -> InputError:
    return InputError(
        f"it is {kind}, which apbema does not read; {_CONVERTERS[kind]}. "
        "If it is an edge list after all, use --format edges"
    )


def _is_lgl(text: str, suffix: str) -> bool:
    """Lines `# node`, each above that node's neighbours with or without a weight."""
    lines = [line.split() for line in text[:_HEAD].splitlines()[:200] if line.strip()]
    marked = [words for words in lines if words[0].startswith("#")]
    rows = [words for words in lines if not words[0].startswith("#")]
    if not rows or lines[0][0] != "#" or any(len(words) != 2 for words in marked):
        return False
    if not all(re.fullmatch(r"[^\s,;]+( [-+.\de]+)?", " ".join(words)) for words in rows):
        return False
    if suffix == ".lgl" or all(len(words) == 1 for words in rows):
        return True
    nodes, neighbours = {words[1] for words in marked}, {words[0] for words in rows}
    return len(marked) > 1 and not nodes.isdisjoint(neighbours)


def _is_tgf(text: str, suffix: str) -> bool:
    """Nodes, a line `#`, and links between those nodes."""
    if "\n#" not in text or not (mark := re.search(r"\n#[ \t]*\n", text)):
        return False
    ids = [line.split()[0] for line in text[: mark.start()].splitlines() if line.strip()]
    below = [line.split() for line in text[mark.end() :][:_HEAD].splitlines()[:200] if line.strip()]
    known = set(ids)
    linked = all(len(words) > 1 and known.issuperset(words[:2]) for words in below)
    return len(known) == len(ids) and bool(below) and (linked or suffix == ".tgf")


def _is_metis(text: str, suffix: str) -> bool:
    """The numbers of nodes and links, and then a line for each node that lists its neighbours."""
    header = _METIS_HEADER.match(text)
    if not header:
        return False
    n = int(header["nodes"])
    if text.count("\n", header.end()) > 2 * n + 10:
        return False
    if suffix == ".metis":
        return True

    has_sizes, has_node_weights, has_link_weights = (
        flag == "1" for flag in (header["flags"] or "").zfill(3)
    )
    first_neighbour = 1 if has_sizes else 0
    if has_node_weights:
        first_neighbour += int(header["node_weights"] or 1)
    step = 2 if has_link_weights else 1
    rows = [line.split() for line in text[header.end() :].split("\n") if not line.startswith("%")]
    arcs = {(str(i), j) for i, row in enumerate(rows[:n], 1) for j in row[first_neighbour::step]}
    is_complete = bool(arcs) and len(arcs) == 2 * int(header["links"]) and not any(rows[n:])
    return is_complete and all((j, i) in arcs for i, j in arcs)

"""What the headings of a table of links mean, in a file or a DataFrame."""

import re
from collections.abc import Sequence
from itertools import pairwise

WEIGHT_HEADINGS = ("weight", "weights", "w", "value", "strength", "count", "confidence")
"""In order of preference."""
NOT_A_QUANTITY = re.compile(
    r"|t|(edge)?id|index|key|type|label|kind|year|date|time(stamp)?|unnamed0"
)
"""Headings of columns that hold neither a link's weight nor one of its endpoints."""
_DISTANCE = re.compile(
    r"dist(ance)?s?|dissimilarity|divergence|length|cost|km|miles?|met(er|re)s|latency|delay|rtt|"
    r"traveltime|rmsd|fdr|p|padj|(adj)?[pqe]val(ue)?s?(adj)?"
)
_ID = re.compile(
    r".*(?:[\W_][iI][dD]|[a-z]I[dD])|(?i:(user|item|movie|film|product|customer)(id)?)"
)
_TOTAL = re.compile(r"(row|col|column|grand|sub)?(totale?s?|sums?|summe|all|margin|degree|gesamt)")
_ENDPOINT_HEADINGS = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("from", "to"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("source", "cible"),
    ("quelle", "ziel"),
    ("origen", "destino"),
    ("origem", "destino"),
)


def heading(cell: str) -> str:
    """A heading without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", cell).lower()


def endpoint_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of source and target, if the row is a header that names them.

    >>> endpoint_columns(["Id", "Target", "SOURCE"]), endpoint_columns(["FromNodeId", "ToNodeId"])
    ((2, 1), (0, 1))
    """
    exact = [heading(cell) for cell in cells]
    stems = [re.sub(r"(node|vertex)?(id|name|label|address)?$", "", name) for name in exact]
    for names in exact, stems:
        for source, target in _ENDPOINT_HEADINGS:
            if source in names and target in names:
                return names.index(source), names.index(target)
    return None


def id_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The two columns with headings such as userId and movie_id, if there are just two.

    >>> id_columns(["userId", "movie_id", "rating", "paid"])
    (0, 1)
    """
    named = [k for k, cell in enumerate(cells) if not NOT_A_QUANTITY.fullmatch(heading(cell))]
    found = [k for k in named if _ID.fullmatch(cells[k])]
    return (found[0], found[1]) if len(found) == 2 else None


def suggests_distance(title: str) -> bool:
    """Whether low values are probably the close ties.

    >>> [suggests_distance(title) for title in ("Distance (km)", "p.value", "-log10 p", "district")]
    [True, True, False, False]
    """
    words = re.split(r"[\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).lower())
    if any(word.startswith(("log", "neglog", "inv")) for word in words):
        return False
    pairs = map("".join, pairwise(words))
    return any(_DISTANCE.fullmatch(word) for word in (heading(title), *words, *pairs))


def says_total(label: str) -> bool:
    """
    >>> [says_total(label) for label in ("Grand Total", "Total links:", "Sumatra")]
    [True, True, False]
    """
    return bool(_TOTAL.fullmatch(heading(label)) or re.match(r"(?i)totals?\b", label))

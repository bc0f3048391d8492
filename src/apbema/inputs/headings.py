"""What the headings of a table of links mean, in a file or a DataFrame."""

import re
from collections.abc import Sequence
from itertools import pairwise

WEIGHT_HEADINGS = ("weight", "weights", "w", "value", "strength", "count", "confidence")
"""In order of preference."""
TIME = re.compile(r"t|year|month|day|date|wave|(time|date)(stamp|step|time)?")
ORDINAL = re.compile(
    "second|minute|hour|week|quarter|period|round|step|phase|session|season|episode|chapter|scene|"
    "layer|cluster|group|class|community|category|colou?r"
)
"""Under these, 0 may be the first of several, and not nothing."""
FOE = re.compile(
    r"(?i)neg(ative)?$|foe|enem|dis(like|trust)|hostil|rival|oppos|against|hate|antagon|conflict"
)
NOMINATOR = re.compile("nominator|ego|respondent|follower")
ROW_NUMBERS = re.compile(r"|x|1|unnamed0|index|level0|row(names?|id|num|number)?")
"""What R and pandas put above their row numbers, also after a second round trip."""
NOT_A_QUANTITY = re.compile(rf"(edge)?id|index|key|type|label|kind|unnamed0|lat|lon|{TIME.pattern}")
_NODE = re.compile(r"(node|vertex|name|person|user|actor|member|item|author|site|who)s?\d?")
_ROLE = re.compile(
    "friend|neighbo|follow|parent|child|source|target|src|dst|from|node|vertex|other|partner|"
    "contact|send|rec[ei]|call|cit|win|los|home|away|start|end|head|tail|left|right|first|second|"
    "col|ego|alter|who"
)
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


def is_id(title: str) -> bool:
    """
    >>> [is_id(title) for title in ("userId", "movie_id", "ID", "paid")]
    [True, True, True, False]
    """
    return heading(title) == "id" or bool(_ID.fullmatch(title))


def names_nodes(title: str) -> bool:
    return is_id(title) or bool(_NODE.fullmatch(heading(title)))


def are_twins(first: str, second: str) -> bool:
    """
    >>> [are_twins(*pair) for pair in (("id1", "id2"), ("Gene A", "Gene B"), ("u", "v"), "ax")]
    [True, True, True, False]
    """
    a, b = heading(first), heading(second)
    return a[:-1] == b[:-1] and a[-1:] + b[-1:] in ("12", "ab", "ij", "uv")


def name_two_kinds(first: str, second: str) -> bool:
    """Whether two headings are of different things, and not of one thing in two roles.

    >>> name_two_kinds("userId", "movieId"), name_two_kinds("user", "friend")
    (True, False)
    """
    a, b = (re.sub(r"(?<=.)(id|no|nr|num|number)?\d*$", "", heading(x)) for x in (first, second))
    if min(len(a), len(b)) < 2 or _ROLE.match(a) or _ROLE.match(b):
        return False
    return not endpoint_columns([first, second]) and a[:3] not in b and b[:3] not in a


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

"""What the headings of a table of links mean, in a file or a DataFrame."""

import re
from collections.abc import Sequence

WEIGHT_HEADINGS = ("confidence", "weight", "weights", "w", "value", "strength", "count")
NOT_A_QUANTITY = re.compile(
    r"|t|(edge)?id|index|key|type|label|kind|year|date|time(stamp)?|unnamed0"
)
"""Nor an end of a link."""
_END_HEADINGS = (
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


def end_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of source and target, if the row is a header that names them.

    >>> end_columns(["Id", "Target", "SOURCE"]), end_columns(["FromNodeId", "ToNodeId"])
    ((2, 1), (0, 1))
    """
    exact = [heading(cell) for cell in cells]
    stems = [re.sub(r"(node|vertex)?(id|name|label|address)?$", "", name) for name in exact]
    for names in exact, stems:
        for source, target in _END_HEADINGS:
            if source in names and target in names:
                return names.index(source), names.index(target)
    return None


def weight_column(cells: Sequence[str]) -> int | None:
    headings = [heading(cell) for cell in cells]
    return next((headings.index(name) for name in WEIGHT_HEADINGS if name in headings), None)

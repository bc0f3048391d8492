"""Rows of cells, from delimited text or a workbook, and the meaning of their headings."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple

SAMPLE_ROWS = 200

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
)


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and not all empty."""


@dataclass
class Table:
    rows: Callable[[], Iterator[Row]]
    """Each call starts from the top. Comments and blank rows are left out."""
    comments: list[str] = field(default_factory=list)
    """The comments above the first row."""
    commented_header: list[str] | None = None
    notes: list[str] = field(default_factory=list)
    text: str | None = None
    delimiter: str = ""
    """A space stands for any run of blanks."""

    @cached_property
    def sample(self) -> list[Row]:
        return list(islice(self.rows(), SAMPLE_ROWS))

    @cached_property
    def width(self) -> int:
        """The commonest number of cells, the last rows deciding a tie."""
        widths = Counter(len(row.cells) for row in reversed(self.sample))
        return widths.most_common(1)[0][0] if widths else 0


def title_note(row: Row) -> str:
    return f"skipped a title: {' '.join(row.cells).strip()[:60]!r}"


def heading(cell: str) -> str:
    """A heading without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", cell).lower()


def end_columns(cells: list[str]) -> tuple[int, int] | None:
    """The columns of source and target, if the row is a header that names them.

    >>> end_columns(["Id", "Target", "SOURCE"]), end_columns(["FromNodeId", "ToNodeId"])
    ((2, 1), (0, 1))
    """
    exact = [heading(cell) for cell in cells]
    stems = [re.sub(r"(node|vertex)?(id|name|label)?$", "", name) for name in exact]
    for names in exact, stems:
        for source, target in _END_HEADINGS:
            if source in names and target in names:
                return names.index(source), names.index(target)
    return None

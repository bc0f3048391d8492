"""Rows of cells, from delimited text or a workbook, and the meaning of their headings."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple

SAMPLE_ROWS = 200


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and not all empty."""

    def cell(self, k: int) -> str:
        """Empty if the row is too short."""
        return self.cells[k] if k < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def trimmed(self) -> list[str]:
        """Without the empty cells at its end."""
        return self.cells[: max(k + 1 for k, cell in enumerate(self.cells) if cell)]

    @property
    def shown(self) -> str:
        return repr(" ".join(self.filled)[:60])


class Layout(NamedTuple):
    """Where the links of an edge list begin, and which columns hold what."""

    first_line: int
    source: int
    target: int
    weight: int | None
    direction: int | None
    """The column in which Gephi writes Directed or Undirected."""
    header: list[str] | None

    def rows_above(self, table: "Table") -> list[Row]:
        """The titles and the header."""
        return [row for row in table.sample if row.line < self.first_line]

    def titles(self, table: "Table") -> list[Row]:
        return [row for row in self.rows_above(table) if row.cells != self.header]

    def body(self, table: "Table") -> list[Row]:
        """The links within the table's sample."""
        return [row for row in table.sample if row.line >= self.first_line]

    def heading_of(self, k: int, table: "Table") -> str:
        """Empty if there is none. It counts from the right, as R does not head its row numbers."""
        header = self.header or []
        position = k + len(header) - table.width
        return header[position] if 0 <= position < len(header) else ""

    def endpoint_headings(self, table: "Table") -> tuple[str, str]:
        return self.heading_of(self.source, table), self.heading_of(self.target, table)


@dataclass
class Table:
    rows: Callable[[], Iterator[Row]]
    """Each call starts from the top. Comments and blank rows are left out."""
    comments: list[str] = field(default_factory=list)
    """The comments above the first row."""
    split: Callable[[str], list[str]] = str.split
    """The cells of a line."""
    marked: dict[str, None] = field(default_factory=dict)
    """Lines such as `#a,b`, that were taken for comments so far."""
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

    @cached_property
    def used_width(self) -> int:
        """Without the columns at the end that are empty throughout."""
        return min(self.width, max((len(row.trimmed) for row in self.sample), default=0))


def column(rows: list[Row], k: int) -> list[str]:
    """Its cells that are not empty."""
    return [row.cells[k] for row in rows if k < len(row.cells) and row.cells[k]]

"""The terms in which the readings of a table are compared."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from apbema.formats.links import number
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links


class Hints(NamedTuple):
    """What the user said, and the file's name."""

    format: str | None = None
    header: bool | None = None
    columns: tuple[str, str] | None = None
    keep_zeros: bool | None = None
    name: str = ""
    options: InputOptions = InputOptions()

    def has_suffix(self, *suffixes: str) -> bool:
        return self.name.endswith(suffixes)


class Fit(IntEnum):
    """How well a reading fits, beside that of an edge list."""

    NO = 0
    POSSIBLE = 1
    """The edge list is read, with a warning."""
    LIKELY = 2
    """This is read, with a warning."""
    CLEAR = 3


class Candidate(NamedTuple):
    """One way to read a table."""

    fit: Fit
    read: Callable[[], Links]


def overlap(cells: Iterable[str], others: Iterable[str]) -> float:
    """How far two columns draw on the same names: the share of the smaller set that is in both.

    >>> overlap(["a", "b", "b"], ["b", "c", "d"])
    0.5
    """
    first, second = set(cells), set(others)
    return len(first & second) / max(min(len(first), len(second)), 1)


def share_among(cells: Iterable[str], names: Iterable[str]) -> float:
    """The share of the distinct cells that are among the names."""
    distinct = set(cells)
    return len(distinct.intersection(names)) / max(len(distinct), 1)


def are_numbers(cells: Iterable[str]) -> bool:
    return all(number(cell) is not None for cell in cells)


def are_fractions(cells: Iterable[str]) -> bool:
    """Whether some are numbers that are not whole, as weights are and names are not."""
    return any((number(cell) or 0) % 1 for cell in cells)


def are_distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def are_nearly_distinct(cells: Sequence[Hashable]) -> bool:
    """As the names of rows are, even if a few were entered twice."""
    return len(set(cells)) >= 0.8 * len(cells)


def counts_up(cells: list[str]) -> bool:
    """Whether the cells run 0, 1, 2, … or 1, 2, 3, …, as automatic labels do."""
    if len(cells) < 3 or cells[0] not in ("0", "1"):
        return False
    first = int(cells[0])
    return cells == [str(first + k) for k in range(len(cells))]

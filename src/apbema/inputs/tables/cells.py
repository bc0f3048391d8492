"""A table of cells, and what each cell and each column holds.

A cell is a code: the position of its word among the table's distinct words. So each word is judged
once, and every rule sees the whole table at the speed of NumPy.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum, IntEnum, auto
from functools import cached_property
from itertools import compress, count
from numbers import Real
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import heading
from apbema.inputs.numbers import FIRST_CHARACTERS, number, numbers
from apbema.inputs.questions import listing

MISSING = ("na", "nan", "n/a", "#n/a", "<na>", "null", "none", "?")
# As programs write them. Na and Nan are names.
_NO_NAMES = re.compile("NA|#?N/A|n/a|<NA>|NaN|nan|NULL|null|[Nn]one|[?-]|-9+")
TICKS = ("x", "+", "✓", "✔", "✔️", "☑", "☒", "✅", "√", "•", "●", "*")
_YES = ("yes", "y", "true", "t", *TICKS)
_NO = ("no", "n", "false", "f", "-", "–", "✗", "✘", "☐", "○", "❌")
_FLOAT = re.compile(r"-?(0|[1-9]\d*)[.,]00?|\d([.,]\d+)?[eE]\+\d\d")
_FRACTION = re.compile(r"(?m)^-?\d+[.,](?!00?$)\d+$")


class Kind(IntEnum):
    """Of a word. Any of them may still be a name, where names are expected."""

    EMPTY = 0
    MISSING = 1
    ANSWER = 2
    NUMBER = 3
    TEXT = 4


_SPECIAL = {
    **dict.fromkeys(("", "."), (Kind.EMPTY, np.nan)),
    **dict.fromkeys(MISSING, (Kind.MISSING, np.nan)),
    **dict.fromkeys(_YES, (Kind.ANSWER, 1.0)),
    **dict.fromkeys(_NO, (Kind.ANSWER, 0.0)),
}


def as_it_looks(text: str) -> str:
    """One spelling for what no reader could tell apart: accents, and no-break spaces."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


def new_codes() -> dict[Any, int]:
    """It gives each new word the next code. The empty cell has 0."""
    return defaultdict(count(1).__next__, {"": 0})


def recoded(words: list[str]) -> tuple[list[str], np.ndarray]:
    """The distinct ones among words that were changed, and the new code for each old one."""
    code_of = new_codes()
    codes = np.fromiter(map(code_of.__getitem__, words), np.int32)
    return list(code_of), codes


class Words:
    """A table's distinct cells, by code: text, or a DataFrame's numbers and other objects."""

    def __init__(self, items: list[Any], are_text: bool = True, whole: Any = ()) -> None:
        """`whole` are further words that are known to be whole numbers."""
        self.items, self.are_text = [*items, *map(str, np.asarray(whole).tolist())], are_text
        texts = items if are_text else ["0" if isinstance(x, Real) else str(x) for x in items]
        self.initials = np.r_[np.array(texts, "U1"), np.full(len(whole), "0")]
        self.values = np.r_[np.full(len(items), np.nan), whole]
        may_be_number = self.begin_with(FIRST_CHARACTERS) & np.isnan(self.values)
        self.values[may_be_number] = numbers(list(compress(items, may_be_number.tolist())))
        self.values[np.isinf(self.values)] = np.nan
        self.kinds = np.where(np.isnan(self.values), Kind.TEXT, Kind.NUMBER).astype(np.int8)
        of_special = "".join(word[:1] + word[:1].upper() for word in _SPECIAL) + "\0"
        may_be_special = self.begin_with(of_special) & np.isnan(self.values)
        for code in np.flatnonzero(may_be_special).tolist():
            if special := _SPECIAL.get(texts[code].lower()):
                self.kinds[code], self.values[code] = special

    def begin_with(self, characters: str) -> np.ndarray:
        return np.isin(self.initials.view(np.uint32), list(map(ord, characters)))

    def texts(self, codes: np.ndarray) -> list[str]:
        found = list(map(self.items.__getitem__, codes.tolist()))
        return found if self.are_text else list(map(str, found))

    def among(self, codes: np.ndarray, listed: Sequence[str] | None) -> np.ndarray:
        """Whether each is one of a user's words, in any case, or has the same value."""
        if not listed:
            return np.zeros(len(codes), bool)
        wanted = {word.lower() for word in listed if word}
        same_text = np.array([text.lower() in wanted for text in self.texts(codes)], bool)
        return same_text | np.isin(self.values[codes], list(map(number, wanted)))

    def no_names(self, codes: np.ndarray) -> np.ndarray:
        """Those that say, in the place of a name, that there is none."""
        codes = codes[(self.kinds[codes] < Kind.NUMBER) | (self.values[codes] < 0)]
        return codes[[bool(_NO_NAMES.fullmatch(text)) for text in self.texts(codes)]]

    def distinct(self, codes: np.ndarray) -> np.ndarray:
        """The codes that occur, but for the empty cell's."""
        if 8 * codes.size < len(self.items):
            return np.unique(codes[codes > 0])
        occurs = np.zeros(len(self.items), bool)
        occurs[codes] = True
        return np.flatnonzero(occurs[1:]) + 1


class Holds(Enum):
    NOTHING = auto()
    ANSWERS = auto()
    """Yes and no, or 1 and 0."""
    WHOLE_NUMBERS = auto()
    MEASUREMENTS = auto()
    TEXT = auto()


@dataclass(eq=False)
class Column:
    title: str
    """Its heading, or empty."""
    position: int
    codes: np.ndarray
    words: Words

    @property
    def name(self) -> str:
        """By which an option chooses it."""
        is_usable = self.title and not self.title.isdecimal()
        return self.title if is_usable else str(self.position + 1)

    @cached_property
    def distinct(self) -> np.ndarray:
        return self.words.distinct(self.codes)

    @cached_property
    def values(self) -> np.ndarray:
        return self.words.values[self.codes]

    @cached_property
    def holds(self) -> Holds:
        """A few stray words do not change that."""
        _, _, answers, amounts, text = np.bincount(self.words.kinds[self.codes], minlength=5)
        values = self.words.values[self.distinct]
        values = values[~np.isnan(values)]
        if text and text + answers >= amounts / 2:
            return Holds.TEXT
        if np.isin(values, (0, 1)).all():
            return Holds.ANSWERS if len(values) else Holds.NOTHING
        return Holds.MEASUREMENTS if (values % 1).any() else Holds.WHOLE_NUMBERS

    @property
    def may_name_nodes(self) -> bool:
        return self.holds in (Holds.TEXT, Holds.WHOLE_NUMBERS)

    @property
    def variety(self) -> float:
        """Its distinct words for each row: 1 for the names of rows."""
        return len(self.distinct) / max(len(self.codes), 1)

    @property
    def counts_up(self) -> bool:
        return self.variety == 1 and counts_up(self.values)

    def overlap(self, other: "Column") -> float:
        """The share of the smaller set of words that is in both columns."""
        shared = np.isin(self.distinct, other.distinct).sum()
        return shared / max(min(len(self.distinct), len(other.distinct)), 1)


def column_called(name: Any, columns: Sequence[Column]) -> Column:
    """The one that a user has asked for, by heading or by number from 1."""
    name, titles = str(name), [column.title for column in columns]
    if name.isdecimal() and 1 <= int(name) <= len(titles):
        return columns[int(name) - 1]
    for normalised in str, heading:  # an exact match comes first
        if normalised(name) in (known := list(map(normalised, titles))):
            return columns[known.index(normalised(name))]
    others = f"one of {listing(filter(None, titles))}, or " if any(titles) else ""
    raise InputError(f"it has no column {name!r}; give {others}a number from 1 to {len(titles)}")


def counts_up(values: np.ndarray) -> bool:
    """Whether they run 0, 1, 2, … or 1, 2, 3, …, as automatic labels do."""
    return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def count_pairs(first: np.ndarray, second: np.ndarray) -> int:
    pairs = np.sort(first.astype(np.int64) << 32 | second)
    return int(np.count_nonzero(np.diff(pairs))) + min(len(pairs), 1)


@dataclass(eq=False)
class Table:
    """Its rows may differ in length, so their cells stand end to end."""

    words: Words
    cells: np.ndarray
    lengths: np.ndarray
    lines: np.ndarray
    """Where each row stands in the file."""
    comments: list[str] = field(default_factory=list)
    """Those above the first row."""
    notes: list[str] = field(default_factory=list)
    is_spaced: bool = False
    """Whether blanks part the cells."""
    has_header: bool | None = None
    """A DataFrame knows."""
    titles: list[str] = field(default_factory=list)
    """A heading for each column, once a header has been taken off."""
    row_labels: Sequence[Any] | None = None
    """A DataFrame's numbers of rows, which name them if no column does."""

    @classmethod
    def of_cells(cls, words: Words, cells: Any, lengths: Any) -> "Table":
        """From the cells of each line. Blank rows go."""
        cells, lengths = np.asarray(cells, np.int32), np.asarray(lengths, np.int32)
        table = cls(words, cells, lengths, np.arange(1, len(lengths) + 1, dtype=np.int32))
        return table.only(table.filled > 0)

    @classmethod
    def of_rows(cls, rows: Iterable[Sequence[str]]) -> "Table":
        code_of, cells, lengths = new_codes(), list[int](), []
        for row in rows:
            cells += map(code_of.__getitem__, row)
            lengths.append(len(row))
        words, trimmed = recoded(list(map(str.strip, code_of)))
        return cls.of_cells(Words(words), trimmed[cells], lengths)

    def __len__(self) -> int:
        return len(self.lengths)

    @cached_property
    def starts(self) -> np.ndarray:
        return np.r_[0, np.cumsum(self.lengths)]

    @cached_property
    def places(self) -> np.ndarray:
        """Each cell's column."""
        return (np.arange(len(self.cells)) - self.starts[:-1].repeat(self.lengths)).astype(np.int32)

    @cached_property
    def filled(self) -> np.ndarray:
        """How many cells of each row are not empty."""
        if self.cells.all():
            return self.lengths
        return np.diff(np.r_[0, np.cumsum(self.cells > 0, dtype=np.int32)][self.starts])

    @cached_property
    def width(self) -> int:
        """Without the columns at the right that are empty throughout."""
        if self.cells.all():
            return int(self.lengths.max(initial=0))
        return int(self.places[self.cells > 0].max(initial=-1)) + 1

    @cached_property
    def usual_length(self) -> int:
        """The commonest, and of equally common ones that of the last row."""
        counts = np.bincount(self.lengths)
        return int(
            self.lengths[-1] if counts[self.lengths[-1]] == counts.max() else counts.argmax()
        )

    def row(self, i: int) -> np.ndarray:
        return self.cells[self.starts[i] : self.starts[i + 1]]

    def row_of(self, cell: Any) -> int:
        return int(np.searchsorted(self.starts, cell, "right")) - 1

    def texts(self, i: int) -> list[str]:
        return self.words.texts(self.row(i))

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        return ((int(line), self.texts(i)) for i, line in enumerate(self.lines))

    def shown(self, i: Any) -> str:
        cells = ", ".join(filter(None, self.words.texts(self.row(i)[:30])))
        return f"line {self.lines[i]} ({cells[:60]}{'…' * (len(cells) > 60)})"

    def column(self, k: int) -> Column:
        if len(self) and k < self.lengths[0] and (self.lengths == self.lengths[0]).all():
            codes = self.cells[k :: self.lengths[0]]
        else:
            codes = np.zeros(len(self), np.int32)
            codes[self.lengths > k] = self.cells[self.starts[:-1][self.lengths > k] + k]
        return Column(self.titles[k] if k < len(self.titles) else "", k, codes, self.words)

    def columns(self, count: int) -> list[Column]:
        return list(map(self.column, range(count)))

    def block(self, width: int) -> np.ndarray:
        """(rows, width), padded with empty cells."""
        if (self.lengths == self.lengths[0]).all() and self.lengths[0] >= width:
            return self.cells.reshape(len(self), -1)[:, :width]
        block = np.zeros((len(self), width), np.int32)
        block[np.arange(width) < self.lengths[:, None]] = self.cells[self.places < width]
        return block

    def only(self, is_kept: np.ndarray) -> "Table":
        """Some of the rows."""
        if is_kept.all():
            return self
        cells = self.cells[is_kept.repeat(self.lengths)]
        return replace(self, cells=cells, lengths=self.lengths[is_kept], lines=self.lines[is_kept])

    def between(self, first: int, stop: int | None = None) -> "Table":
        rows = slice(first, stop)
        cells = self.cells[self.lengths[:first].sum() : self.lengths[:stop].sum()]
        return replace(self, cells=cells, lengths=self.lengths[rows], lines=self.lines[rows])

    def without_cells(self, is_dropped: np.ndarray) -> "Table":
        lengths = np.diff(np.r_[0, np.cumsum(~is_dropped)][self.starts]).astype(np.int32)
        table = replace(self, cells=self.cells[~is_dropped], lengths=lengths)
        return table.only(table.filled > 0)


def as_whole_numbers(names: list[str]) -> list[str]:
    """pandas saves the id 7 as 7.0 in a column with gaps, and R saves 100000 as 1e+05.

    >>> as_whole_numbers(["7", "7.0", "1e+05", "ann"]), as_whole_numbers(["7.0", "7.5"])
    (['7', '7', '100000', 'ann'], ['7.0', '7.5'])
    """
    text = "\n".join(names)
    if not any(mark in text for mark in (".0", ",0", "+")) or _FRACTION.search(text):
        return names
    return [f"{Decimal(x.replace(',', '.')):.0f}" if _FLOAT.fullmatch(x) else x for x in names]

"""Tables that fit a given width. The pipeline runs no TeX, so widths are estimated from the text.

A table that is too wide or too long becomes several, one below the other. Unlike a longtable,
those can also stand in a paper of two columns.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apbema.files import PathLike, write_text

_MOST_ROWS = 40
# In ems of Computer Modern, which is wider than most journals' fonts.
_WIDTHS = {
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys(" .,:;'!()[]fijlrt", 0.36),
    **dict.fromkeys("mw%&=+-", 0.84),
    **{".": 0.28, "±": 1.23, "M": 0.92, "W": 1.03},
}


class Type(NamedTuple):
    """In points."""

    line: float
    em: float
    gap: float
    """Between two columns."""
    commands: str

    @classmethod
    def at(cls, inches: float | None) -> "Type":
        """Without a width, the document's own type, in the line of LaTeX's 10-point article."""
        if inches is None:
            return cls(345, 10, 12, "")
        # The letters of a smaller Computer Modern are wider.
        return cls(72 * inches, 8.55, 8, r"\fontsize{8}{10}\selectfont\setlength{\tabcolsep}{4pt}")

    def width(self, tex: str) -> float:
        shown = re.sub(
            r"\\(ensuremath|mathrm|mathcal)|[{}$^]|(?<!\\)_", "", tex.replace(r"\pm", "±")
        )
        letters = re.sub(r"\\[A-Za-z]+", "m", shown).replace("\\", "")
        return self.em * sum(_WIDTHS.get(k, 0.78 if k.isupper() else 0.55) for k in letters)


class Table(NamedTuple):
    """All in LaTeX. The first `n_keys` columns name the rows."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    n_keys: int


def write_tables(
    path: PathLike, layouts: Sequence[Sequence[Table]], inches: float | None, about: str
) -> None:
    """Of several layouts of the same numbers, the first that needs the fewest pieces."""
    font = Type.at(inches)
    pieces = ([piece for table in tables for piece in _fitted(table, font)] for tables in layouts)
    tabulars = min(pieces, key=len)
    write_tabulars(path, tabulars, font, about, between=r"\par\medskip\noindent")


def write_tabulars(
    path: PathLike, tabulars: Sequence[str], font: Type, about: str, between: str
) -> None:
    body = f"{between}\n".join(tabulars)
    comment = " ".join(about.split())
    text = rf"% {comment} It needs \usepackage{{array, booktabs}}." + "\n"
    ending = r"\par" if len(tabulars) > 1 else ""
    write_text(path, f"{text}\\begingroup{font.commands}\\noindent\n{body}{ending}\\endgroup\n")


def _fitted(table: Table, font: Type) -> Iterator[str]:
    cells = list(zip(*table.rows, strict=True))
    needed = [
        max(map(font.width, [*column, *_words(heading)]))
        for column, heading in zip(cells, table.header, strict=True)
    ]
    keys, others = list(range(table.n_keys)), list(range(table.n_keys, len(needed)))
    widths, wrapped = list(needed), set[int]()

    def total(columns: list[int]) -> float:
        return sum(widths[k] for k in columns) + font.gap * (len(columns) - 1)

    # Long names are wrapped, until they leave room for any one column of numbers.
    for k in sorted([*keys, *others], key=lambda k: -needed[k]):
        excess = max(total([*keys, other]) for other in others) - font.line
        if excess > 0 and k in keys:
            widths[k] = max(widths[k] - excess, 5 * font.em)
            wrapped.add(k)
    shares: list[list[int]] = [[]]
    for k in others:
        if shares[-1] and total([*keys, *shares[-1], k]) > font.line:
            shares.append([])
        shares[-1].append(k)
    for share in shares:
        columns = [*keys, *share]
        spare = (font.line - total(columns)) / len(columns)
        header = [_stacked(table.header[k], widths[k] + spare, font) for k in columns]
        kinds = [wrapping(f"{widths[k]:.0f}pt") if k in wrapped else "l" for k in columns]
        rows = [
            [_breakable(row[k]) if k in wrapped else row[k] for k in columns] for row in table.rows
        ]
        title_kind = wrapping(f"{font.line:.0f}pt") if font.width(table.title) > font.line else "l"
        title = rf"\multicolumn{{{len(columns)}}}{{@{{}}{title_kind}@{{}}}}{{{table.title}}} \\"
        for first in range(0, len(rows), _MOST_ROWS):
            lines = [*([title] if table.title else []), r"\toprule", line_of(header), r"\midrule"]
            lines += map(line_of, rows[first : first + _MOST_ROWS])
            yield tabular(kinds, [*lines, r"\bottomrule"])


def tabular(kinds: Sequence[str], lines: Sequence[str]) -> str:
    return "\n".join(
        [rf"\begin{{tabular}}{{@{{}}{''.join(kinds)}@{{}}}}", *lines, r"\end{tabular}"]
    )


def line_of(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def wrapping(width: str) -> str:
    """The kind of a column whose text is broken into lines."""
    return rf">{{\raggedright\arraybackslash}}p{{{width}}}"


def _words(tex: str) -> list[str]:
    """A formula is one word."""
    return re.findall(r"(?:\\.|\$[^$]*\$|\S)+", tex) or [""]


def _stacked(heading: str, room: float, font: Type) -> str:
    first, *others = _words(heading)
    lines = [first]
    for word in others:
        if font.width(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    if len(lines) == 1:
        return heading
    return r"\begin{tabular}[b]{@{}l@{}}" + r"\\".join(lines) + r"\end{tabular}"


def _breakable(name: str) -> str:
    """A method's call may have no spaces."""
    return re.sub(r"([,(/:=]|\\_)", r"\1\\allowbreak{}", name)

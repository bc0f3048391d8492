"""numbers.tex: every claim's value and every mean, behind the macros of macros.tex."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from apbema.files import PathLike, read_as_typed, read_records, write_text
from apbema.report.latex.text import digits, number
from apbema.rounding import with_error
from apbema.sweeps.measures import QUARTILES

Row = Mapping[str, str]
# As macros.tex has them.
_LEFT_OUT = re.compile(r"[\\{}%#^|\s]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")


def write_numbers(
    macros: PathLike, claims: PathLike, means: Mapping[str, PathLike], path: PathLike
) -> None:
    """`means` has the tables by name, such as fig3, scenarios/fig3 or experiments/NAME."""
    lines = [line for claim in read_records(claims) for line in _of_claim(claim)]
    for name, table in means.items():
        rows = read_as_typed(table)
        lines += _of_table(name, rows)
        if name.startswith("scenarios/"):  # an overlay has each scenario's rows, and differences
            for scenario in dict.fromkeys(row["scenario"] for row in rows):
                own = [row for row in rows if row["scenario"] == scenario]
                lines += _of_table(name.replace("/", f"/{scenario}/"), own)
    write_text(path, Path(macros).read_text("utf-8") + "\n".join(lines) + "\n")


def _of_claim(claim: Row) -> Iterator[str]:
    fields = {
        "both": number(claim["ours"] or claim["verdict"], claim["ours_se"]),
        "value": number(claim["ours"] or claim["verdict"]),
        "se": number(claim["ours_se"]),
        "paper": number(claim["paper"]),
        "verdict": claim["verdict"],
    }
    for field, text in fields.items():
        yield rf"\expandafter\def\csname apbema:{field}:{claim['id']}\endcsname{{{text}}}%"


def _of_table(name: str, rows: Sequence[Row]) -> Iterator[str]:
    columns = list(rows[0])
    first = columns.index("realizations")
    yield rf"\apbemaTable{{{name}}}{{%"
    for row in rows:
        pairs = "|".join(f"{_spelt(key)}={_spelt(row[key])}" for key in columns[:first])
        filled = (k for k in columns[first:] if row[k] and not k.endswith("_se"))
        values = "".join(rf"{{{k}}}{{\apbemaMean{_rounded(row, k)}}}" for k in filled)
        yield f"{{{{|{pairs}|}}{{{values}}}}}%"
    yield "}%"


def _spelt(cell: str) -> str:
    """
    >>> _spelt("0.50"), _spelt("100"), _spelt("1e-05"), _spelt("50% of {a}")
    ('0.5', '100', '0.00001', '50ofa')
    """
    text = _LEFT_OUT.sub("", cell)
    return f"{Decimal(text).normalize():zf}" if _NUMBER.fullmatch(text) else text


def _rounded(row: Row, column: str) -> str:
    """A column without a standard error is a count, or a quartile."""
    value, se = row[column], ""
    if f"{column}_se" in row:
        value, se = with_error(float(value), float(row[f"{column}_se"] or 0))
    elif column in QUARTILES:
        value = f"{float(value):.3f}"
    return f"{{{digits(value)}}}{{{se}}}"

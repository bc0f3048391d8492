"""Numbers as people write them. Whether a comma marks decimals is decided for a whole column."""

import io
import math
import re
from typing import NamedTuple

import numpy as np

MISSING = ("", "na", "nan", "n/a", "#n/a", "<na>", "null", "none", "?")
ANSWERS = {"true": 1, "false": 0, "yes": 1, "no": 0, "y": 1, "n": 0}
_DECORATION = str.maketrans({"−": "-"} | dict.fromkeys("$€£¥₹₽₩% \u00a0\u202f'’"))
_GROUPED = re.compile(r"[+-]?\d{1,3}((,\d{2,3})*,\d{3}(\.\d*)?|(\.\d{3})+(,\d*)?)")
_OTHER_MARK = {".": ",", ",": "."}
# With this many numbers like 1,354 beside plain ones like 892, the comma separates thousands.
_ENOUGH_EVIDENCE = 5


class Numbers(NamedTuple):
    values: np.ndarray
    """NaN for a cell that holds no number."""
    note: str | None = None
    warning: str | None = None


def is_number(cell: str) -> bool:
    """In any of the formats that `read_column` knows.

    >>> [is_number(cell) for cell in ("$1,200.50", "1.354.000", "0,5", "12%", "1.2.3", "a1")]
    [True, True, True, True, False, False]
    """
    plain = cell.translate(_DECORATION)
    return not math.isnan(_value(plain.replace(",", "."))) or bool(_GROUPED.fullmatch(plain))


def is_listed(cell: str, values: tuple[str, ...]) -> bool:
    """Whether it is one of them, in any case, or the same number.

    >>> [is_listed(cell, ("9", "DK")) for cell in ("9.0", "dk", "99")]
    [True, True, False]
    """
    return any(cell.lower() == each.lower() or _value(cell) == _value(each) for each in values)


def read_column(text: str, decimal: str | None = None) -> Numbers:
    """`text` has one cell on each line. `decimal` is "." or ",", or None to find it out.

    >>> read_column("1,354\\n892\\n$2,000.50\\nNA").values.tolist()
    [1354.0, 892.0, 2000.5, nan]
    """
    if not text.isascii() or any(character in text for character in "$% '"):
        text = text.translate(_DECORATION)
    mark, warning = (decimal, None) if decimal else _decimal_mark(text)
    note = None
    if mark and _OTHER_MARK[mark] in text:
        note = f"in the weights, {_OTHER_MARK[mark]!r} was read as a separator of thousands"
        # A separator of thousands must stand before a group of digits, or the cell is no number.
        text = re.sub(rf"(?<=\d)[{_OTHER_MARK[mark]}](?=(\d\d[.,])*\d{{3}}(?!\d))", "", text)
        text = text.replace(_OTHER_MARK[mark], "?")
    lines = io.StringIO(text.replace(",", ".") + "\n")
    return Numbers(np.fromiter(map(_value, lines), float), note, warning)


def _value(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan


def _decimal_mark(text: str) -> tuple[str | None, str | None]:
    """The mark, or None if both are in use, and any warning about it."""
    used = [mark for mark in ".," if mark in text]
    proven = [mark for mark in used if _must_be_decimal(mark, text)]
    if len(proven) == 2:
        return None, "the weights have both decimal points and decimal commas; check them"
    if proven:
        return proven[0], None
    if not used:
        return ".", None
    for mark in used:
        if re.search(rf"[{mark}]\d{{2,3}}[.,]\d", text):  # another mark follows it
            return _OTHER_MARK[mark], None

    # Each marked number is like 1,354, which can be read in both ways.
    mark = used[-1]
    marked = re.findall(rf"(?m)^[+-]?\d{{1,3}}[{mark}]\d{{3}}$", text)
    # A program that writes three decimals would write them on every number.
    has_plain_numbers = re.search(r"(?m)^[+-]?[1-9]\d{1,2}$", text) is not None
    if not marked or (mark == "." and not has_plain_numbers):
        return ".", None
    is_thousands = mark == "," and (has_plain_numbers or len(used) == 2)
    decimal = "." if is_thousands else mark
    if is_thousands and has_plain_numbers and len(set(marked)) >= _ENOUGH_EVIDENCE:
        return decimal, None
    whole, fraction = marked[0].replace(mark, ""), marked[0].replace(",", ".")
    taken, other = (whole, fraction) if is_thousands else (fraction, whole)
    return decimal, (
        f"the weight {marked[0]!r} was read as {taken}; if it is {other}, use --decimal "
        f"'{_OTHER_MARK[decimal]}' (decimal={_OTHER_MARK[decimal]!r}), and if not, --decimal "
        f"'{decimal}'"
    )


def _must_be_decimal(mark: str, text: str) -> bool:
    """Whether some number has it where no separator of thousands can stand."""
    before = r"(?:^[+-]?0?|\d{4})"
    after = r"(?:\d{1,2}(?![\d.,])|\d{4}|\d+[eE])"
    return re.search(rf"(?m){before}[{mark}]\d|\d[{mark}]{after}", text) is not None

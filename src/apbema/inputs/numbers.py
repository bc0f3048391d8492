"""Numbers as people write them. Whether a comma marks decimals is decided for a whole column."""

import math
import re
from typing import Any

import numpy as np

from apbema.inputs.questions import question

FIRST_CHARACTERS = "0123456789０１２３４５６７８９+-−.,$€£¥₹₽₩"
_DECORATION = str.maketrans({"−": "-", "．": "."} | dict.fromkeys("$€£¥₹₽₩% \u00a0\u202f'’"))
_GROUPED = re.compile(r"[+-]?\d{1,3}((,\d{2,3})*,\d{3}(\.\d*)?|(\.\d{3})+(,\d*)?)")
_OTHER_MARK = {".": ",", ",": "."}
# With this many numbers like 1,354 beside plain ones like 892, the comma separates thousands.
_ENOUGH_EVIDENCE = 5


def number(cell: Any) -> float:
    """NaN if it is none. Taken alone, 1,354 is a fraction: see `read_numbers`.

    >>> [number(cell) for cell in ("$1,200.50", "1.354.000", "0,5", "12%", "1.2.3", "a1")]
    [1200.5, 1354000.0, 0.5, 12.0, nan, nan]
    """
    try:
        return float(cell)
    except ValueError:
        plain = cell.translate(_DECORATION)
    except TypeError:  # a DataFrame's date
        return math.nan
    try:
        return float(plain.replace(",", "."))
    except ValueError:
        return float(read_numbers([plain])[0][0]) if _GROUPED.fullmatch(plain) else math.nan


def numbers(cells: list[Any]) -> np.ndarray:
    try:
        return np.fromiter(map(float, cells), float, len(cells))
    except (ValueError, TypeError):
        return np.fromiter(map(number, cells), float, len(cells))


def read_numbers(cells: list[str], decimal: str | None = None) -> tuple[np.ndarray, str | None]:
    """A column's values, and any question about its decimal mark, which is "." or ",".

    >>> read_numbers(["1,354", "892", "$2,000.50"])[0].tolist()
    [1354.0, 892.0, 2000.5]
    """
    text = "\n".join(cells)
    if not text.isascii() or any(character in text for character in "$% '"):
        text = text.translate(_DECORATION)
    mark, doubt = (decimal, None) if decimal else _decimal_mark(text)
    if mark and _OTHER_MARK[mark] in text:  # it separates thousands if it stands before a group
        text = re.sub(rf"(?<=\d)[{_OTHER_MARK[mark]}](?=(\d\d[.,])*\d{{3}}(?!\d))", "", text)
    plain = text.replace(",", ".").split("\n") if cells else []
    return numbers([cell if cell.count(".") < 2 else "nan" for cell in plain]), doubt


def _decimal_mark(text: str) -> tuple[str | None, str | None]:
    """The mark, or None if both are in use, and any question about it."""
    used = [mark for mark in ".," if mark in text]
    proven = [mark for mark in used if _must_be_decimal(mark, text)]
    if len(proven) == 2:
        return None, None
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
    readings = {
        f"it is {marked[0].replace(mark, '')}": {"decimal": _OTHER_MARK[mark]},
        f"it is {marked[0].replace(',', '.')}": {"decimal": mark},
    }
    return decimal, question(f"the weight {marked[0]!r} can be two numbers.", readings)


def _must_be_decimal(mark: str, text: str) -> bool:
    """Whether some number has it where no separator of thousands can stand."""
    before = r"(?:^[+-]?0?|\d{4})"
    after = r"(?:\d{1,2}(?![\d.,])|\d{4}|\d+[eE])"
    return re.search(rf"(?m){before}[{mark}]\d|\d[{mark}]{after}", text) is not None

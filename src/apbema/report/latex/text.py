"""Text and numbers as pdfLaTeX takes them."""

import re
import unicodedata
import warnings
from itertools import cycle

from apbema.rounding import with_error

_IN_T1 = {
    **{"Ð": "DH", "ð": "dh", "Þ": "TH", "þ": "th", "Đ": "DJ", "đ": "dj", "Ŋ": "NG", "ŋ": "ng"},
    **{"«": "guillemotleft", "»": "guillemotright"},
}
_AS_TEXT = {
    **{letter: f"\\{letter}" for letter in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    # After the end of a row, these would be read as its options.
    "[": "{[}",
    "*": "{*}",
    # LaTeX's default fonts lack these, so they come from the encoding T1, whatever the preamble.
    **{
        letter: rf"\UseTextAccent{{T1}}{{\k}}{{{unicodedata.normalize('NFD', letter)[0]}}}"
        for letter in "ĄąĘęĮįŲų"
    },
    **{letter: rf"\UseTextSymbol{{T1}}{{\{name}}}" for letter, name in _IN_T1.items()},
}
_AS_MATH = {
    "𝓛": r"\mathcal{L}",
    "ε": r"\varepsilon",
    "λ": r"\lambda",  # which Unicode spells lamda
    "Λ": r"\Lambda",
    "−": "-",
    "≈": r"\approx",
    "∼": r"\sim",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "∞": r"\infty",
    "√": r"\surd",
    "′": "'",
    **{
        letter: "\\" + unicodedata.name(letter).split()[-1].lower()
        for letter in "αβγδζηθικμνξπρστυφχψω"
    },
    **{letter: "\\" + unicodedata.name(letter).split()[-1].title() for letter in "ΓΔΘΞΠΣΦΨΩ"},
}
_SUBSCRIPTED = re.compile(r"\b([kwn])_(inter|intra|BG|c)\b")
# The Latin letters and the punctuation that LaTeX reads from UTF-8.
_KNOWN = re.compile("(?![ĦħĸĿŀŉŦŧſ])[\x20-\x7e\xa0-\u017fȘșȚț–—‘’“”†…→]")


def verbatim(name: str) -> str:
    r"""A user's name, which stays text whatever it holds.

    >>> print(verbatim("50% of a_b & ε"))
    50\% of a\_b \& \ensuremath{\varepsilon}
    """
    name = unicodedata.normalize("NFC", " ".join(name.split()))
    if foreign := [each for each in name if each not in _AS_MATH and not _KNOWN.match(each)]:
        warnings.warn(f"{name} holds {foreign[0]}, which needs XeLaTeX or LuaLaTeX", stacklevel=1)
    letters = (
        rf"\ensuremath{{{_AS_MATH[each]}}}" if each in _AS_MATH else _AS_TEXT.get(each, each)
        for each in name
    )
    return re.sub("-(?=-)", "-{}", "".join(letters))  # or two hyphens would become a dash


def prose(text: str) -> str:
    """Our own sentences, in which k_BG has a subscript."""
    parts = _SUBSCRIPTED.split(text.replace("`", ""))
    result = _spaced(parts[0])
    for symbol, subscript, rest in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
        result += rf"\ensuremath{{{symbol}_\mathrm{{{subscript}}}}}{_spaced(rest)}"
    return result


def _spaced(text: str) -> str:
    return " ".join(map(verbatim, text.split(" ")))


def number(value: str, se: str = "") -> str:
    r"""Both as they are printed already. A value that is no number stays text.

    >>> print(number("-1.2e-05"), number("0.66", "0.05"))
    \ensuremath{-1.2\times10^{-5}} \ensuremath{0.66\pm0.05}
    """
    try:
        float(value)
    except ValueError:
        return prose(value)
    return rf"\ensuremath{{{digits(value)}\pm{se}}}" if se else rf"\ensuremath{{{digits(value)}}}"


def digits(value: str) -> str:
    """For a formula."""
    return re.sub(r"e([+-]?\d+)", lambda power: rf"\times10^{{{int(power[1])}}}", value)


def label(text: str) -> str:
    r"""A user's label for a figure, in which a formula stands between dollar signs.

    >>> print(label(r"50% at $\mu_c$"))
    50\% at $\mu_c$
    """
    pieces = re.split(r"(?<!\\)\$", text)
    if len(pieces) % 2 == 0:  # Matplotlib takes an odd number of them for text too
        return verbatim(text)
    return "$".join(
        "".join(f"{{{_AS_MATH[k]}}}" if k in _AS_MATH else k for k in piece)
        if is_formula
        else _spaced(piece.replace(r"\$", "$"))
        for piece, is_formula in zip(pieces, cycle([False, True]))
    )


def mean(value: str, se: str) -> str:
    """Two cells of a table of means, rounded by the standard error."""
    return number(*with_error(float(value), float(se or 0))) if value else ""

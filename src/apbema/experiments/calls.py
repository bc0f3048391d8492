"""How the config names a benchmark or a method, with its options: apbema(w=0), mine.py:spectral."""

import ast
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from apbema.errors import InputError
from apbema.files import parse_yaml

_CALL = re.compile(r"(?:(.+?\.py):)?([\w-]+) *(?:\(( *\w+ *=.*)?\))?")
_QUOTED_OR_ONE_CHARACTER = re.compile(r"""(?<!\w)(['"])(?:\\.|(?!\1).)*\1|.""")
_ARITHMETIC = re.compile(r"[\d.]+(e-?\d+)? *([*/^+]|\*\*) *-?[\d.][\d.e*/^+ -]*")
_IN_BRACES = re.compile(r"\{ *([^\W\d]\w*) *\}")


def names_in_braces(text: str, outside_quotes: bool = False) -> list[str]:
    """
    >>> names_in_braces("f(w={w}, kind='{kind}', d={a: 1})")
    ['w', 'kind']
    """
    if outside_quotes:
        text = "".join(each[0] for each in _QUOTED_OR_ONE_CHARACTER.finditer(text) if not each[1])
    return _IN_BRACES.findall(text)


def filled_in(text: str, values: Mapping[str, Any]) -> str:
    """As if each of these values had been typed in the place of its name and braces."""
    return _IN_BRACES.sub(lambda found: str(values.get(found[1], found[0])), text)


class Call(NamedTuple):
    file: Path | None
    """None for a built-in function."""
    function: str
    options: dict[str, Any]

    @classmethod
    def of(cls, text: str) -> "Call":
        """Options are Python literals, or else bare words.

        >>> Call.of("f(k=None, t=(1, 2), start=uniform-rho, refine=false)").options
        {'k': None, 't': (1, 2), 'start': 'uniform-rho', 'refine': False}
        """
        form = _CALL.fullmatch(text.strip())
        if not form:
            raise InputError(
                f"{text!r} is not of the form name, name(option=value) or file.py:function; "
                "put quotes around one that holds a comma"
            )
        file, function, listed = form.groups()
        options: dict[str, Any] = {}
        for item in _items(listed or ""):
            key, _, value = map(str.strip, item.partition("="))
            if not (key.isidentifier() and value):
                raise InputError(f"{item!r} in {text} is not of the form option=value")
            if key in options:
                raise InputError(f"{key} is set twice in {text}")
            options[key] = _value(value)
        return cls(Path(file).expanduser() if file else None, function, options)


def _items(text: str) -> Iterator[str]:
    """Split at the commas that are outside all quotes and brackets."""
    item, depth = "", 0
    for match in _QUOTED_OR_ONE_CHARACTER.finditer(text):
        token = match[0]
        if token == "," and depth == 0:
            yield item.strip()
            item = ""
            continue
        if token in ("(", "[", "{"):
            depth += 1
        elif token in (")", "]", "}"):
            depth -= 1
        item += token
    if item.strip():
        yield item.strip()


def _value(text: str) -> Any:
    with suppress(ValueError, SyntaxError, TypeError), warnings.catch_warnings(action="ignore"):
        return ast.literal_eval(text)
    if text.startswith("[") and text.endswith("]"):
        return [_value(item) for item in _items(text[1:-1])]
    if text.startswith("(") and text.endswith(")"):
        return tuple(_value(item) for item in _items(text[1:-1]))
    if text.startswith("{") and text.endswith("}"):
        entries = (re.split("[:=]", item, maxsplit=1) for item in _items(text[1:-1]))
        with suppress(ValueError):
            return {_value(key.strip()): _value(value.strip()) for key, value in entries}
    if re.search(r"[()\[\]{}]", text) or _ARITHMETIC.fullmatch(text):
        raise InputError(f"{text} is no Python literal; write its value, or put quotes around text")
    return parse_yaml(text)

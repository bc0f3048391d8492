"""What we ask where an input allows several readings: the doubt, and the options for each."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NoReturn

from apbema.errors import InputError

_FLAGS = {
    "header": ("--no-header", "--header"),
    "keep_zeros": ("--drop-zeros", "--keep-zeros"),
    "two_mode": ("--one-mode", "--two-mode"),
    "directed": ("--undirected", "--directed"),
}
_MOST_SHOWN = 6


def question(doubt: str, readings: Mapping[str, Mapping[str, Any]]) -> str:
    """Each reading has its options, which are shown for the command and for Python.

    >>> print(question("Which is yes?", {"2 is": {"yes": ["2"]}, "none is": {"header": True}}))
    Which is yes?
      if 2 is: --yes 2  (yes=['2'])
      if none is: --header  (header=True)
    """
    lines = [doubt]
    for meaning, options in readings.items():
        flags = " ".join(_flag(*option) for option in options.items())
        arguments = ", ".join(f"{name}={value!r}" for name, value in options.items())
        lines.append(f"  if {meaning}: {flags}  ({arguments})".replace("='X'", "=X"))
    return "\n".join(lines)


def ask(questions: Sequence[str]) -> None:
    if questions:
        raise InputError("\n".join(dict.fromkeys(questions)))


def ask_now(doubt: str, readings: Mapping[str, Mapping[str, Any]]) -> NoReturn:
    """Where all further reading depends on the answer."""
    raise InputError(question(doubt, readings))


def listing(cells: Iterable[Any]) -> str:
    shown = [repr(str(cell)[:40]) for cell in islice(cells, _MOST_SHOWN + 1)]
    return ", ".join(shown[:_MOST_SHOWN] + ["…"] * len(shown[_MOST_SHOWN:]))


def _flag(name: str, value: Any) -> str:
    if name in _FLAGS:
        return _FLAGS[name][value]
    flag = f"--{name.replace('_', '-')}"
    if name == "columns":
        return shlex.join([flag, *value])
    if isinstance(value, list):
        value = ",".join(f'"{each}"' if "," in each else each for each in value)
    return f"{flag}{'=' if str(value).startswith('-') else ' '}{shlex.quote(str(value))}"

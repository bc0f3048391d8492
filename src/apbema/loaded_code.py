"""Which files of code a process has run, and what they held at that moment.

Installed packages and Python's own are left out, but for apbema.
"""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

_OURS = f"{Path(__file__).parent}{os.sep}"
_PYTHONS = f"{Path(os.__file__).parent}{os.sep}"
_INSTALLED = f"{os.sep}site-packages{os.sep}", f"{os.sep}dist-packages{os.sep}"


class Loaded(NamedTuple):
    path: Path
    content: bytes


LOADED: set[Loaded] = set()
"""By a job, and by the processes of its methods."""


def watch(note: Callable[[Loaded], None] = LOADED.add) -> None:
    """Note the main script and the modules of apbema that are there, and all code from now on."""

    def note_file(name: str) -> None:
        if _is_editable(name) and (path := Path(name)).is_file():
            note(Loaded(path.resolve(), path.read_bytes()))

    # Unlike sys.modules, these events also show what importlib.util or runpy has run.
    def on_event(event: str, arguments: Any) -> None:
        if event == "exec":
            note_file(getattr(arguments[0], "co_filename", ""))
        elif event == "import" and arguments[1]:  # only a compiled extension has a file here
            note_file(arguments[1])

    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in ("apbema", "__main__"):
            note_file(getattr(module, "__file__", ""))
    sys.addaudithook(on_event)


def is_installed(path: str) -> bool:
    return any(folder in path for folder in _INSTALLED)


def _is_editable(path: str) -> bool:
    return path.startswith(_OURS) or not (path.startswith((_PYTHONS, "<")) or is_installed(path))

"""Which files of code a process has imported. Installed packages are left out, but for apbema."""

import os
import sys
from pathlib import Path

_OURS = f"{Path(__file__).parent}{os.sep}"
_PYTHONS = f"{Path(os.__file__).parent}{os.sep}"
_INSTALLED = f"{os.sep}site-packages{os.sep}", f"{os.sep}dist-packages{os.sep}"

OF_METHODS: set[Path] = set()
"""What the processes of a job's methods have reported."""


def loaded_files() -> set[Path]:
    # Not by `getattr`, which some lazy modules answer with an import.
    names = (
        getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values())
    )
    own = (name for name in names if isinstance(name, str) and _is_editable(name))
    return {Path(name).resolve() for name in own if Path(name).is_file()} | OF_METHODS


def is_installed(path: str) -> bool:
    return any(folder in path for folder in _INSTALLED)


def _is_editable(path: str) -> bool:
    return path.startswith(_OURS) or not (path.startswith(_PYTHONS) or is_installed(path))

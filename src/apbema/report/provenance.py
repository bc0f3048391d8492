"""What made a run: the commit, the versions and the processor."""

import platform
import re
import subprocess
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

_LIBRARIES = ("apbema", "snakemake", "numpy", "scipy", "numba", "pandas", "matplotlib", "networkx")


def provenance(commit: str) -> dict[str, Any]:
    versions = {"Python": platform.python_version()} | {name: version(name) for name in _LIBRARIES}
    return {"commit": commit, "versions": versions, "processor": _processor()}


def commit(folder: Path) -> str:
    if not (folder / ".git").exists():
        return "unknown: not run from a git checkout"
    command = ["git", "--no-optional-locks", "describe", "--always", "--dirty", "--abbrev=12"]
    try:
        return subprocess.check_output(command, cwd=folder, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown: git could not tell"


def _processor() -> str:
    name = platform.processor()
    with suppress(OSError):
        if found := re.search(r"(?m)^model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            name = found[1]
    return f"{name or 'unknown'} ({platform.system()}, {platform.machine()})"

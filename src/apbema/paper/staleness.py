"""What a result depends on, beyond what Snakemake can see for itself."""

import ast
import hashlib
import json
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from apbema.files import write_text

_PACKAGE = Path(__file__).resolve().parents[1]
_ENVIRONMENT = Path(".snakemake/apbema-environment.txt")
_NUMERICAL_LIBRARIES = ("numpy", "scipy", "numba")


def code_of(script: Path) -> list[str]:
    """The script, and every module of apbema that it imports, however indirectly."""
    found, waiting = set(), [script]
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting.extend(_imported_by(path))
    return sorted(map(portable, found))


def portable(path: Path) -> str:
    """Relative if it is inside the working folder, so that moving a checkout reruns nothing."""
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


@cache
def _imported_by(path: Path) -> list[Path]:
    names = []
    for node in ast.walk(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    parts = [name.split(".")[1:] for name in names if name.startswith("apbema.")]
    files = [_PACKAGE.joinpath(*part[:-1], f"{part[-1]}.py") for part in parts]
    # By exact name, since `Network` would match network.py on a file system that ignores case.
    return [file for file in files if file.is_file() and file in file.parent.iterdir()]


def environment_stamp() -> str:
    """A file that is new whenever a numerical library is, or Snakemake's records were deleted.

    Without its records Snakemake cannot see a changed parameter, and would keep a trial's results.
    """
    versions = "".join(f"{name} {version(name)}\n" for name in _NUMERICAL_LIBRARIES)
    if not _ENVIRONMENT.exists() or _ENVIRONMENT.read_text("utf-8") != versions:
        write_text(_ENVIRONMENT, versions)
    return str(_ENVIRONMENT)


def digest(settings: Any, files: Iterable[str]) -> str:
    """One value that changes with the settings, and with the content of any of the files."""
    contents = sorted(hashlib.sha256(Path(file).read_bytes()).hexdigest() for file in files)
    return hashlib.sha256(json.dumps([settings, contents], sort_keys=True).encode()).hexdigest()


def is_current(stamp: str, settings: Any, files: Iterable[str]) -> bool:
    """Whether `stamp` holds the `digest` of these, and is one that Snakemake has a record of."""
    try:
        recorded = Path(stamp).stat().st_mtime >= _ENVIRONMENT.stat().st_mtime
        return recorded and Path(stamp).read_text("utf-8") == digest(settings, files)
    except FileNotFoundError:
        return False

"""What a result depends on, beyond what Snakemake can see for itself.

Rules take these digests as params, so only content counts, and never a file's date.
"""

import ast
import hashlib
import json
import uuid
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from apbema.files import PathLike, file_digest, write_text

_SOURCES = Path(__file__).resolve().parents[2]
NUMERICAL_LIBRARIES = ("numpy", "scipy", "numba", "networkx")


class Source(NamedTuple):
    digest: str
    """Of the code, without comments and docstrings."""
    imports: list[ast.Import | ast.ImportFrom]


def code_digest(*scripts: Path) -> str:
    return f"code {digest(sorted(parsed(path).digest for path in imported_files(*scripts)))}"


def imported_files(*scripts: Path) -> set[Path]:
    """The scripts, and all that they import from apbema or from beside them."""
    found, waiting = set(), list(scripts)
    beside = frozenset(script.parent for script in scripts)
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            for statement in parsed(path).imports:
                waiting += _files(statement, path, beside)
    return found


@cache
def parsed(path: Path) -> Source:
    try:
        waiting: list[Any] = [tree := ast.parse(path.read_bytes(), path)]
    except (OSError, SyntaxError, ValueError):  # which the job will report
        return Source(str(file_digest(path)), [])
    imports = []
    while waiting:  # over statements only, which are few
        if isinstance(node := waiting.pop(), ast.Import | ast.ImportFrom):
            imports.append(node)
        for part in "body", "orelse", "finalbody", "handlers", "cases":
            if statements := getattr(node, part, None):
                statements[:] = [each for each in statements if not _is_docstring(each)]
                waiting += statements
    return Source(digest(ast.dump(tree, False)), imports)


def _is_docstring(statement: ast.AST) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


@cache
def _files(
    node: ast.Import | ast.ImportFrom, importer: Path, beside: frozenset[Path]
) -> list[Path]:
    """The files behind one import statement."""
    level, module = getattr(node, "level", 0), getattr(node, "module", None)
    files = []
    for alias in node.names:
        parts = f"{module}.{alias.name}".split(".") if module else alias.name.split(".")
        if level:
            roots = [importer.parents[level - 1]]
        else:
            roots = [_SOURCES] if parts[0] == "apbema" else list(beside)
        for root in roots:
            # A relative import also runs the package that it starts from.
            places = [root.joinpath(*parts[:k]) for k in range(0 if level else 1, len(parts) + 1)]
            chain = [file for place in places if (file := _module_at(place))]
            is_ours = places[-1].is_relative_to(_SOURCES / "apbema")
            if isinstance(node, ast.Import) or not is_ours:
                files += chain  # a plain `import apbema.x` gives all that the package exports
            elif alias.name != "__version__":
                files += chain[-1:]
    return files


@cache
def _module_at(place: Path) -> Path | None:
    """By exact name, since `Network` would match network.py on a file system that ignores case."""
    files = place / "__init__.py", place.with_name(f"{place.name}.py")
    return next((file for file in files if file.is_file() and file in file.parent.iterdir()), None)


def content_digest(files: Iterable[PathLike]) -> str:
    return f"content {digest([file_digest(Path(file).expanduser()) for file in files])}"


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:16]


def environment_stamp(folder: Path) -> str:
    """A file that is new whenever a numerical library is, or Snakemake's records were deleted.

    Without its records Snakemake cannot see a changed parameter, and would keep a trial's results.
    """
    stamp = folder / ".snakemake/apbema-environment.txt"
    versions = "".join(f"{name} {version(name)}\n" for name in NUMERICAL_LIBRARIES)
    if not stamp.exists() or not stamp.read_text("utf-8").startswith(versions):
        write_text(stamp, f"{versions}{uuid.uuid4()}\n")  # so that its content is new too
    return str(stamp)

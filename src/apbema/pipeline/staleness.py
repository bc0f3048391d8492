"""What a result depends on, beyond what Snakemake can see for itself.

Rules take these digests as params, so only content counts, and never a file's date.
"""

import ast
import hashlib
import json
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from apbema.files import PathLike, file_digest
from apbema.pipeline import run_folder

_SOURCES = Path(__file__).resolve().parents[2]
NUMERICAL_LIBRARIES = ("numpy", "scipy", "numba", "networkx")


class Source(NamedTuple):
    digest: str
    """Of the code, without comments and docstrings."""
    imports: list[ast.Import | ast.ImportFrom]


class Shipped(NamedTuple):
    """A file of the pipeline, as a param. An input would count by its path and by its date."""

    path: Path
    digest: str

    @classmethod
    @cache
    def at(cls, path: Path) -> "Shipped":
        return cls(path, content_digest(path))

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        """What Snakemake records."""
        return f"{self.path.name} {self.digest}"


def code_digest(*scripts: Path) -> str:
    """Of the scripts, of what they import, and of the numerical libraries' versions."""
    sources = sorted(parsed(path).digest for path in imported_files(*scripts))
    return f"code {digest([sources, numerical_versions()])}"


@cache
def numerical_versions() -> dict[str, str]:
    return {name: version(name) for name in NUMERICAL_LIBRARIES}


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
    """As it was when the run began."""
    try:
        return parse(run_folder.sources().get(path) or path.read_bytes())
    except OSError:  # which the job will report
        return Source("", [])


def parse(content: bytes) -> Source:
    try:
        waiting: list[Any] = [tree := ast.parse(content)]
    except (SyntaxError, ValueError):  # a compiled extension, or an error that the job will report
        return Source(hashlib.sha256(content).hexdigest(), [])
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


def content_digests(paths: Iterable[PathLike]) -> dict[str, str]:
    """Of each file or folder, under the name that it was given."""
    return {str(path): content_digest(path) for path in paths}


def content_digest(path: PathLike) -> str:
    top = Path(path).expanduser()
    return digest([[str(file.relative_to(top)), file_digest(file)] for file in files_in(top)])


def files_in(path: Path) -> Iterator[Path]:
    """Without hidden folders and bytecode, which change by themselves."""
    if path.is_dir():
        for inner in sorted(path.iterdir()):
            if not inner.name.startswith(".") and inner.name != "__pycache__":
                yield from files_in(inner)
    elif path.is_file():
        yield path


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:16]

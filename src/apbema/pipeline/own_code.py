"""What a user's benchmark or method depends on: its file, and all that the file imports."""

import ast
import sys
from collections.abc import Iterator
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.metadata import distribution, packages_distributions
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from apbema.errors import InputError
from apbema.experiments.calls import Call
from apbema.experiments.experiment import Experiment
from apbema.experiments.records import Sweep
from apbema.files import file_digest
from apbema.pipeline.staleness import NUMERICAL_LIBRARIES, digest, imported_files, parsed

# The environment's stamp watches the numerical libraries, and `imported_files` follows apbema.
_WATCHED_ELSEWHERE = {"apbema", *NUMERICAL_LIBRARIES, *sys.stdlib_module_names}


class OwnFiles(NamedTuple):
    """Empty for the paper's sweeps."""

    code: tuple[str, ...] = ()
    data: tuple[str, ...] = ()
    """Files and folders that count by their content."""

    @classmethod
    def of_benchmark(cls, sweep: Sweep) -> "OwnFiles":
        if sources := sweep.ensemble.sources:
            keys = "path", "labels"
            return cls(data=tuple(each[k] for each in sources.values() for k in keys if k in each))
        if isinstance(sweep, Experiment) and (file := Call.of(sweep.ensemble.benchmark).file):
            return cls((str(file),), tuple(sweep.depends))
        return cls()

    @classmethod
    def of_methods(cls, sweep: Sweep) -> "OwnFiles":
        if not isinstance(sweep, Experiment):
            return cls()
        files = (Call.of(method.call).file for method in sweep.methods)
        return cls(tuple(str(file) for file in files if file), tuple(sweep.depends))

    def digest(self) -> str:
        code = _code_behind(*(Path(file).resolve() for file in self.code))
        return digest([code, [_content(Path(path).expanduser()) for path in self.data]])


@cache
def _code_behind(*files: Path) -> list[str]:
    """A digest of each source file that these reach, and of each installed package."""
    sources = imported_files(*files)
    waiting, seen, others = list(sources), set(_WATCHED_ELSEWHERE), []
    while waiting:
        for name in _top_level_imports(waiting.pop()) - seen:
            seen.add(name)
            places = _places(name)
            if any({"site-packages", "dist-packages"} & set(place.parts) for place in places):
                others.append(_installed(name, places))
                continue
            # An editable install, or a folder on PYTHONPATH: its version says nothing.
            for path in (path for place in places for path in _files_in(place)):
                if path.suffix == ".py":
                    reached = imported_files(path) - sources
                    sources |= reached
                    waiting += reached
                elif path.name.endswith(tuple(EXTENSION_SUFFIXES)):
                    others.append(str(file_digest(path)))
    return sorted([*others, *(parsed(path).digest for path in sources)])


def _top_level_imports(path: Path) -> set[str]:
    if path.is_relative_to(Path(__file__).resolve().parents[1]):
        return set()  # what apbema itself imports is no part of the user's method
    names = set()
    for node in parsed(path).imports:
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif node.module and not node.level:
            names.add(node.module)
    return {name.partition(".")[0] for name in names}


def _places(name: str) -> list[Path]:
    """The folders of a package, or the file of a module. Finding them runs none of their code."""
    try:
        spec = find_spec(name)
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    places = spec.submodule_search_locations or filter(None, [spec.origin])
    return [Path(place).resolve() for place in places]


def _installed(name: str, places: list[Path]) -> str:
    """The versions, and the installer's own checksums, which also show a reinstall."""
    about = []
    for owner in map(distribution, sorted(_distributions().get(name, []))):
        record = (owner.read_text("RECORD") or "").splitlines()
        checksums = [line for line in record if line.startswith(name) and ",sha256=" in line]
        about.append([owner.version, [line for line in checksums if ".dist-info/" not in line]])
    return digest(about or [_content(place) for place in places])


@cache
def _distributions() -> dict[str, list[str]]:
    return dict(packages_distributions())


@cache
def _content(path: Path) -> str:
    if not path.exists():
        raise InputError(f"the experiment depends on {path}, which does not exist")
    return digest([[str(file.relative_to(path)), file_digest(file)] for file in _files_in(path)])


def _files_in(path: Path) -> Iterator[Path]:
    """Without hidden folders and bytecode, which change by themselves."""
    if path.is_dir():
        for inner in sorted(path.iterdir()):
            if not inner.name.startswith(".") and inner.name != "__pycache__":
                yield from _files_in(inner)
    elif path.is_file():
        yield path

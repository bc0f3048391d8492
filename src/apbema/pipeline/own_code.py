"""What a user's benchmark or method depends on: its file, and all that the file imports."""

import ast
import sys
from collections.abc import Iterable
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.metadata import packages_distributions, version
from importlib.util import find_spec
from pathlib import Path

from apbema.errors import InputError
from apbema.experiments.calls import Call
from apbema.experiments.experiment import Experiment
from apbema.loaded_code import is_installed
from apbema.pipeline.origin import OwnFiles
from apbema.pipeline.staleness import (
    NUMERICAL_LIBRARIES,
    content_digest,
    files_in,
    imported_files,
    parsed,
)
from apbema.sweeps.jobs import Sweep

# Every code digest has the numerical libraries, and `imported_files` follows apbema.
_WATCHED_ELSEWHERE = {"apbema", *NUMERICAL_LIBRARIES, *sys.stdlib_module_names}


def own_files(code: Iterable[Path | None], data: Iterable[str]) -> OwnFiles:
    files = (file.resolve() for file in code if file)
    return OwnFiles(*_code_behind(*files), {path: _content(path) for path in data})


def files_of_benchmark(sweep: Sweep) -> OwnFiles:
    if sources := sweep.ensemble.sources:
        keys = "path", "labels", "confidence"
        return own_files([], [each[k] for each in sources.values() for k in keys if k in each])
    if isinstance(sweep, Experiment) and (file := Call.of(sweep.ensemble.benchmark).file):
        return own_files([file], sweep.depends)
    return own_files([], [])


def files_of_methods(sweep: Sweep) -> OwnFiles:
    if not isinstance(sweep, Experiment):
        return own_files([], [])
    return own_files([Call.of(each.call).file for each in sweep.first_methods], sweep.depends)


@cache
def _code_behind(*files: Path) -> tuple[dict[Path, str], dict[str, str]]:
    """The digest of each file of code that these reach, and each installed package's version."""
    sources, packages = imported_files(*files), dict[str, str]()
    waiting, seen = list(sources), set(_WATCHED_ELSEWHERE)
    while waiting:
        for name in _top_level_imports(waiting.pop()) - seen:
            seen.add(name)
            places = _places(name)
            if any(is_installed(str(place)) for place in places) and name in _distributions():
                packages |= {owner: version(owner) for owner in _distributions()[name]}
                continue
            # An editable install, or a folder on PYTHONPATH: its version says nothing.
            for path in (path for place in places for path in files_in(place)):
                if path.name.endswith((".py", *EXTENSION_SUFFIXES)):
                    reached = imported_files(path) - sources
                    sources |= reached
                    waiting += reached
    return {path.resolve(): parsed(path).digest for path in sources}, packages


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


@cache
def _distributions() -> dict[str, list[str]]:
    return dict(packages_distributions())


@cache
def _content(path: str) -> str:
    if not Path(path).expanduser().exists():
        raise InputError(f"the experiment depends on {path}, which does not exist")
    return content_digest(path)

"""From a name in the config to the function of a benchmark or a method."""

import ast
import inspect
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache, partial
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from apbema.errors import InputError
from apbema.experiments.calls import Call


def look_up(text: str, built_in: Mapping[str, Callable[..., Any]]) -> "partial[Any]":
    """The function, with its options filled in. A user's file is run to find it."""
    file, name, options = Call.of(text)
    if file is None:
        if name not in built_in:
            raise InputError(f"{name!r} is unknown; use {', '.join(built_in)} or FILE.py:FUNCTION")
        return partial(built_in[name], **options)
    function = getattr(_module(file.resolve()), name, None)
    if not callable(function):
        raise InputError(f"{file} has no function {name}")
    return partial(function, **options)


def parameters_of(text: str, built_in: Mapping[str, Callable[..., Any]]) -> tuple[list[str], bool]:
    """A function's parameters after its first, and whether it may take others too.

    A user's file is read, and not run.
    """
    file, name, _ = Call.of(text)
    if file is None:
        return list(inspect.signature(look_up(text, built_in).func).parameters)[1:], False
    with suppress(OSError, SyntaxError, ValueError):  # which its job will report
        for node in reversed(ast.parse(file.read_bytes()).body):
            if isinstance(node, ast.FunctionDef) and node.name == name:
                listed = [*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs]
                return [each.arg for each in listed[1:]], bool(
                    node.args.kwarg or node.decorator_list
                )
    return [], True


def cause_of(error: BaseException) -> str:
    """In one line. Our own errors need no class name."""
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return " ".join(text.split())


@cache
def _module(file: Path) -> Any:
    if not file.is_file():
        raise InputError(f"there is no file {file}")
    sys.path.append(str(file.parent))  # so that it can import its neighbours
    sys.dont_write_bytecode = True  # bytecode goes by date and size, and so could be stale
    spec: Any = spec_from_file_location(_module_name(file), file)
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _module_name(file: Path) -> str:
    """Its own, if that is free, since the workers of joblib or multiprocessing import by it."""
    with suppress(ImportError, ValueError):
        found = find_spec(file.stem)
        if found and found.origin == str(file):
            return file.stem
    return f"users_{file.stem}"

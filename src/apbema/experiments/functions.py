"""From a name in the config to a benchmark or a method, and from its answer to labels."""

import re
import sys
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set
from contextlib import contextmanager
from functools import cache, partial
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.files import parse_yaml


class Name(NamedTuple):
    """As in louvain, apbema(w=0, n_starts=10) or mine.py:spectral."""

    file: Path | None
    function: str
    options: dict[str, Any]

    @classmethod
    def of(cls, text: str) -> "Name":
        form = re.fullmatch(r"(?:(.+\.py):)?([\w-]+) *(?:\(( *\w+ *=.*)?\))?", text.strip())
        if not form:
            raise InputError(
                f"{text!r} is not of the form name, name(option=value) or file.py:function; "
                "put quotes around one that holds a comma"
            )
        options = parse_yaml("{" + (form[3] or "").replace("=", ": ") + "}")
        return cls(Path(form[1]).expanduser() if form[1] else None, form[2], options)


def look_up(text: str, built_in: Mapping[str, Callable[..., Any]]) -> Callable[..., Any]:
    file, name, options = Name.of(text)
    if file and not callable(getattr(_module(file.resolve()), name, None)):
        raise InputError(f"{file} has no function {name}")
    if not file and name not in built_in:
        raise InputError(f"{name!r} is unknown; use {', '.join(built_in)} or FILE.py:FUNCTION")
    return partial(getattr(_module(file.resolve()), name) if file else built_in[name], **options)


@cache
def _module(file: Path) -> Any:
    if not file.is_file():
        raise InputError(f"there is no file {file}")
    # It may import its neighbours. Bytecode goes by date and size, and so could be stale.
    sys.path.append(str(file.parent))
    sys.dont_write_bytecode = True
    spec: Any = spec_from_file_location(f"users_{file.stem}", file)
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@contextmanager
def blaming(name: str, axis: str, point: Any, index: int) -> Iterator[None]:
    """Say which function failed, and on which network."""
    try:
        yield
    except (Exception, SystemExit) as error:
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        where = f"{axis} = {point}, realization {index}"
        raise InputError(f"{name} failed at {where}: {cause}") from error


def as_labels(answer: Any, nodes: Sequence[Hashable]) -> np.ndarray:
    """Numbers from 0, given a label for each node (in order, or by name) or sets of nodes.

    >>> as_labels([{"b"}, {"a", "c"}], "abc").tolist(), as_labels("yxy", "abc").tolist()
    ([1, 0, 1], [1, 0, 1])
    """
    answer = getattr(answer, "labels", answer)  # a FitResult
    if isinstance(answer, Mapping):
        answer = [answer[node] for node in nodes if node in answer]
    try:
        labels = list(answer)
    except TypeError:
        raise InputError(f"it returned {answer!r:.40}, not labels or sets of nodes") from None
    if labels and all(isinstance(each, Set | list) for each in labels):
        group_of = {node: k for k, members in enumerate(labels) for node in members}
        if group_of.keys() != set(nodes) or sum(map(len, labels)) != len(nodes):
            raise InputError(f"its sets do not hold each of the {len(nodes)} nodes once")
        labels = [group_of[node] for node in nodes]
    if np.shape(labels) != (len(nodes),):
        count = " × ".join(map(str, np.shape(labels)))
        raise InputError(f"it returned {count} labels for {len(nodes)} nodes")
    if any(label is None or label != label for label in labels):
        raise InputError("some of its labels are None or NaN")
    return np.unique(labels, return_inverse=True)[1]

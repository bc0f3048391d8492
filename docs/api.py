"""The text of docs/api.md, from the docstrings."""

import inspect
import re
from collections.abc import Iterator
from pkgutil import resolve_name
from typing import Any

NAMES = [
    *(f"apbema.{name}" for name in ("fit", "FitResult", "read_network", "Network", "Confidence")),
    *(f"apbema.{name}" for name in ("compare", "Comparison", "draw", "draw_roles")),
    *(f"apbema.{name}" for name in ("scan_heterogeneity", "Scan")),
    "apbema.search.scan.Branch",
    "apbema.search.scan.Crossing",
    "apbema.search.scan.Change",
    "apbema.search.result.Maximum",
    "apbema.paper.ensembles.load_realization",
    "apbema.paper.sweeps.repeat_fit",
    "apbema.load_labels",
    "apbema.figure_style",
    *(f"apbema.{name}" for name in ("InputError", "ReadWarning", "SearchWarning")),
]
_MEMBERS = {
    "apbema.Comparison": ["confusion"],
    "apbema.FitResult": ["n_runs", "communities", "to_frame"],
    "apbema.Scan": ["best", "changes", "ami"],
    "apbema.Network": ["from_links", "n_links", "degrees", "links", "weighted_adjacency"],
}


def api() -> str:
    return "\n\n".join(part for name in NAMES for part in _entry(name))


def _entry(name: str, level: str = "##") -> Iterator[str]:
    thing = resolve_name(name)
    yield f"{level} {name.removeprefix('apbema.') if level == '###' else name}"
    if callable(thing) and not (inspect.isclass(thing) and issubclass(thing, Exception)):
        yield f"`{name.rpartition('.')[2]}{_signature(thing)}`"
    yield from map(_markdown, (inspect.getdoc(thing) or "").split("\n\n"))
    for member in _MEMBERS.get(name, []):
        yield from _entry(f"{name}.{member}", "###")


def _signature(thing: Any) -> str:
    given = inspect.signature(thing).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in given if each.name != "self"]
    return str(inspect.Signature(bare)).replace("<factory>", "{}")


def _markdown(paragraph: str) -> str:
    if paragraph.startswith(">>>"):
        return f"```pycon\n{paragraph}\n```"
    items = re.sub(r"(?m)^    (\w+):", r"- `\1`:", paragraph)
    return re.sub(r"^(\w+):\n", r"\1:\n\n", re.sub(r"(?m)^ {8}", "  ", items))

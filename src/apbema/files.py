"""Reading the project's own files, and writing them whole or not at all."""

import csv
import glob
import hashlib
import json
import os
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from apbema.errors import InputError

PathLike = str | os.PathLike[str]
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$")
_FORMULA = re.compile(r"[=@\t\r]|[+-](?![\d.]*$)")


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path that takes the place of `path` once it is fully written."""
    path = Path(path)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        partial.replace(path)
    except OSError as error:
        raise OSError(f"could not write {path}: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            partial.unlink()


def remove_partial_files(paths: Iterable[PathLike]) -> None:
    """Those that a killed process left while it was `replacing` these paths."""
    for path in map(Path, paths):
        for partial in path.parent.glob(f".{glob.escape(path.name)}.[0-9]*.partial"):
            with suppress(OSError):
                partial.unlink()


def remove_files(paths: Sequence[PathLike]) -> None:
    """Files of ours that no rule clears away. Never a pattern, which could match a user's."""
    remove_partial_files(paths)
    for path in paths:
        Path(path).unlink(missing_ok=True)


def draw_to_files_only() -> None:
    """For a process of our own, before it imports Matplotlib.

    A notebook hands its backend to the commands that it starts, whose environment may lack it.
    """
    os.environ["MPLBACKEND"] = "agg"


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8")


def write_json(path: PathLike, content: Any) -> None:
    write_text(path, json.dumps(content, indent=2, ensure_ascii=False) + "\n")


def write_rows(path: PathLike, header: Iterable[str], rows: Iterable[Iterable[Any]]) -> None:
    """Write CSV. Floats keep 10 significant digits, which hides the last bits' noise."""
    with replacing(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        for row in rows:
            writer.writerow([f"{cell:.10g}" if isinstance(cell, float) else cell for cell in row])


def write_records(path: PathLike, records: Sequence[Mapping[str, Any]]) -> None:
    """Write CSV from one or more mappings with the same keys."""
    write_rows(path, records[0], (record.values() for record in records))


def spreadsheet_text(name: Hashable) -> str:
    """The name, behind an apostrophe if a spreadsheet would run it as a formula.

    >>> [spreadsheet_text(name) for name in ("=1+1", "-7", "@ada", "ada")]
    ["'=1+1", '-7', "'@ada", 'ada']
    """
    return f"'{name}" if _FORMULA.match(str(name)) else str(name)


def from_spreadsheet_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def read_yaml(path: PathLike) -> Any:
    """One of the pipeline's own files."""
    import yaml  # here, since most jobs read none

    return yaml.load(Path(path).read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def parse_yaml(text: str, names: Sequence[str] = ()) -> Any:
    """What a user typed. Unlike PyYAML, this reads 030 and 1e-5 as they look, and no key twice.

    Names stay text, even 1.10 and `no`. `names` has their places, such as scenarios.* for all keys
    of that section.
    """
    import yaml

    def keep_as_text(node: Any, place: list[str]) -> None:
        if isinstance(node, yaml.SequenceNode):
            for item in node.value:
                keep_as_text(item, place)
        elif isinstance(node, yaml.ScalarNode) and not place and node.value not in ("", "<<"):
            node.tag = "tag:yaml.org,2002:str"
        elif isinstance(node, yaml.MappingNode) and place:
            for key, value in node.value:
                if place == ["*"]:
                    keep_as_text(key, [])
                elif place[0] in ("*", key.value):
                    keep_as_text(value, place[1:])

    class Loader(yaml.SafeLoader):
        def construct_document(self, node: Any) -> Any:
            for place in names:
                keep_as_text(node, place.split("."))
            return super().construct_document(node)

        def construct_mapping(self, node: Any, deep: bool = False) -> Any:
            seen = set()
            for key, _ in node.value:
                if isinstance(key.value, str) and key.value in seen:
                    raise InputError(f"line {key.start_mark.line + 1}: {key.value} is set twice")
                seen.add(str(key.value))
            return super().construct_mapping(node, deep)

    Loader.add_implicit_resolver("tag:yaml.org,2002:int", _NUMBER, list("+-.0123456789"))
    Loader.add_constructor("tag:yaml.org,2002:int", lambda _, node: as_number(node.value))
    try:
        return yaml.load(text, Loader)
    except yaml.YAMLError as error:
        hint = "\nPut quotes around text that holds braces." if "got '{'" in str(error) else ""
        raise InputError(f"it is not valid YAML: {error}{hint}") from None


def as_number(text: str) -> Any:
    """The number that the text spells, or else the text."""
    digits = text.strip().replace("_", "")
    if not _NUMBER.match(digits):
        return text
    return int(digits) if digits.lstrip("+-").isdecimal() else float(digits)


def file_digest(path: PathLike) -> str | None:
    """SHA-256, or None if there is no such file to read."""
    with suppress(OSError):
        if Path(path).is_file():
            with Path(path).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def read_records(path: PathLike) -> list[dict[str, str]]:
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_as_typed(path: PathLike) -> list[dict[str, str]]:
    """Like `read_records`, but without the apostrophes that `spreadsheet_text` has added."""
    rows = read_records(path)
    return [{column: from_spreadsheet_text(cell) for column, cell in row.items()} for row in rows]

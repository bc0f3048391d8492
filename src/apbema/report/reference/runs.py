"""The settings of the two runs that are compared, and whether their tables are sound."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from apbema.configs import Config, lookup
from apbema.files import PathLike, read_records
from apbema.records import Record
from apbema.replication.result import Kept, Row


class Configs(NamedTuple):
    ours: Config
    """The settings that one result reads."""
    theirs: Config

    @property
    def share_seed(self) -> bool:
        return bool(self.ours["seed"] == self.theirs["seed"])

    def at(self, dotted_key: str) -> tuple[Any, Any]:
        return lookup(self.ours, dotted_key), lookup(self.theirs, dotted_key)

    def least(self, keys: Sequence[str]) -> list[int]:
        """Of the values at these keys: ours, and theirs."""
        return [min(values) for values in zip(*map(self.at, keys), strict=True)]

    def shared(self, keys: Sequence[str]) -> list[set[float]]:
        """The points on all the grids at these keys: ours, and theirs."""
        by_run = zip(*map(self.at, keys), strict=True)
        return [set.intersection(*map(set, grids)) for grids in by_run]

    def differences(self, kept: Kept) -> Iterator[str]:
        """Those that rule out a comparison. Another seed, sample or grid does not."""
        for key, (theirs, ours) in Record(self.theirs).differences(Record(self.ours)).items():
            if key not in ("seed", *kept.sample_size, *kept.grid):
                yield f"{key} is {ours}, where the reference run has {theirs}"


def place(row: Row, keys: Sequence[str]) -> str:
    return ", ".join(f"{key} = {row[key]}" for key in keys)


def damage(ours: PathLike, theirs: PathLike, keys: Sequence[str], may_be_empty: bool) -> str | None:
    """What keeps the two tables from being compared row by row, under any settings."""
    columns = {}
    for run, path in ("this run", ours), ("the reference run", theirs):
        header = Path(path).read_text("utf-8", "replace").partition("\n")[0]
        columns[run] = header.split(",")
        if absent := [key for key in keys if key not in columns[run]]:
            return f"the table of {run} has no column {absent[0]}"
        if len(set(columns[run])) < len(columns[run]):
            return f"the table of {run} has a column twice"
        if cause := _damaged_rows(path, keys, may_be_empty):
            return f"the table of {run} {cause}"
    for run, own in columns.items():
        for column in own:
            if not all(column in each for each in columns.values()):
                return f"only {run} has the column {column}"
    return None


def _damaged_rows(path: PathLike, keys: Sequence[str], may_be_empty: bool) -> str | None:
    try:
        rows = read_records(path)
    except UnicodeDecodeError:
        return "is not UTF-8"
    if not rows and not may_be_empty:
        return "has no rows"
    if any(None in row or None in row.values() for row in rows):
        return "has a row with too many or too few cells"
    for where, count in Counter(place(row, keys) for row in rows).items():
        if count > 1:
            return f"has {count} rows at {where}"
    return None

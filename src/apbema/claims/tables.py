"""The result tables, as the measures read them."""

from collections.abc import Mapping

import pandas as pd

from apbema.files import PathLike

NEEDS_SUPPLEMENT = "It needs the target `supplement`."


class NotRun(Exception):
    """The tables cannot answer. The message says why."""


class Tables:
    """Tables by name. Only those that were handed in are read, so none can be stale."""

    def __init__(self, paths: Mapping[str, PathLike]) -> None:
        self._paths, self._read = paths, dict[str, pd.DataFrame]()

    def ending_in(self, name: str) -> list[pd.DataFrame]:
        """That table, and those of the same name under any variations."""
        return [self(key) for key in self._paths if key.rpartition("/")[2] == name]

    def __call__(self, name: str, rows: str | None = None) -> pd.DataFrame:
        if name not in self._paths:
            raise NotRun(NEEDS_SUPPLEMENT)
        if name not in self._read:
            text = dict.fromkeys(("node", "source", "target"), str)
            self._read[name] = pd.read_csv(self._paths[name], dtype=text)
        table = self._read[name]
        if rows and (table := table.query(rows)).empty:
            raise NotRun(f"It does not apply: {name} has no row with {rows}.")
        return table

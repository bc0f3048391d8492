"""The result tables, as the measures read them."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from apbema.errors import InputError
from apbema.files import PathLike

NEEDS_SUPPLEMENT = "It needs the target `supplement`."


class NotRun(Exception):
    """The tables cannot answer. The message says why."""


class TooFew(NotRun):
    """The sample is too small to give a value."""

    def __init__(self, of_what: str) -> None:
        super().__init__(f"There are too few {of_what}.")


class Tables:
    """Tables by name. Only those that were handed in are read, so none can be stale.

    The `known` tables include those that this run has not built, and `if_absent` says why not.
    """

    def __init__(
        self,
        paths: Mapping[str, PathLike],
        known: Collection[str] = (),
        if_absent: str = NEEDS_SUPPLEMENT,
    ) -> None:
        self._paths, self._known, self._if_absent = paths, known, if_absent
        self._read: dict[str, pd.DataFrame] = {}
        self.used: dict[str, pd.DataFrame] = {}
        """By path, those that were asked for since it was last cleared."""

    def __call__(self, name: str, rows: str | None = None) -> pd.DataFrame:
        if name not in self._paths:
            if name not in self._known:
                raise InputError(f"there is no table {name}")
            raise NotRun(self._if_absent)
        if name not in self._read:
            text = dict.fromkeys(("node", "source", "target"), str)
            self._read[name] = pd.read_csv(self._paths[name], dtype=text)
        table = self.used[str(self._paths[name])] = self._read[name]
        if rows and (table := table.query(rows)).empty:
            raise NotRun(f"It does not apply: {name} has no row with {rows}.")
        return table

    def resampled(self, rng: np.random.Generator) -> "Tables":
        """Those that were used last, with each mean drawn anew within its standard error."""
        other = Tables(self._paths, self._known, self._if_absent)
        for name, table in self._read.items():
            if str(self._paths[name]) in self.used:
                means = [column for column in table if f"{column}_se" in table]
                drawn = {k: rng.normal(table[k], table[f"{k}_se"].fillna(0)) for k in means}
                other._read[name] = table.assign(**drawn)
        return other

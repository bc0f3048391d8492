"""Joining a sweep's shards into one table, and averaging each point, in constant memory."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle

from apbema.errors import InputError
from apbema.experiments.records import Config, Sweep
from apbema.experiments.shards import cells, failure_in_words, key_columns, read_shards
from apbema.files import PathLike, write_records, write_rows

_AVERAGED = (
    *("error_rate", "first_group_error_rate", "misplaced_nodes"),
    *("nmi", "groups_found", "ami", "ari", "seconds"),
)
# A column of the table of means, and the column and value of the fits that it counts.
_COUNTED = {"unconverged": ("converged", "False"), "failed": ("failed", "True")}


def aggregate(
    shards: Sequence[PathLike],
    sweep: Sweep,
    joined: PathLike,
    means: PathLike,
    failures: str = "stop",
) -> str | None:
    """Returns a warning, if `failures` is "record" and some fits failed."""
    columns = [column for column in sweep.outcomes if column != "labels"]
    totals = [(cell, _Totals(columns)) for cell in cells(sweep)]
    failed: list[str] = []

    def rows() -> Iterator[list[str]]:
        # Every realization has the same rows in the same order, one for each entry of `totals`.
        for (key, outcome), (_, total) in zip(read_shards(shards, sweep), cycle(totals)):
            if outcome.get("failed") == "True":
                failed.append(failure_in_words(sweep, key, outcome))
                if failures == "stop":
                    raise InputError(failed[0])
            total.add(outcome)
            yield key + [outcome[column] for column in columns]

    write_rows(joined, key_columns(sweep) + columns, rows())
    first_group = "clique" if sweep.ensemble.benchmark == "clique" else "first_block"
    write_records(means, [cell | total.means(first_group) for cell, total in totals])
    if not failed:
        return None
    fits = sweep.realizations * len(totals)
    return f"{len(failed)} of {fits} fits failed; see {joined}. The first: {failed[0]}"


class _Totals:
    """Of one point and one variant."""

    def __init__(self, columns: list[str]) -> None:
        self.realizations = 0
        self.sums = {column: 0.0 for column in columns if column in _AVERAGED}
        self.squares = dict(self.sums)
        self.counts = {name: 0 for name, (column, _) in _COUNTED.items() if column in columns}

    def add(self, outcome: Config) -> None:
        self.realizations += 1
        for name in self.counts:
            column, value = _COUNTED[name]
            if outcome[column] == value:
                self.counts[name] += 1
        if outcome.get("failed") == "True":
            return
        for column in self.sums:
            number = float(outcome[column])
            self.sums[column] += number
            self.squares[column] += number * number

    def means(self, first_group: str) -> Config:
        """A cell stays empty without the fits for it: one for a mean, two for a standard error."""
        n = self.realizations - self.counts.get("failed", 0)
        row: Config = {"realizations": self.realizations}
        for column, total in self.sums.items():
            name = column.replace("first_group", first_group)
            row[name] = total / n if n else ""
            row[f"{name}_se"] = ""
            if n > 1:
                spread = max(self.squares[column] - total**2 / n, 0.0)
                row[f"{name}_se"] = math.sqrt(spread / (n - 1) / n)
        return row | self.counts

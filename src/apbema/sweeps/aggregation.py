"""Joining a sweep's shards into one table, and averaging each point."""

import math
from array import array
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, zip_longest
from typing import Any

import numpy as np

from apbema.configs import Config
from apbema.errors import InputError
from apbema.files import (
    PathLike,
    as_number,
    read_records,
    spreadsheet_text,
    write_records,
    write_rows,
)
from apbema.sweeps.jobs import Sweep
from apbema.sweeps.measures import QUARTILES
from apbema.sweeps.shards import cells, failure_in_words, key_columns, keys, read_shards


def is_search_failure(fit: Config) -> bool:
    """Whether it misplaced a node, although the planted partition scores higher."""
    is_beaten = float(fit["planted_objective"]) > float(fit["objective"])
    return is_beaten and float(fit["misplaced_nodes"]) > 0


# A column of the table of means, the column of the fits that it needs, and which fits it counts.
_COUNTED: dict[str, tuple[str, Callable[[Config], bool]]] = {
    "unconverged": ("converged", lambda fit: fit["converged"] == "False"),
    "search_failures": ("planted_objective", is_search_failure),
    "failed": ("failed", lambda fit: fit["failed"] == "True"),
}


def aggregate(
    shards: Sequence[PathLike],
    sweep: Sweep,
    joined: PathLike,
    means: PathLike,
    failures: str = "stop",
    baseline: str | None = None,
) -> str | None:
    """Returns a warning, if `failures` is "record" and some fits failed.

    `baseline` names the method of an experiment from which paired differences are taken.
    """
    columns = [column for column in sweep.outcomes if column != "labels"]
    averages, failed = _Averages(sweep, baseline), []

    def rows() -> Iterator[list[str]]:
        for key, outcome in read_shards(shards, sweep):
            if outcome.get("failed") == "True":
                failed.append(failure_in_words(sweep, key, outcome))
                if failures == "stop":
                    raise InputError(failed[0])
            averages.add(outcome)
            yield [*map(_as_cell, key)] + [outcome[column] for column in columns]

    write_rows(joined, key_columns(sweep) + columns, rows())
    write_records(means, averages.rows())
    if not failed:
        return None
    fits = sweep.realizations * len(cells(sweep))
    return f"{len(failed)} of {fits} fits failed; see {joined}. The first: {failed[0]}"


def _as_cell(key: Any) -> Any:
    """A user's name for a curve or a point must not run as a formula."""
    return spreadsheet_text(key) if isinstance(as_number(str(key)), str) else key


def average_again(joined: PathLike, sweep: Sweep, means: PathLike) -> None:
    """Write the means of a table of fits, which must have just the sweep's rows."""
    averages, columns = _Averages(sweep, None), key_columns(sweep)
    pairs = zip_longest(read_records(joined), keys(sweep, range(sweep.realizations)))
    for number, (fit, key) in enumerate(pairs, 2):
        try:
            if not fit or [fit[column] for column in columns] != key:
                raise ValueError
            averages.add(fit)
        except (KeyError, TypeError, ValueError):
            raise InputError(f"{joined} has a wrong or a missing row at line {number}") from None
    write_records(means, averages.rows())


class _Averages:
    """It takes the fits in the table's order, in which every realization has the same rows."""

    def __init__(self, sweep: Sweep, baseline: str | None) -> None:
        self._totals = [(cell, _Totals(sweep)) for cell in cells(sweep)]
        self._in_turn = cycle(self._totals)
        self._first_group = sweep.first_group
        self._baseline, self._n_methods = baseline, len(sweep.variant_keys)
        self._of_network: dict[str, tuple[Config, _Totals]] = {}

    def add(self, fit: Config) -> None:
        cell, total = next(self._in_turn)
        total.add(fit)
        if not self._baseline:
            return
        self._of_network[cell["method"]] = fit, total
        if len(self._of_network) == self._n_methods:
            theirs, _ = self._of_network.pop(self._baseline)
            for ours, own_total in self._of_network.values():
                own_total.add_pair(ours, theirs)
            self._of_network.clear()

    def rows(self) -> list[Config]:
        return [
            {name: _as_cell(value) for name, value in cell.items()}
            | total.means(self._first_group)
            | (total.differences() if self._baseline else {})
            for cell, total in self._totals
        ]


class _Mean:
    def __init__(self) -> None:
        self.n, self._sum, self._squares = 0, 0.0, 0.0
        self._first, self._varies = 0.0, False

    def add(self, number: float) -> None:
        if not self.n:
            self._first = number
        self._varies = self._varies or number != self._first
        self.n += 1
        self._sum += number
        self._squares += number * number

    def cells(self, name: str) -> Config:
        """A cell stays empty without the values for it: one for a mean, two for its error."""
        n, se = self.n, None
        if n > 1:
            # For equal values the formula would leave its rounding error.
            spread = max(self._squares - self._sum**2 / n, 0.0) if self._varies else 0.0
            se = math.sqrt(spread / (n - 1) / n)
        return {name: self._sum / n if n else "", f"{name}_se": "" if se is None else se}


class _Totals:
    """Of one point and one variant."""

    def __init__(self, sweep: Sweep) -> None:
        columns = sweep.outcomes
        self.realizations = self.pairs = 0
        self.errors = array("d")
        self.values = {column: _Mean() for column in sweep.measures}
        self.gaps = {column: _Mean() for column in self.values}
        self.counts = {name: 0 for name, (column, _) in _COUNTED.items() if column in columns}

    def add(self, fit: Config) -> None:
        self.realizations += 1
        for name in self.counts:
            _, is_counted = _COUNTED[name]
            if is_counted(fit):
                self.counts[name] += 1
        if fit.get("failed") != "True":
            self.errors.append(float(fit["error_rate"]))
            for column, mean in self.values.items():
                mean.add(float(fit[column]))

    def add_pair(self, fit: Config, baseline: Config) -> None:
        """Two fits of one network."""
        if "True" not in (fit["failed"], baseline["failed"]):
            self.pairs += 1
            for column, mean in self.gaps.items():
                # The rows have ten digits, and rounding keeps equal gaps equal.
                mean.add(round(float(fit[column]) - float(baseline[column]), 12))

    def means(self, first_group: str) -> Config:
        row: Config = {"realizations": self.realizations}
        for column, mean in self.values.items():
            row |= mean.cells(column.replace("first_group", first_group))
        for name, share in QUARTILES.items():
            row[name] = float(np.quantile(self.errors, share)) if self.errors else ""
        return row | self.counts

    def differences(self) -> Config:
        row: Config = {"paired_realizations": self.pairs or ""}
        for column, mean in self.gaps.items():
            row |= mean.cells(f"{column}_difference")
        return row

"""Shards, the tables that sweep jobs write: their rows, checks and means."""

import csv
import math
from collections.abc import Iterator, Sequence
from itertools import cycle, zip_longest
from pathlib import Path
from typing import Any

from apbema.errors import InputError
from apbema.experiments.records import Config, Ensemble, Fits, Sweep, span_indices
from apbema.files import PathLike, write_records, write_rows

_MEASURES = ("error_rate", "first_group_error_rate", "misplaced_nodes", "nmi", "groups_found")
_OF_THE_WINNER = ("objective", "log_likelihood", "iterations", "converged")
_OF_MISPLACED = ("excess_degree", "excess_clique_links")


def header(ensemble: Ensemble, fits: Fits) -> list[str]:
    return ["seed", "realization", *cells(ensemble, fits)[0], *_outcomes(fits)]


def cells(ensemble: Ensemble, fits: Fits) -> list[Config]:
    """What tells one realization's rows apart, in their order."""
    starts = [{"starts": each.starts} for each in fits.protocols] or [{}] * len(fits.variants)
    labels = [variant | more for variant, more in zip(fits.variants, starts, strict=True)]
    return [{ensemble.axis: point, **label} for point in ensemble.points for label in labels]


def keys(ensemble: Ensemble, fits: Fits, indices: Sequence[int]) -> Iterator[list[str]]:
    """The first cells of each row. Realizations come first, so that shards just join."""
    texts = [list(map(str, cell.values())) for cell in cells(ensemble, fits)]
    return ([str(ensemble.seed), str(index), *text] for index in indices for text in texts)


def _outcomes(fits: Fits) -> tuple[str, ...]:
    if not fits.protocol:
        return "error_rate", "nmi", "groups_found"
    return _MEASURES + _OF_THE_WINNER + _OF_MISPLACED * fits.protocol.describe_misplaced


def aggregate(shards: Sequence[PathLike], sweep: Sweep, joined: PathLike, means: PathLike) -> None:
    """Join the shards and write the mean of each point, in constant memory.

    They come span by span, and within a span in the order of `Sweep.fits_by_job`.
    """
    ensemble, jobs = sweep.ensemble, list(sweep.fits_by_job().values())
    spans = [shards[k : k + len(jobs)] for k in range(0, len(shards), len(jobs))]
    covered = [index for span in spans for index in span_indices(Path(span[0]).stem)]
    if covered != list(range(sweep.realizations)):
        raise InputError(f"the shards of {joined} do not cover {sweep.realizations} realizations")
    columns = header(ensemble, sweep.fits)
    totals = [(cell, _Totals(columns)) for cell in cells(ensemble, sweep.fits)]

    def rows() -> Iterator[list[str]]:
        for span in spans:
            files = [_checked(Path(s), ensemble, fits) for s, fits in zip(span, jobs, strict=True)]
            interleaved = (row for of_each in zip(*files, strict=True) for row in of_each)
            for row, (_, total) in zip(interleaved, cycle(totals)):
                total.add(row)
                yield row

    write_rows(joined, columns, rows())
    first_group = "clique" if ensemble.benchmark == "clique" else "first_block"
    write_records(means, [cell | total.means(first_group) for cell, total in totals])


def _checked(shard: Path, ensemble: Ensemble, fits: Fits) -> Iterator[list[str]]:
    def refuse(cause: str) -> InputError:
        return InputError(f"the shard {shard} {cause}; delete it and run again")

    if not shard.exists():
        raise InputError(f"the shard {shard} is missing; run again to rebuild it")
    with shard.open(encoding="utf-8", errors="replace") as file:
        rows, outcomes = csv.reader(line for line in file if line[-1] == "\n"), _outcomes(fits)
        if next(rows, None) != header(ensemble, fits):
            raise refuse("has the wrong header")
        expected = keys(ensemble, fits, span_indices(shard.stem))
        for number, (row, key) in enumerate(zip_longest(rows, expected), 2):
            if row is None:
                raise refuse(f"is cut off at line {number}")
            if row[: -len(outcomes)] != key:
                raise refuse(f"has a damaged row, or one from another run, at line {number}")
            if not all(map(_is_sound, outcomes, row[len(key) :])):
                raise refuse(f"has a damaged value at line {number}")
            yield row


def _is_sound(column: str, cell: str) -> bool:
    try:
        return cell in ("True", "False") if column == "converged" else math.isfinite(float(cell))
    except ValueError:
        return False


class _Totals:
    def __init__(self, columns: list[str]) -> None:
        self.columns, self.count, self.unconverged = columns, 0, 0
        self.sums = {k: [0.0, 0.0] for k, name in enumerate(columns) if name in _MEASURES}

    def add(self, row: list[str]) -> None:
        self.count += 1
        self.unconverged += "False" in row
        for k, sums in self.sums.items():
            sums[0] += (value := float(row[k]))
            sums[1] += value * value

    def means(self, first_group: str) -> dict[str, Any]:
        """One realization has no standard error, so that cell stays empty."""
        n = self.count
        row: dict[str, Any] = {"realizations": n}
        for k, (total, squares) in self.sums.items():
            name = self.columns[k].replace("first_group", first_group)
            spread = max(squares - total**2 / n, 0.0)
            row[name] = total / n
            row[f"{name}_se"] = math.sqrt(spread / (n - 1) / n) if n > 1 else ""
        return row | {"unconverged": self.unconverged} if "converged" in self.columns else row

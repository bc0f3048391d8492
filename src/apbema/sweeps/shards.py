"""Shards, the tables that sweep jobs write: one row for each fit, and what made it."""

import csv
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any

from apbema.configs import Config
from apbema.errors import InputError
from apbema.files import PathLike, write_rows
from apbema.sweeps.jobs import Sweep, span_indices
from apbema.sweeps.stored_networks import EnsembleFile

_FLAGS, _TEXTS = ("converged", "failed"), ("failure", "labels")
csv.field_size_limit(2**31 - 1)  # for the labels of a large network


def cells(sweep: Sweep) -> list[Config]:
    """What tells one realization's rows apart, in their order."""
    ensemble = sweep.ensemble
    return [ensemble.varied(point) | key for point in ensemble.grid for key in sweep.variant_keys]


def key_columns(sweep: Sweep) -> list[str]:
    return ["seed", "realization", *cells(sweep)[0]]


def keys(sweep: Sweep, indices: Sequence[int]) -> Iterator[list[str]]:
    """The first cells of each row. Realizations come first, so that shards just join."""
    texts = [list(map(str, cell.values())) for cell in cells(sweep)]
    return ([str(sweep.ensemble.seed), str(index), *text] for index in indices for text in texts)


def rows_of(sweep: Sweep, point: Any, index: int) -> slice:
    """Where one network's fits stand in the whole table."""
    grid, fits = sweep.ensemble.grid, len(sweep.variant_keys)
    first = (index * len(grid) + grid.index(point)) * fits
    return slice(first, first + fits)


def write_shard(
    path: PathLike,
    job: Sweep,
    networks: PathLike,
    made_by: str = "",
    networks_made_by: str = "",
    failures: str = "stop",
    threads: int = 1,
) -> None:
    """Fit every network of an ensemble file.

    The two digests are of the settings and the code that this job, and that file, should have.
    """
    stored = EnsembleFile(networks)
    if stored.made_by != networks_made_by:
        _discard([networks])

    def rows() -> Iterator[list[Any]]:
        outcomes = chain.from_iterable(job.fit(stored, threads=threads))
        for key, outcome in zip(keys(job, stored.indices), outcomes, strict=True):
            if outcome.get("failed") and failures == "stop":
                raise InputError(failure_in_words(job, key, outcome))
            yield [*key, *(outcome.get(column, "") for column in job.outcomes), made_by]

    write_rows(path, _header(job), rows())


def failure_in_words(sweep: Sweep, key: list[str], outcome: Config) -> str:
    _, index, *values, method = key
    where = sweep.ensemble.place(values if len(values) > 1 else values[0], int(index))
    return f"{method} failed at {where}: {outcome['failure']}"


def check_origins(made_by: Mapping[PathLike, str]) -> None:
    """Stop if any of these shards carries another digest than the one beside it."""
    foreign = []
    for shard, expected in made_by.items():
        if Path(shard).exists():
            with Path(shard).open(encoding="utf-8", errors="replace") as file:
                header, first_row = file.readline(), file.readline()
            is_whole = header.endswith(",made_by\n") and first_row.endswith("\n")
            if is_whole and not first_row.endswith(f",{expected}\n"):
                foreign.append(shard)
    if foreign:
        _discard(foreign)


def read_shard(shard: Path, job: Sweep) -> Iterator[dict[str, str]]:
    """Each row's outcomes. A shard that is damaged is refused."""

    def refuse(cause: str) -> InputError:
        return InputError(f"the shard {shard} {cause}; delete it and run again")

    if not shard.exists():
        raise InputError(f"the shard {shard} is missing; run again to rebuild it")
    with shard.open(encoding="utf-8", errors="replace") as file:
        whole_lines = (line for line in file if line.endswith("\n"))
        rows, columns = csv.reader(whole_lines), job.outcomes
        if next(rows, None) != _header(job):
            raise refuse("has the wrong header")
        expected = keys(job, span_indices(shard.stem))
        for number, (row, key) in enumerate(zip_longest(rows, expected), 2):
            if row is None:
                raise refuse(f"is cut off at line {number}")
            if row[: -len(columns) - 1] != key:
                raise refuse(f"has a damaged row, or one from another run, at line {number}")
            outcome = dict(zip(columns, row[len(key) : -1], strict=True))
            if outcome.get("failed") != "True" and not all(map(_is_sound, outcome.items())):
                raise refuse(f"has a damaged value at line {number}")
            yield outcome


def read_shards(shards: Sequence[PathLike], sweep: Sweep) -> Iterator[tuple[list[str], Config]]:
    """The keys and the outcomes of all rows, in the order of the whole table.

    The shards come span by span, and within a span in the order of `Sweep.jobs`.
    """
    jobs = list(sweep.jobs().values())
    spans = [list(map(Path, shards[k : k + len(jobs)])) for k in range(0, len(shards), len(jobs))]
    covered = [index for span in spans for index in span_indices(span[0].stem)]
    if covered != list(range(sweep.realizations)):
        raise InputError(f"the shards do not cover {sweep.realizations} realizations")
    for span in spans:
        by_job = [read_shard(shard, job) for shard, job in zip(span, jobs, strict=True)]
        outcomes = chain.from_iterable(zip(*by_job, strict=True))
        yield from zip(keys(sweep, span_indices(span[0].stem)), outcomes, strict=True)


def _header(job: Sweep) -> list[str]:
    return [*key_columns(job), *job.outcomes, "made_by"]


def _is_sound(cell: tuple[str, Any]) -> bool:
    column, text = cell
    if column in _TEXTS:
        return True
    if column in _FLAGS:
        return text in ("True", "False")
    try:
        return math.isfinite(float(text))
    except ValueError:
        return False


def _discard(paths: Sequence[PathLike]) -> None:
    """Snakemake takes these files for current, and makes them again only if they are missing."""
    for path in paths:
        Path(path).unlink(missing_ok=True)
    more = f" and {len(paths) - 1} more" if len(paths) > 1 else ""
    raise InputError(
        f"{paths[0]}{more} came from other settings or code than this job's, as after an edit "
        "during a run. Nothing of that is kept; run again"
    )

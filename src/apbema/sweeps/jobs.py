"""What the rules ask of any sweep, and how it is divided into jobs."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

from apbema.configs import Config
from apbema.files import PathLike
from apbema.sweeps.ensemble import Ensemble, NetworkGenerator, Realization


class Resources(NamedTuple):
    """What one job asks of a cluster."""

    minutes: int
    megabytes: int


class Sweep(Protocol):
    """An ensemble, and the fits of each of its networks.

    There are two kinds: a `PaperSweep`, and a user's `Experiment`. Both are
    named tuples, since Snakemake notices a change in a param only if that is a plain value.
    """

    @property
    def ensemble(self) -> Ensemble: ...

    @property
    def generator(self) -> NetworkGenerator: ...

    @property
    def first_group(self) -> str:
        """What the table of means calls the planted group 0."""

    @property
    def realizations(self) -> int: ...

    @property
    def variant_keys(self) -> list[Config]:
        """For each fit of a network, the cells that tell its row from the others."""

    @property
    def outcomes(self) -> tuple[str, ...]:
        """The further columns of a fit's row."""

    @property
    def measures(self) -> tuple[str, ...]:
        """Those of them that are averaged."""

    @property
    def is_slow(self) -> bool:
        """Whether its jobs should be smaller."""

    @property
    def kernels(self) -> list[str]:
        """Those that should be compiled before its jobs start."""

    def jobs(self) -> dict[str, "Sweep"]:
        """What each job fits, by the subfolder of its shards.

        A job has only the settings that its fits use, so that changing another refits nothing.
        """

    def resources(self, realizations: int) -> Resources: ...

    def shared_work(self, realizations: int) -> float:
        """Roughly the operations of a job, if threads can share them, or else 0."""

    def fit(self, networks: Iterable[Realization], *, threads: int = 1) -> Iterator[list[Config]]:
        """For each network in turn, the outcomes of its fits. They do not depend on `threads`."""

    def write_labels(self, cells: Iterable[str], table: PathLike, path: PathLike) -> None:
        """From each fit's outcome `labels`, in the order of the `table` of fits."""

    def as_json(self) -> Config: ...


def job_spans(sweep: Sweep, per_job: int) -> list[str]:
    """The realizations of each job, as they appear in file names: 0-499, 500-999."""
    size = math.ceil(per_job / 10) if sweep.is_slow else per_job
    firsts = range(0, sweep.realizations, size)
    return [f"{first}-{min(first + size, sweep.realizations) - 1}" for first in firsts]


def span_indices(span: str) -> range:
    first, last = map(int, span.split("-"))
    return range(first, last + 1)

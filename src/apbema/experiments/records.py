"""Which networks a sweep runs on, and what the engine asks of a sweep."""

import json
import math
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from apbema.configs import Config
from apbema.files import PathLike


class Ensemble(NamedTuple):
    """The networks of a benchmark, as the parameter `axis` runs through `points`."""

    benchmark: str
    parameters: Config
    axis: str
    points: list[Any]
    seed: int
    panel_axis: str = ""
    """A second varied parameter, which runs through `panels`."""
    panels: Sequence[Any] = ()
    weighted: bool | None = None
    """Whether the links keep their weights. If None they do not, and that earns a warning."""
    sources: Config | None = None
    """For the benchmark `real`: how to read each network, as under `networks:` in the config."""

    @property
    def grid(self) -> list[Any]:
        """Every point. With two varied parameters, a point is a pair of their values."""
        if not self.panel_axis:
            return self.points
        return [(point, panel) for panel in self.panels for point in self.points]

    def varied(self, point: Any) -> Config:
        if not self.panel_axis:
            return {self.axis: point}
        return {self.axis: point[0], self.panel_axis: point[1]}

    def at(self, point: Any) -> Config:
        return self.parameters | self.varied(point)

    def place(self, point: Any, index: int) -> str:
        """For messages, as in "mu = 0.3, realization 7"."""
        values = (f"{name} = {value}" for name, value in self.varied(point).items())
        return ", ".join([*values, f"realization {index}"])

    def random_stream(self, point: Any, index: int, use: str) -> np.random.Generator:
        """Random numbers that depend only on the seed, the point, the index and their use.

        Panels share them, so a panel has the networks that it would have as an experiment alone.
        """
        value = self.varied(point)[self.axis]
        name = f"{self.axis} {value if isinstance(value, str) else float(value)!r} {use}"
        return np.random.default_rng([self.seed, zlib.crc32(name.encode()), index])

    def as_json(self) -> Config:
        return self.parameters | self._asdict()  # version 0.1 had the parameters at this level

    @classmethod
    def behind_table(cls, settings: PathLike) -> "Ensemble":
        """From a file such as results/realizations/fig3.json."""
        return cls.from_json(json.loads(Path(settings).read_bytes())["ensemble"])

    @classmethod
    def from_json(cls, stored: Config) -> "Ensemble":
        if "benchmark" not in stored:  # version 0.1 had two, and told them by their axes
            sizes = {key: stored[key] for key in ("n", "k_intra", "clique_size") if key in stored}
            benchmark = {"k_inter": "two-blocks", "k_bg": "clique"}[stored["axis"]]
            stored = stored | {"benchmark": benchmark, "parameters": sizes}
        # Before version 0.3, a later field's name could only be that of a parameter.
        fields = cls._fields if "panel_axis" in stored else cls._fields[:5]
        return cls(*(stored[field] for field in fields))


class Realization(NamedTuple):
    point: Any
    number: int
    adjacency: Any
    """(n, n): a boolean array in the paper's sweeps, and a SciPy sparse array in your own."""
    planted: np.ndarray
    """(n,): groups from 0, and −1 for a real network's unlabelled nodes. The clique is group 0."""


class Resources(NamedTuple):
    """What one job asks of a cluster."""

    minutes: int
    megabytes: int


class Sweep(Protocol):
    """An ensemble, and the fits of each of its networks.

    There are two kinds: `paper.sweeps.PaperSweep` and `experiments.experiment.Experiment`. Both
    are named tuples, since Snakemake notices a change in a param only if that is a plain value.
    """

    @property
    def ensemble(self) -> Ensemble: ...

    @property
    def realizations(self) -> int: ...

    @property
    def variant_keys(self) -> list[Config]:
        """For each fit of a network, the cells that tell its row from the others."""

    @property
    def outcomes(self) -> tuple[str, ...]:
        """The further columns of a fit's row."""

    @property
    def is_slow(self) -> bool:
        """Whether its jobs should be smaller."""

    @property
    def packs_networks(self) -> bool:
        """Whether they are small, dense and of one size, and so best stored as bits."""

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

    def as_json(self) -> Config: ...


def job_spans(sweep: Sweep, per_job: int) -> list[str]:
    """The realizations of each job, as they appear in file names: 0-499, 500-999."""
    size = math.ceil(per_job / 10) if sweep.is_slow else per_job
    firsts = range(0, sweep.realizations, size)
    return [f"{first}-{min(first + size, sweep.realizations) - 1}" for first in firsts]


def job_threads(work: float, whole: float, cores: int) -> int:
    """A job's share of the cores is its share of the `whole` work, so that jobs end together.

    Threads wait for each other at times, so four jobs always have room side by side.

    >>> [job_threads(20, 100, cores) for cores in (2, 8, 16, 32)]
    [1, 2, 3, 6]
    """
    return max(min(round(cores * work / whole), cores // 4), 1)


def span_indices(span: str) -> range:
    first, last = map(int, span.split("-"))
    return range(first, last + 1)

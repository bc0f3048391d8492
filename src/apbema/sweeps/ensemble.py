"""Which networks a sweep runs on."""

import json
import zlib
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from apbema.configs import Config
from apbema.files import PathLike
from apbema.sharing import public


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
    for_methods: Sequence[str] = ()
    """The varied parameters that go to the methods, and so play no part in the networks."""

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
        """The benchmark's parameters."""
        return self.parameters | self._varied_in_networks(point)

    def first_alike(self, point: Any) -> Any:
        """The first point that has the same networks."""
        if not self.for_methods:
            return point
        return next(each for each in self.grid if self.at(each) == self.at(point))

    def _varied_in_networks(self, point: Any) -> Config:
        return {k: value for k, value in self.varied(point).items() if k not in self.for_methods}

    def place(self, point: Any, index: int) -> str:
        """For messages, as in "mu = 0.3, realization 7"."""
        values = (f"{name} = {value}" for name, value in self.varied(point).items())
        return ", ".join([*values, f"realization {index}"])

    def random_stream(self, point: Any, index: int, use: str) -> np.random.Generator:
        """Random numbers that depend only on the seed, the point, the index and their use.

        Panels share them, so a panel has the networks that it would have as an experiment alone.
        """
        axis, value = next(iter(self._varied_in_networks(point).items()), ("", ""))
        name = f"{axis} {value if isinstance(value, str) else float(value)!r} {use}"
        return np.random.default_rng([self.seed, zlib.crc32(name.encode()), index])

    def as_json(self) -> Config:
        """For files that may be passed on. The networks are stored, so no path is needed again."""
        return self._asdict() | public(
            {"benchmark": self.benchmark, "parameters": self.parameters, "sources": self.sources}
        )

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
        return cls(**{field: stored[field] for field in fields if field in stored})


class Realization(NamedTuple):
    point: Any
    number: int
    adjacency: Any
    """(n, n): a boolean array in the paper's sweeps, and a SciPy sparse array in your own."""
    planted: np.ndarray
    """(n,): groups from 0, and −1 for a real network's unlabelled nodes. The clique is group 0."""
    confidence: Any = None
    """Any that a user's benchmark gave, as the five fields of `EntryWeights`."""


Names = Sequence[Hashable] | None
"""Of a network's nodes, or None where they have only their numbers."""


class NetworkGenerator(Protocol):
    """What draws an ensemble's networks. It is a named tuple, as a `jobs.Sweep` is."""

    @property
    def ensemble(self) -> Ensemble: ...

    @property
    def is_packed(self) -> bool:
        """Whether they are small, dense and of one size, and so best stored as bits."""

    def draw(self, point: Any, index: int) -> tuple[Realization, Names]: ...

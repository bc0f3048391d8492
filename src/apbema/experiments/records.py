"""An experiment as data: which networks, how each is fitted, and how the result is drawn."""

import re
import zlib
from typing import Any, NamedTuple

import numpy as np

from apbema.kernels.choice import runs_in_lanes
from apbema.model.settings import EMSettings

Config = dict[str, Any]


class Ensemble(NamedTuple):
    """The networks of a benchmark, as the parameter `axis` runs through `points`."""

    benchmark: str
    parameters: Config
    axis: str
    points: list[Any]
    seed: int

    def at(self, point: Any) -> Config:
        return self.parameters | {self.axis: point}

    def random_stream(self, point: Any, index: int, use: str) -> np.random.Generator:
        """Random numbers that depend only on the seed, the point, the index and their use."""
        name = f"{self.axis} {point if isinstance(point, str) else float(point)!r} {use}"
        return np.random.default_rng([self.seed, zlib.crc32(name.encode()), index])


class Protocol(NamedTuple):
    """How the paper fits a network: plain EM from many starts, and the largest 𝓛 wins."""

    starts: int
    start: str
    tol: float
    max_iter: int
    log_floor: float
    method: str = "apbema"
    w: float = 1
    case: str = ""
    """Of Section 5: the weight `omega` is on the links (i), null links (ii) or clique (iii)."""
    omega: float = 1
    e_step: str = "printed"
    network: str = "as drawn"
    diagonal: str = "counted"
    describe_misplaced: bool = False

    @property
    def em_settings(self) -> EMSettings:
        weighted = self.e_step == "weighted" or self.diagonal == "left out"
        model = float(self.w), self.method == "newman-leicht", weighted
        return EMSettings(*model, self.tol, self.max_iter, self.log_floor)

    def runs_in_lanes(self, n_nodes: int) -> bool:
        plain = self.method == "apbema" and self.diagonal == "counted"
        return runs_in_lanes(self.em_settings, n_nodes, 2, plain)


class Fits(NamedTuple):
    """Every network is fitted once for each variant.

    A variant is a change to the `protocol`. Where there is none, it only names a `method`.
    """

    protocol: Protocol | None
    variants: list[Config]

    @property
    def protocols(self) -> list[Protocol]:
        return [self.protocol._replace(**each) for each in self.variants] if self.protocol else []


class Sweep(NamedTuple):
    ensemble: Ensemble
    fits: Fits
    realizations: int
    plot: str
    """A key of `plots.sweeps.PLOTS`."""

    @property
    def runs_in_lanes(self) -> bool:
        """Whether all its fits run on the quick kernel."""
        protocols = self.fits.protocols
        return bool(protocols) and all(
            protocol.runs_in_lanes(self.ensemble.parameters["n"]) for protocol in protocols
        )

    def fits_by_job(self) -> dict[str, Fits]:
        """By subfolder of the shards. A protocol's variants share their starts, and so a job."""
        if self.fits.protocol:
            return {"": self.fits}
        return {f"/{_slug(each['method'])}": Fits(None, [each]) for each in self.fits.variants}

    def as_json(self) -> Config:
        protocol = self.fits.protocol._asdict() if self.fits.protocol else {}
        fixed = {key: value for key, value in protocol.items() if key not in self.fits.variants[0]}
        return self._asdict() | {
            "ensemble": self.ensemble.parameters | self.ensemble._asdict(),
            "fits": fixed | {"variants": self.fits.variants},
        }

    @classmethod
    def from_json(cls, stored: Config) -> "Sweep":
        fixed = dict(stored["fits"])
        variants, about = fixed.pop("variants"), stored["ensemble"]
        if "benchmark" not in about:  # version 0.1 had two, and told them by their axes
            sizes = {key: about[key] for key in ("n", "k_intra", "clique_size") if key in about}
            benchmark = {"k_inter": "two-blocks", "k_bg": "clique"}[about["axis"]]
            about = about | {"benchmark": benchmark, "parameters": sizes}
        ensemble = Ensemble(*(about[field] for field in Ensemble._fields))
        fits = Fits(Protocol(**fixed | variants[0]) if fixed else None, variants)
        return cls(ensemble, fits, stored["realizations"], stored.get("plot", ""))


def _slug(method: str) -> str:
    plain = re.sub(r"[^a-z0-9]+", "-", method).strip("-")[-60:]
    return plain if plain == method else f"{plain}-{zlib.crc32(method.encode()):08x}"


def job_spans(realizations: int, per_job: int) -> list[str]:
    """The realizations of each job, as they appear in file names.

    >>> job_spans(250, 100)
    ['0-99', '100-199', '200-249']
    """
    firsts = range(0, realizations, per_job)
    return [f"{first}-{min(first + per_job, realizations) - 1}" for first in firsts]


def span_indices(span: str) -> range:
    first, last = map(int, span.split("-"))
    return range(first, last + 1)


def lookup(config: Config, dotted_key: str) -> Any:
    value: Any = config
    for key in dotted_key.split("."):
        value = value[key]
    return value

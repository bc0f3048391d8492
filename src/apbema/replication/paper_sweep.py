"""A sweep of the paper's kind: what its jobs need, and how they share out its fits."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from apbema.configs import Config
from apbema.files import PathLike
from apbema.replication import stored_labels
from apbema.replication.benchmarks import PaperNetworks
from apbema.replication.fit_settings import Fits, FitSettings
from apbema.search.models import MODELS
from apbema.search.result import Winner
from apbema.search.workers import Workers
from apbema.sweeps.ensemble import Ensemble, Realization
from apbema.sweeps.jobs import Resources, Sweep

_MEASURES = "error_rate", "first_group_error_rate", "misplaced_nodes", "nmi", "groups_found"
_OUTCOMES = *_MEASURES, "objective", "log_likelihood", "iterations", "converged"
_OF_MISPLACED_NODES = ("excess_degree", "excess_clique_links")
# Winners are scored in batches of about this many matrix entries.
_BATCH_ENTRIES = 240_000
# How many times as long a fit may take at w < 1, and outside the lane kernel.
_BELOW_W_1, _SLOWER = 3, 40


class PaperSweep(NamedTuple):
    """A `jobs.Sweep`, whose variants share their starts, and so their jobs."""

    ensemble: Ensemble
    fits: Fits
    realizations: int
    plot: str
    """A key of `plots.sweeps.PLOTS`."""

    @property
    def generator(self) -> PaperNetworks:
        return PaperNetworks(self.ensemble)

    @property
    def first_group(self) -> str:
        return "clique" if self.ensemble.benchmark == "clique" else "first_block"

    @property
    def variant_keys(self) -> list[Config]:
        pairs = zip(self.fits.variants, self.fits.protocols, strict=True)
        return [variant | {"starts": protocol.starts} for variant, protocol in pairs]

    @property
    def outcomes(self) -> tuple[str, ...]:
        of_misplaced = _OF_MISPLACED_NODES if self.fits.protocol.describe_misplaced else ()
        return *_OUTCOMES, *of_misplaced, "planted_objective", "restarts", "labels"

    @property
    def measures(self) -> tuple[str, ...]:
        return *_MEASURES, "restarts"

    @property
    def is_slow(self) -> bool:
        n = self.ensemble.parameters["n"]
        return not all(protocol.runs_in_lanes(n) for protocol in self.fits.protocols)

    @property
    def kernels(self) -> list[str]:
        n, protocols = self.ensemble.parameters["n"], self.fits.protocols
        outside_lanes = (each.method for each in protocols if not each.runs_in_lanes(n))
        others = {MODELS[method].kernel for method in outside_lanes if method in MODELS}
        return ["two_groups", *sorted(others)]

    def jobs(self) -> dict[str, Sweep]:
        return {"": self._replace(realizations=0, plot="")}

    def resources(self, realizations: int) -> Resources:
        """The time is about ten times what one core needs, so that a slow node does not run out."""
        megabytes = 1000 + round(self._entries(realizations) / 4e6)
        return Resources(
            minutes=5 + round(self.shared_work(realizations) / 3e9), megabytes=megabytes
        )

    def shared_work(self, realizations: int) -> float:
        starts = sum(
            each.starts * (_BELOW_W_1 if each.w < 1 else 1) for each in self.fits.protocols
        )
        return starts * self._entries(realizations) * (_SLOWER if self.is_slow else 1)

    def _entries(self, realizations: int) -> int:
        return int(realizations * len(self.ensemble.points) * self.ensemble.parameters["n"] ** 2)

    def winners(
        self, network: Realization, protocols: list[FitSettings], count_starts: bool = False
    ) -> dict[FitSettings, Winner]:
        # Imported here and below, so that the workflow need not load Numba.
        from apbema.replication.fits import best_of_starts

        return best_of_starts(network, self.ensemble, protocols, count_starts)

    def fit(self, networks: Iterable[Realization], *, threads: int = 1) -> Iterator[list[Config]]:
        from apbema.replication.fits import outcomes_of

        bytes(2**23)  # once glibc has freed so large a block, smaller ones cost no page faults
        waiting, protocols = iter(networks), self.fits.protocols

        def fit_batch(batch: list[Realization]) -> list[list[Config]]:
            winners = [self.winners(network, protocols) for network in batch]
            return outcomes_of(batch, winners, protocols)

        size = max(_BATCH_ENTRIES // self.ensemble.parameters["n"] ** 2, 1)
        batches = iter(lambda: list(islice(waiting, size)), [])
        return chain.from_iterable(Workers(threads).map(fit_batch, batches, threads, "networks"))

    def write_labels(self, cells: Iterable[str], table: PathLike, path: PathLike) -> None:
        stored_labels.write_labels(cells, self.ensemble.parameters["n"], table, path)

    def as_json(self) -> Config:
        protocol, variants = self.fits.protocol._asdict(), self.fits.variants
        fixed = {key: value for key, value in protocol.items() if key not in variants[0]}
        return self._asdict() | {
            "ensemble": self.ensemble.as_json(),
            "fits": fixed | {"variants": variants},
        }

    @classmethod
    def from_json(cls, stored: Config) -> "PaperSweep":
        fixed = {"has_tabu": False} | stored["fits"]
        variants = fixed.pop("variants")
        fits = Fits(FitSettings(**fixed | variants[0]), variants)
        ensemble = Ensemble.from_json(stored["ensemble"])
        return cls(ensemble, fits, stored["realizations"], stored.get("plot", ""))

"""A sweep of the paper's kind, and repeating one fit of any sweep."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from apbema.configs import Config
from apbema.experiments.experiment import Experiment
from apbema.files import PathLike
from apbema.replication.protocol import Fits, Protocol
from apbema.search.models import MODELS
from apbema.search.workers import Workers
from apbema.sweeps.ensemble import Ensemble, Realization
from apbema.sweeps.jobs import Resources, Sweep
from apbema.sweeps.locations import SweepFiles
from apbema.sweeps.stored_networks import load_realization

_OUTCOMES = (
    *("error_rate", "first_group_error_rate", "misplaced_nodes", "nmi", "groups_found"),
    *("objective", "log_likelihood", "iterations", "converged"),
)
_OF_MISPLACED_NODES = ("excess_degree", "excess_clique_links")
# Winners are scored in batches of about this many matrix entries, which stay in the cache.
_BATCH_ENTRIES = 80_000
# How many times as long a fit may take at w < 1, and outside the lane kernel.
_BELOW_W_1, _SLOWER = 3, 40


class PaperSweep(NamedTuple):
    """A `records.Sweep`, whose variants share their starts, and so their jobs."""

    ensemble: Ensemble
    fits: Fits
    realizations: int
    plot: str
    """A key of `plots.sweeps.PLOTS`."""

    @property
    def variant_keys(self) -> list[Config]:
        pairs = zip(self.fits.variants, self.fits.protocols, strict=True)
        return [variant | {"starts": protocol.starts} for variant, protocol in pairs]

    @property
    def outcomes(self) -> tuple[str, ...]:
        of_misplaced = _OF_MISPLACED_NODES if self.fits.protocol.describe_misplaced else ()
        return *_OUTCOMES, *of_misplaced, "planted_objective", "restarts"

    @property
    def is_slow(self) -> bool:
        n = self.ensemble.parameters["n"]
        return not all(protocol.runs_in_lanes(n) for protocol in self.fits.protocols)

    @property
    def packs_networks(self) -> bool:
        return True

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

    def fit(self, networks: Iterable[Realization], *, threads: int = 1) -> Iterator[list[Config]]:
        from apbema.replication.fits import (
            fit_batch,  # here, so that the workflow need not load Numba
        )

        size = max(_BATCH_ENTRIES // self.ensemble.parameters["n"] ** 2, 1)
        waiting, protocols = iter(networks), self.fits.protocols
        batches = iter(lambda: list(islice(waiting, size)), [])
        fit = partial(fit_batch, ensemble=self.ensemble, protocols=protocols)
        return chain.from_iterable(Workers(threads).map(fit, batches, threads, "networks"))

    def as_json(self) -> Config:
        protocol, variants = self.fits.protocol._asdict(), self.fits.variants
        fixed = {key: value for key, value in protocol.items() if key not in variants[0]}
        return self._asdict() | {
            "ensemble": self.ensemble.as_json(),
            "fits": fixed | {"variants": variants},
        }

    @classmethod
    def from_json(cls, stored: Config) -> "PaperSweep":
        fixed = dict(stored["fits"])
        variants = fixed.pop("variants")
        fits = Fits(Protocol(**fixed | variants[0]), variants)
        ensemble = Ensemble.from_json(stored["ensemble"])
        return cls(ensemble, fits, stored["realizations"], stored.get("plot", ""))


def repeat_fit(sweep: str, point: Any, index: int, folder: PathLike = ".") -> list[dict[str, Any]]:
    """Fit one stored network again, and return its rows of results/realizations/SWEEP.csv.

    Args:
        sweep: such as "fig3", "scenarios/NAME/fig3" or "experiments/NAME".
        folder: where the pipeline ran. The paths of your own methods start from there. The other
            arguments are as in `load_realization`.
    """
    files = SweepFiles.of(sweep, folder)
    stored, networks = files.read_settings(), [load_realization(files.networks, point, index)]
    if stored.get("plot") == "experiment":
        experiment = Experiment.from_json(stored)
        variants, [outcomes] = experiment.variant_keys, experiment.fit(networks, folder)
        for outcome in outcomes:
            outcome.pop("labels", None)
            outcome.pop("starts_at_best", None)
    else:
        papers = PaperSweep.from_json(stored)
        variants, [outcomes] = papers.fits.variants, papers.fit(networks)
    return [variant | outcome for variant, outcome in zip(variants, outcomes, strict=True)]

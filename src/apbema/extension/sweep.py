"""The sweeps of the target `extension`, which set other methods beside the paper's EM."""

import numpy as np

from apbema.experiments.methods import METHODS, starts_at_best
from apbema.replication.fit_settings import FitSettings
from apbema.replication.paper_sweep import PaperSweep
from apbema.search.result import Winner
from apbema.sweeps.ensemble import Realization


class ExtensionSweep(PaperSweep):
    """A class of its own, so that only its jobs depend on the other methods' code."""

    def winners(
        self, network: Realization, protocols: list[FitSettings], count_starts: bool = False
    ) -> dict[FitSettings, Winner]:
        by_em = super().winners(network, [p for p in protocols if p.is_em], count_starts)
        return by_em | {p: self._answer(network, p.method) for p in protocols if not p.is_em}

    def _answer(self, network: Realization, method: str) -> Winner:
        from apbema.extension.limits import LIMITS  # here, so that the workflow need not load Numba

        point, index, adjacency, *_ = network
        rng = self.ensemble.random_stream(point, index, method)
        if method == "limit":
            labels = LIMITS[self.ensemble.benchmark](adjacency, rng, **self.ensemble.at(point))
            return Winner(np.eye(2)[labels])
        result = METHODS[method](adjacency, 2, rng)
        ending = result.iterations, result.converged, starts_at_best(result)
        return Winner(result.memberships, *ending)


def with_its_methods(sweep: PaperSweep) -> PaperSweep:
    """A sweep as it was declared or stored, ready to fit."""
    is_all_em = all(protocol.is_em for protocol in sweep.fits.protocols)
    return sweep if is_all_em else ExtensionSweep(*sweep)

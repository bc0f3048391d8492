"""Compiling the kernels once, so that parallel jobs do not each do it.

Each function runs the smallest problem through its kernels, and imports only those.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from apbema.model.settings import EMSettings
from apbema.search.models import MODELS, SampledModel

_PAIR = ~np.eye(2, dtype=bool)


class WarmUp(NamedTuple):
    run: Callable[[], None]
    modules: tuple[str, ...]
    """Those of `kernels` that it compiles. Only a change to them, or their imports, repeats it."""


def _two_groups() -> None:
    from apbema.kernels.two_groups import Pattern
    from apbema.search.auto_starts import best_with_auto_starts
    from apbema.search.best_start import Climber

    rng, patterns = np.random.default_rng(0), [Pattern(), Pattern(link=0.5)]
    best_with_auto_starts(Climber(_PAIR), 2, "uniform-rho", EMSettings(), rng, patterns)


def _any_groups() -> None:
    from apbema.network.network import network_of
    from apbema.search.em_fit import maximise
    from apbema.search.options import SearchRequest
    from apbema.search.prepared_network import PreparedNetwork
    from apbema.search.workers import Workers

    network = PreparedNetwork(network_of(_PAIR))
    maximise(network, SearchRequest(seed=0, n_starts=1).options_for(network, 2), Workers())


def _samplers() -> None:
    from apbema.extension.limits import best_halves
    from apbema.fitting.fit import fit

    for model in MODELS.values():
        if isinstance(model, SampledModel):
            fit(_PAIR, "auto", n_starts=1, model=model.name, diagnose=False)
    best_halves(~np.eye(4, dtype=bool), np.random.default_rng(0), 4, k_intra=0.4, k_inter=1)


WARM_UPS = {
    "two_groups": WarmUp(_two_groups, ("two_groups", "restarts", "tabu")),
    "any_groups": WarmUp(_any_groups, ("any_groups", "moves")),
    "samplers": WarmUp(_samplers, ("gibbs", "louvain", "alignment", "equal_halves")),
}

if __name__ == "__main__":
    for warm_up in WARM_UPS.values():
        warm_up.run()

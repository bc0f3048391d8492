"""Compiling the kernels once, so that parallel jobs do not each do it.

Each function runs the smallest problem through its kernels, and imports only those.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from apbema.model.settings import EMSettings, Starts
from apbema.search.models import MODELS, SampledModel

_PAIR = ~np.eye(2, dtype=bool)


def _two_groups() -> None:
    from apbema.search.best_start import Climber, best_with_restarts

    starts = Starts(np.eye(2)[None], are_rho=True)
    best_with_restarts(Climber(_PAIR), starts, EMSettings(), np.random.default_rng(0))


def _models_that_use(kernel: str) -> None:
    from apbema.fitting.fit import fit

    for model in MODELS.values():
        if model.kernel == kernel:
            count: Any = "auto" if isinstance(model, SampledModel) else 2
            fit(_PAIR, count, n_starts=1, model=model.name, diagnose=False)


def _samplers() -> None:
    from apbema.paper.limits import best_halves

    _models_that_use("samplers")
    best_halves(~np.eye(4, dtype=bool), np.random.default_rng(0), 4, k_intra=0.4, k_inter=1)


WARM_UPS: dict[str, Callable[[], None]] = {
    "two_groups": _two_groups,
    **{model.kernel: partial(_models_that_use, model.kernel) for model in MODELS.values()},
    "samplers": _samplers,
}

if __name__ == "__main__":
    for warm_up in WARM_UPS.values():
        warm_up()

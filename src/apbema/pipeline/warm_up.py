"""Compiling the kernels once, so that parallel jobs do not each do it.

Each function runs the smallest problem through its kernels, and imports only those.
"""

import numpy as np

from apbema.model.settings import EMSettings, Starts

_PAIR = ~np.eye(2, dtype=bool)


def _two_groups() -> None:
    from apbema.kernels import two_groups

    starts = Starts(np.eye(2)[None], are_rho=False)
    two_groups.run_em(two_groups.Graph.from_dense(_PAIR), starts, EMSettings())


def _any_groups() -> None:
    from apbema.search.fitting import fit

    fit(_PAIR, n_starts=1, diagnose=False)


def _samplers() -> None:
    from apbema.paper.limits import best_halves
    from apbema.search.fitting import fit

    fit(_PAIR, "auto", n_starts=1, model="block", diagnose=False)
    best_halves(~np.eye(4, dtype=bool), np.random.default_rng(0), 4, k_intra=0.4, k_inter=1)


WARM_UPS = {"two_groups": _two_groups, "any_groups": _any_groups, "samplers": _samplers}

if __name__ == "__main__":
    for warm_up in WARM_UPS.values():
        warm_up()

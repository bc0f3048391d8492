"""Compiling the kernels once, so that parallel jobs do not each do it."""

import numpy as np

from apbema.model.settings import EMSettings, Starts

_PAIR = ~np.eye(2, dtype=bool)
_STARTS = Starts(np.eye(2)[None], are_rho=False)


def warm_up(kernel: str) -> None:
    """Run the smallest problem through it. Each job imports only the kernels that it compiles."""
    if kernel == "two_groups":
        from apbema.kernels import two_groups

        two_groups.run_em(two_groups.Graph.from_dense(_PAIR), _STARTS, EMSettings())
    elif kernel == "any_groups":
        from apbema.search.fitting import fit

        fit(_PAIR, n_starts=1, diagnose=False)
    else:
        from apbema.paper.limits import best_halves
        from apbema.search.fitting import fit

        fit(_PAIR, "auto", n_starts=1, model="block")
        best_halves(~np.eye(4, dtype=bool), np.random.default_rng(0), 4, k_intra=0.4, k_inter=1)

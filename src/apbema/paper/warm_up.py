"""Compiling the kernels once, so that parallel jobs do not each do it."""

import numpy as np

from apbema.kernels import two_groups
from apbema.model.settings import Rules, Starts
from apbema.search.fitting import fit

_PATH = np.eye(4, k=1, dtype=bool) | np.eye(4, k=-1, dtype=bool)


def warm_up(kernel: str) -> None:
    """Run the smallest problem that reaches "two_groups", or all the other kernels."""
    if kernel == "two_groups":
        starts = Starts(np.full((1, len(_PATH), 2), 0.5), are_rho=True)
        two_groups.climb(two_groups.Graph.from_dense(_PATH), starts, Rules())
    else:
        fit(_PATH, n_groups=1, n_starts=1)

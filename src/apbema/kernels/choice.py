"""Which kernel runs EM. The workflow asks too, so this does not wait for Numba."""

import os

from apbema.model.settings import EMSettings

COMPILES = os.environ.get("NUMBA_DISABLE_JIT", "0") in ("", "0")
# Past any of these limits, float32 is not precise enough.
_MIN_TOL = 1e-5
_MIN_FLOOR = 1e-30
_MAX_NODES = 2000


def runs_in_lanes(settings: EMSettings, n_nodes: int, n_groups: int, plain: bool = True) -> bool:
    """Whether `two_groups` can do the work. If not, `any_groups` does.

    A `plain` network is undirected, and has at most one of these: w < 1, the weights of a
    `two_groups.Pattern`, or a diagonal that is left out.
    """
    coarse = settings.tol >= _MIN_TOL and settings.floor >= _MIN_FLOOR and n_nodes <= _MAX_NODES
    return COMPILES and plain and not settings.newman_leicht and coarse and n_groups == 2

"""Which kernel runs EM. The workflow asks too, so this does not wait for Numba."""

import os

from apbema.model.settings import EMSettings

COMPILES = os.environ.get("NUMBA_DISABLE_JIT", "0") in ("", "0")
# Past any of these limits, float32 is not precise enough.
_MIN_TOL = 1e-5
_MIN_FLOOR = 1e-30
_MAX_NODES = 2000


def runs_in_lanes(
    settings: EMSettings,
    n_nodes: int,
    n_groups: int,
    *,
    is_symmetric: bool = True,
    has_pattern: bool = False,
    counts_diagonal: bool = True,
    has_other_weights: bool = False,
) -> bool:
    """Whether `two_groups` can do the work. If not, `any_groups` does.

    It takes an undirected network, and at most one of these: w < 1, the weights of a
    `two_groups.Pattern`, or a diagonal that is left out.
    """
    departures = (settings.w < 1) + has_pattern + (not counts_diagonal)
    is_plain = (
        is_symmetric and not (has_other_weights or settings.newman_leicht) and departures <= 1
    )
    is_coarse = settings.tol >= _MIN_TOL and settings.floor >= _MIN_FLOOR and n_nodes <= _MAX_NODES
    return COMPILES and is_plain and is_coarse and n_groups == 2

"""The M-step of HSA and HWA: `model.heterogeneity.constrained_rho`, by Newton's method."""

import math

import numpy as np

from apbema.kernels.compiler import helper, inlined
from apbema.model.heterogeneity import NEGLIGIBLE

_TOLERANCE = 1e-12
_MAX_STEPS = 200
_EMPTY = 1e-300


@inlined
def _rho_and_fall(linked: float, unlinked: float, beta: float) -> tuple[float, float]:
    """The root of Eq. 4.4, and −dρ/dβ."""
    b = beta + linked + unlinked
    root = math.sqrt((beta + unlinked - linked) ** 2 + 4 * linked * unlinked)
    rho = 2 * linked / (b + root) if b > 0 else (b - root) / (2 * beta)
    return rho, rho * (1 - rho) / max(root, _EMPTY)


@helper
def constrain(
    linked: np.ndarray,
    unlinked: np.ndarray,
    w: float,
    mean_degree: float,
    beta: float,
    rho: np.ndarray,
) -> float:
    """Move one group's `rho` from APBEMA's values until it sums to ξ_r(w) of Eq. 4.6.

    Starts from `beta` and returns the new one, both in units of the group's size, so that the last
    iteration's is a good guess.
    """
    n, most = len(rho), 0.0
    for j in range(n):
        most = max(most, linked[j] + unlinked[j])
    if most < _EMPTY:
        return 0.0
    scale, least = 1 / most, NEGLIGIBLE * most
    target, seen, movable = (1 - w) * mean_degree, 0.0, 0
    for j in range(n):
        target += w * rho[j]
        if linked[j] + unlinked[j] > least:
            seen += (linked[j] + unlinked[j]) * scale
            movable += 1
        else:
            target -= rho[j]
    low, high = -seen / max(movable - target, NEGLIGIBLE), seen / max(target, NEGLIGIBLE)
    beta = min(max(beta, low), high)
    for _ in range(_MAX_STEPS):
        excess, fall = -target, 0.0
        for j in range(n):
            if linked[j] + unlinked[j] > least:
                rho[j], slope = _rho_and_fall(linked[j] * scale, unlinked[j] * scale, beta)
                excess += rho[j]
                fall += slope
        if excess > 0:
            low = beta
        else:
            high = beta
        if abs(excess) <= _TOLERANCE * math.sqrt(n) * target or high - low <= 1e-15 * abs(beta):
            break
        beta += excess / max(fall, _EMPTY)
        if not low < beta < high:
            beta = (low + high) / 2
    return beta

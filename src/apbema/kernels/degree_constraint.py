"""The M-step of HSA and HWA: `model.heterogeneity.constrained_rho`, by Newton's method."""

import math

import numpy as np

from apbema.kernels.compiler import helper, summing
from apbema.model.heterogeneity import NEGLIGIBLE

_TOLERANCE = 1e-12
_MAX_STEPS = 200
_EMPTY = 1e-300
# Counts below this share of a group's size are 0 here, since their squares would be subnormal.
_LEAST_COUNT = 1e-100


@summing
def _rho_at(
    beta: float, count: int, links: np.ndarray, nulls: np.ndarray, roots: np.ndarray
) -> tuple[float, float]:
    """Write the first `count` roots of Eq. 4.4. Returns their sum, and its −d/dβ."""
    linked, unlinked, rho = links.flat, nulls.flat, roots.flat
    total = fall = 0.0
    for j in range(count):
        b, gap = beta + linked[j] + unlinked[j], beta + unlinked[j] - linked[j]
        root = math.sqrt(gap * gap + 4 * linked[j] * unlinked[j])
        # Two forms of the same root, each free of cancellation on its side.
        above = 2 * linked[j] if b > 0 else b - root
        below = b + root if b > 0 else 2 * beta
        share = above / below
        rho[j] = share
        total += share
        fall += share * (1 - share) / (root + _EMPTY)
    return total, fall


@helper
def constrain(
    counts: tuple[np.ndarray, np.ndarray],
    w: float,
    mean_degree: float,
    r: int,
    betas: np.ndarray,
    rho: np.ndarray,
    spare: tuple[np.ndarray, np.ndarray, np.ndarray],
) -> None:
    """Move group r's column of `rho` from APBEMA's values until it sums to ξ_r(w) of Eq. 4.6.

    `mean_degree` is the network's. `betas` are in units of each group's size, so that the last
    iteration's is a good guess. The columns are packed into `spare`, to be vectorised.
    """
    linked, unlinked = counts
    n, most = len(rho), 0.0
    for j in range(n):
        most = max(most, linked[j, r] + unlinked[j, r])
    if most < _EMPTY:
        return
    scale, least = 1 / most, NEGLIGIBLE * most
    links, nulls, roots = spare[0].flat, spare[1].flat, spare[2].flat
    target, seen, movable = (1 - w) * mean_degree, 0.0, np.int64(0)
    for j in range(n):
        if linked[j, r] + unlinked[j, r] > least:
            share = linked[j, r] * scale
            links[movable] = share if share > _LEAST_COUNT else 0.0
            nulls[movable] = unlinked[j, r] * scale
            seen += share + unlinked[j, r] * scale
            target += w * rho[j, r]
            movable += 1
        else:
            target -= (1 - w) * rho[j, r]

    # Newton's method, with bisection whenever a step would leave the bracket.
    low, high = -seen / max(movable - target, NEGLIGIBLE), seen / max(target, NEGLIGIBLE)
    beta = min(max(betas[r], low), high)
    for _ in range(_MAX_STEPS):
        total, fall = _rho_at(beta, movable, spare[0], spare[1], spare[2])
        excess = total - target
        if excess > 0:
            low = beta
        else:
            high = beta
        if abs(excess) <= _TOLERANCE * math.sqrt(n) * target or high - low <= 1e-15 * abs(beta):
            break
        beta += excess / max(fall, _EMPTY)
        if not low < beta < high:
            beta = (low + high) / 2

    betas[r], movable = beta, np.int64(0)
    for j in range(n):
        if linked[j, r] + unlinked[j, r] > least:
            rho[j, r] = roots[movable]
            movable += 1

"""The M-step of HSA and HWA in lanes: `model.heterogeneity.constrained_rho`, without weights.

Counts and β are in units of the group's size, so a column's links and null links add up to 1.
"""

import numpy as np

from apbema.kernels.compiler import helper, inlined
from apbema.kernels.lanes import (
    Lanes,
    absolute,
    any_positive,
    if_positive,
    load,
    maximum,
    spread,
    sqrt,
    store,
)

_MAX_STEPS = 40
_TINY = 1e-30
_LEAST_SIZE = 1e-37


@inlined
def _root(linked: Lanes, unlinked: Lanes, beta: Lanes) -> Lanes:
    """Of the discriminant of Eq. 4.4."""
    gap = beta + unlinked - linked
    return sqrt(gap * gap + 4.0 * linked * unlinked)


@inlined
def _rho(linked: Lanes, beta: Lanes, root: Lanes) -> Lanes:
    """Two forms of the same root, each free of cancellation on its side."""
    b = beta + 1.0
    return if_positive(b, 2.0 * linked, b - root) / if_positive(b, b + root, 2.0 * beta)


@inlined
def _beta(
    linked: np.ndarray,
    unlinked: np.ndarray,
    group: int,
    size: Lanes,
    scale: Lanes,
    target: Lanes,
    beta: Lanes,
    tolerance: float,
) -> Lanes:
    """Newton's method from `beta`, with bisection whenever a step would leave the bracket.

    A lane stops one step after its degree is within the `tolerance`, whatever the others do.
    """
    n = len(linked) // 2
    low, high = -n / maximum(n - target, 1e-6), n / maximum(target, 1e-6)
    beta, is_open = 0.0 - maximum(0.0 - maximum(beta, low), 0.0 - high), size
    for _ in range(_MAX_STEPS):
        total = fall = spread(0.0)
        for j in range(n):
            share = load(linked, 2 * j + group) * scale
            root = _root(share, load(unlinked, 2 * j + group) * scale, beta)
            rho = _rho(share, beta, root)
            total += rho
            fall += rho * (1.0 - rho) / (root + _TINY)
        excess = total - target
        low, high = if_positive(excess, beta, low), if_positive(excess, high, beta)
        # The step is that for 1 / total, which is nearly linear in β while ρ is small.
        further = beta + excess / maximum(fall, _TINY) * (total / maximum(target, _TINY))
        is_far = absolute(excess) - tolerance * target
        otherwise = if_positive(is_far, (low + high) / 2.0, beta)
        further = if_positive(
            further - low, if_positive(high - further, further, otherwise), otherwise
        )
        beta, is_open = if_positive(is_open, further, beta), if_positive(is_open, is_far, 0.0)
        if not any_positive(is_open):
            break
    return beta


@helper
def constrain(
    counts: tuple[np.ndarray, np.ndarray, np.ndarray],
    w: float,
    mean_degree: float,
    floor: float,
    tolerance: float,
    betas: np.ndarray,
    rates: tuple[np.ndarray, np.ndarray],
) -> None:
    """From the links, null links and group sizes to ρ and 1 − ρ, floored.

    `betas` hold the last iteration's roots, and get the new ones. An empty group has ρ = 0.
    """
    linked, unlinked, sizes = counts
    for group in range(2):
        size, degrees = load(sizes, group), spread(0.0)
        for row in range(group, len(linked), 2):
            degrees += load(linked, row)
        scale = 1.0 / maximum(size, _LEAST_SIZE)
        target = w * degrees * scale + (1 - w) * mean_degree
        beta = _beta(linked, unlinked, group, size, scale, target, load(betas, group), tolerance)
        store(betas, group, beta)
        for row in range(group, len(linked), 2):
            share, rest = load(linked, row) * scale, load(unlinked, row) * scale
            root = _root(share, rest, beta)
            # Links and null links swap their parts if β changes its sign.
            rho, not_rho = _rho(share, beta, root), _rho(rest, 0.0 - beta, root)
            store(rates[0], row, if_positive(size, maximum(rho, floor), floor))
            store(rates[1], row, if_positive(size, maximum(not_rho, floor), 1.0))

"""Random starting points for EM. None of them knows anything about the network."""

import numpy as np

from apbema.model.settings import Starts

RANDOM_KINDS = ("uniform-rho", "random", "near-flat")
_NEAR_FLAT_SPREAD = 0.1


def random_starts(
    kind: str, count: int, n: int, c: int, rng: np.random.Generator, width: int | None = None
) -> Starts:
    """Draw `count` starts. A larger count extends a smaller one.

    uniform-rho: π = 1/c and each ρ uniform on (0, 1). A group has n of them, or `width`.
    random: each node's memberships uniform on the simplex.
    near-flat: memberships within about a tenth of 1/c.
    """
    if kind == "uniform-rho":
        return Starts(rng.random((count, width or n, c), dtype=np.float32), are_rho=True)
    values = rng.random((count, n, c), dtype=np.float32)
    uniform = values.astype(np.float64) + 2.0**-25  # off zero, by half a float32 step
    # Exponential variates, once normalised, are uniform on the simplex.
    shares = -np.log(uniform) if kind == "random" else 1 + _NEAR_FLAT_SPREAD * (2 * uniform - 1)
    return Starts(shares / shares.sum(axis=-1, keepdims=True), are_rho=False)


def from_partitions(labels: np.ndarray, c: int, blur: float = 0.0) -> Starts:
    """Start at partitions (count, n), with a share `blur` of each membership spread evenly."""
    return Starts((np.eye(c) * (1 - blur) + blur / c)[labels], are_rho=False)

"""The paper's two benchmarks. Each is f(rng, **parameters), and returns a network and its groups.

Both shuffle their nodes, so that a node's position tells a method nothing.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.sweeps.ensemble import Ensemble, Realization

Planted = tuple[Any, np.ndarray]


def two_blocks(
    rng: np.random.Generator, n: int = 60, k_intra: float = 13, k_inter: float = 6
) -> Planted:
    """Fig. 2: two equal blocks, with these mean degrees within a block and between the two."""
    if n % 2 or n < 4:
        raise InputError(f"{n} nodes do not make two equal blocks")
    inside, between = block_probabilities(n, k_intra, k_inter)
    return _two_groups(rng, n, n // 2, [[inside, between], [between, inside]])


def block_probabilities(n: int, k_intra: float, k_inter: Any) -> tuple[float, Any]:
    return k_intra / (n / 2 - 1), k_inter / (n / 2)


def undetectable(n: int, k_intra: float) -> tuple[float, ...]:
    """The k_inter between which two large blocks of these densities hide in the noise.

    They solve n (p_in − p_out)² = 4 p (1 − p), where p is the mean of the two.

    >>> [round(k, 1) for k in undetectable(60, 13)]
    [9.7, 17.3]
    """
    inside, between = block_probabilities(n, k_intra, np.polynomial.Polynomial([0, 1]))
    mean = (inside + between) / 2
    return tuple((n * (inside - between) ** 2 - 4 * mean * (1 - mean)).roots().real.tolist())


def clique(rng: np.random.Generator, n: int = 70, clique_size: int = 7, k_bg: float = 3) -> Planted:
    """Fig. 3: a clique, which is group 0, in a random background of mean degree `k_bg`."""
    if not 0 < clique_size < n:
        raise InputError(f"{n} nodes do not hold a clique of {clique_size} and a background")
    background = k_bg / (n - 1)
    return _two_groups(rng, n, clique_size, [[1.0, background], [background, background]])


def _two_groups(rng: np.random.Generator, n: int, first: int, probabilities: Any) -> Planted:
    if not all(0 <= p <= 1 for row in probabilities for p in row):
        raise InputError(f"{n} nodes cannot have these mean degrees")
    groups = (rng.permutation(n) >= first).astype(np.uint8)
    by_pair = np.take(probabilities, groups, axis=1).take(groups, axis=0)
    upper = (rng.random((n, n)) < by_pair) & _above_diagonal(n)
    return upper | upper.T, groups


@cache
def _above_diagonal(n: int) -> np.ndarray:
    return ~np.tri(n, dtype=bool)


PAPER_BENCHMARKS: dict[str, Callable[..., Planted]] = {"two-blocks": two_blocks, "clique": clique}


class PaperNetworks(NamedTuple):
    """A `NetworkGenerator` for an ensemble of either benchmark."""

    ensemble: Ensemble
    is_packed: bool = True

    def draw(self, point: Any, index: int) -> tuple[Realization, None]:
        rng = self.ensemble.random_stream(point, index, "network")
        benchmark = PAPER_BENCHMARKS[self.ensemble.benchmark]
        return Realization(point, index, *benchmark(rng, **self.ensemble.at(point))), None

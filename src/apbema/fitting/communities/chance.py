"""The modularity that a network's degrees give by chance, from rewired copies of it."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import stdtrit

from apbema.kernels.louvain import louvain
from apbema.kernels.rewiring import rewired
from apbema.model.planted_partition import CommunityCounts, modularity
from apbema.search.budget import Budget
from apbema.search.streams import Stream
from apbema.search.workers import Workers

_FALSE_ALARMS = 0.001
_COPIES = Budget(work=1_000_000, least=1, most=20)
LEAST_COPIES_FOR_A_TEST = 5


class Chance(NamedTuple):
    """The highest modularity that was found in each copy."""

    modularities: np.ndarray

    @classmethod
    def of(cls, graph: sparse.csr_array, seed: int, workers: Workers, least: int = 1) -> "Chance":
        def measure(number: int) -> float:
            rng = Stream.REWIRING.of(seed, number)
            copy = rewired(graph, rng)
            return modularity(CommunityCounts.of(copy, highest_modularity(copy, 1, rng)))

        count = max(_COPIES.buys(graph.nnz), least)
        return cls(np.array(list(workers.map(measure, range(count), count, "rewiring"))))

    @property
    def mean(self) -> float:
        return float(self.modularities.mean())

    @property
    def limit(self) -> float:
        """What a network like the copies exceeds once in a thousand times, by Student's t."""
        count = len(self.modularities)
        spread = self.modularities.std(ddof=1) * math.sqrt(1 + 1 / count)
        return float(self.mean + stdtrit(count - 1, 1 - _FALSE_ALARMS) * spread + 1e-9)


def highest_modularity(
    graph: sparse.csr_array, resolution: float, rng: np.random.Generator
) -> np.ndarray:
    """Louvain's method, and again from its result, to move the nodes that it merged too soon."""
    return louvain(graph, resolution, rng, start=louvain(graph, resolution, rng))

"""The best that any method can do on the two benchmarks.

That is an observer who knows the generator's parameters, but not the groups.
"""

import math
from typing import Any

import networkx as nx
import numpy as np

from apbema.experiments.benchmarks import block_chances
from apbema.kernels import equal_halves
from apbema.kernels.alignment import aligned_means

_WARM_UP, _SWEEPS = 100, 1000
# Keeps the coupling finite where a link probability is 0 or 1.
_LEAST_CHANCE = 1e-3


def best_halves(
    adjacency: np.ndarray, rng: np.random.Generator, n: int, **degrees: float
) -> np.ndarray:
    """Each node's more probable half, given the two link probabilities."""
    chances = np.clip(block_chances(n, **degrees), _LEAST_CHANCE, 1 - _LEAST_CHANCE)
    coupling = float(np.log(chances / (1 - chances)) @ [1, -1])
    # Begun from the leading eigenvector and warmed up, so that clear blocks do not freeze wrongly.
    vector = np.linalg.eigh(coupling * (adjacency - adjacency.mean()))[1][:, -1]
    sides = (vector.argsort().argsort() >= n // 2).astype(int)
    samples = equal_halves.sample(adjacency, sides, np.full(_WARM_UP + _SWEEPS, coupling), rng)
    [q] = aligned_means([np.eye(2, dtype=np.float32)[samples[_WARM_UP:]]], sides)
    return q.argmax(axis=1)


def random_clique(
    adjacency: np.ndarray, rng: np.random.Generator, clique_size: int, **_: float
) -> np.ndarray:
    """0 for the nodes of one of the cliques of this size. All are equally likely to be planted."""
    size = clique_size
    graph = nx.from_numpy_array(adjacency, edge_attr=None)
    large = [sorted(clique) for clique in nx.find_cliques(graph) if len(clique) >= size]
    odds = np.array([math.comb(len(clique), size) for clique in large], float)
    while True:
        members = rng.choice(
            large[rng.choice(len(large), p=odds / odds.sum())], size, replace=False
        )
        # One that lies in several maximal cliques is drawn so many times as often.
        if rng.random() * sum(set(members) <= set(clique) for clique in large) < 1:
            return 1 - np.isin(np.arange(len(adjacency)), members)


LIMITS: dict[str, Any] = {"two-blocks": best_halves, "clique": random_clique}

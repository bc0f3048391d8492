"""The Bayes-optimal estimates on the two benchmarks, which no method can beat on average.

They are told the generator's parameters, but not the groups.
"""

from itertools import combinations, islice
from typing import Any

import networkx as nx
import numpy as np

from apbema.errors import InputError
from apbema.kernels import equal_halves
from apbema.kernels.alignment import aligned_means
from apbema.replication.benchmarks import block_probabilities

_MOST_CLIQUES = 1_000_000
_WARM_UP, _SWEEPS = 100, 1000
# Keeps the coupling finite where a link probability is 0 or 1.
_LEAST_PROBABILITY = 1e-3


def best_halves(
    adjacency: np.ndarray, rng: np.random.Generator, n: int, **degrees: float
) -> np.ndarray:
    """Each node's more probable half, given the two link probabilities."""
    probabilities = np.clip(
        block_probabilities(n, **degrees), _LEAST_PROBABILITY, 1 - _LEAST_PROBABILITY
    )
    log_odds_inside, log_odds_between = np.log(probabilities / (1 - probabilities))
    coupling = float(log_odds_inside - log_odds_between)
    # The chain starts from the leading eigenvector. From a random start it could get stuck.
    _, eigenvectors = np.linalg.eigh(coupling * (adjacency - adjacency.mean()))
    ranks = eigenvectors[:, -1].argsort().argsort()
    sides = (ranks >= n // 2).astype(int)
    samples = equal_halves.sample(adjacency, sides, np.full(_WARM_UP + _SWEEPS, coupling), rng)
    [q] = aligned_means([np.eye(2, dtype=np.float32)[samples[_WARM_UP:]]], sides)
    return q.argmax(axis=1)


def best_clique(adjacency: np.ndarray, _: Any, n: int, clique_size: int, **__: float) -> np.ndarray:
    """0 for the nodes that are best put in the clique. Every clique of its size is equally likely.

    Eq. 3.13 weighs a lost member more than a wrong one. So a node is put in the clique as soon as
    its probability of being a member passes the clique's share of the nodes.
    """
    maximal = nx.find_cliques(nx.from_numpy_array(adjacency, edge_attr=None))
    within = (each for clique in maximal for each in combinations(sorted(clique), clique_size))
    listed = list(islice(within, _MOST_CLIQUES))
    if len(listed) == _MOST_CLIQUES:
        raise InputError("the background is too dense to list its cliques; lower extension.k_bg")
    cliques = np.unique(listed, axis=0)
    cliques_with_node = np.bincount(cliques.ravel(), minlength=n)
    is_member = cliques_with_node * n > clique_size * len(cliques)
    return np.where(is_member, 0, 1)


LIMITS: dict[str, Any] = {"two-blocks": best_halves, "clique": best_clique}

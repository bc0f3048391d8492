"""Networks that several test files use."""

from pathlib import Path

import numpy as np

from apbema import read_network
from apbema.inputs.convert import as_network
from apbema.search.prepared_network import PreparedNetwork
from apbema.sweeps.ensemble import Ensemble

ROOT = Path(__file__).parents[1]
SNAPSHOT = ROOT / "data/snapshot"
BLOCKS = Ensemble("two-blocks", {"n": 60, "k_intra": 13}, "k_inter", [], seed=0)
CLIQUE = Ensemble("clique", {"n": 70, "clique_size": 7}, "k_bg", [], seed=0)
LEADERS = {"1", "2", "3", "4", "33", "34"}
FACTION = set(map(str, [*range(1, 9), 11, 12, 13, 14, 17, 18, 20, 22]))


def real(name):
    return read_network(SNAPSHOT / f"{name}-links.csv")


def random_matrix(seed, n=24, directed=False, density=0.3):
    links = np.random.default_rng(seed).random((n, n)) < density
    np.fill_diagonal(links, False)
    return (links if directed else np.triu(links) | np.triu(links).T).astype(float)


def random_weights(seed, n=24):
    """A fifth of the entries are unknown, and the largest weight is 1."""
    rng = np.random.default_rng([seed, 1])
    weights = rng.random((n, n)) * (rng.random((n, n)) > 0.2)
    return weights / weights.max()


def soft_memberships(seed, n=24, c=3):
    return np.random.default_rng([seed, 2]).dirichlet(np.ones(c), n)


def partition(result):
    return {frozenset(group) for group in result.communities()}


def prepare(graph, *arguments):
    return PreparedNetwork(as_network(graph, "ignore"), *arguments)

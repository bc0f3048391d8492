"""Modularity, and the planted partition model, by which partitions into communities are judged.

Neither is in the paper. The model is Zhang and Peixoto's, Phys. Rev. Research 2, 043271 (2020):
each node keeps its degree, each community has its own number of links inside, and all pairs of
communities are alike. The network is undirected, and has no self-loops.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import gammaln


class CommunityCounts(NamedTuple):
    """For each community. None is empty."""

    sizes: np.ndarray
    inside: np.ndarray
    """Its links."""
    stubs: np.ndarray
    """The sum of its nodes' degrees."""

    @classmethod
    def of(cls, graph: sparse.csr_array, labels: np.ndarray) -> "CommunityCounts":
        sizes, sources = np.bincount(labels), np.repeat(labels, np.diff(graph.indptr))
        arcs_inside = np.bincount(sources[sources == labels[graph.indices]], minlength=len(sizes))
        return cls(sizes, arcs_inside // 2, np.bincount(sources, minlength=len(sizes)))


def modularity(counts: CommunityCounts) -> float:
    """The share of links inside the communities, less what their degrees would give by chance."""
    observed, by_chance = _shares_inside(counts)
    return observed - by_chance


def rates(counts: CommunityCounts) -> tuple[float, float]:
    """Of links inside and between the communities, each over its rate by chance.

    Half a link is added to each kind, which keeps both positive.
    """
    _, by_chance = _shares_inside(counts)
    observed = (counts.inside.sum() + 0.5) / (counts.stubs.sum() / 2 + 1)
    return observed / max(by_chance, 1e-12), (1 - observed) / max(1 - by_chance, 1e-12)


def description_length(counts: CommunityCounts) -> float:
    """−ln Pr(A, partition), but for a term that is the same for all partitions."""
    sizes, inside, stubs = counts
    c, links = len(sizes), stubs.sum() // 2
    between = links - inside.sum()
    # The links, given the degrees and these counts.
    log_p = (inside * math.log(2) + gammaln(inside + 1)).sum() - gammaln(stubs + 1).sum()
    if c > 1:
        log_p += gammaln(between + 1) - between * math.log(math.comb(c, 2))
        log_p -= math.log(links + 1) + _log_multisets(c, inside.sum())
    # The degrees, given each community's sum of them.
    log_p -= _log_multisets(sizes, stubs).sum()
    return float(-log_p - log_prior(sizes))


def log_prior(sizes: np.ndarray) -> float:
    """ln Pr(partition): any number of communities, any sizes, and any members."""
    c, n = len(sizes), sizes.sum()
    return float(gammaln(sizes + 1).sum() - gammaln(n + 1) - _log_multisets(c, n - c) - math.log(n))


def degree_term(degrees: np.ndarray) -> float:
    """The part of ln Pr(A, partition) that `description_length` leaves out."""
    return float(gammaln(degrees + 1).sum())


def _shares_inside(counts: CommunityCounts) -> tuple[float, float]:
    total = max(counts.stubs.sum(), 1)
    return float(2 * counts.inside.sum() / total), float(((counts.stubs / total) ** 2).sum())


def _log_multisets(kinds: np.ndarray | int, items: np.ndarray | int) -> np.ndarray:
    """The ways to deal so many like items to so many kinds."""
    return gammaln(kinds + items) - gammaln(kinds) - gammaln(items + 1)

"""What `n_groups="coarse"` chooses: communities, with more links inside than between.

The candidates are modularity's maxima at several resolutions, and what sampling makes of each. The
planted partition model chooses among them. It overlooks communities that are faint or very sparse,
so it is overruled where the modularity is clearly above that of rewired copies.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.fitting.communities.chance import LEAST_COPIES_FOR_A_TEST, Chance, highest_modularity
from apbema.kernels.louvain import between_groups
from apbema.kernels.planted_sampler import consensus
from apbema.model.planted_partition import CommunityCounts, description_length, modularity
from apbema.network.members import members_of
from apbema.search.budget import Budget
from apbema.search.streams import Stream
from apbema.search.workers import Workers

_RESOLUTIONS = 1, 2**-1, 2**-0.5, 2**0.5, 2
_SWEEPS = Budget(work=200_000_000, least=0, most=90)
_LEAST_SWEEPS = 9
# Odds of 100 to 1, which Jeffreys calls decisive. Below them, the higher modularity wins.
_DECISIVE = math.log(100)
# In standard deviations of the copies: what it takes to divide a community that the model chose.
_CLEAR_LEAD = 5


class Candidate(NamedTuple):
    labels: np.ndarray
    length: float
    """Its description length."""
    modularity: float

    @classmethod
    def of(cls, graph: sparse.csr_array, labels: np.ndarray) -> "Candidate":
        counts = CommunityCounts.of(graph, labels)
        return cls(labels, description_length(counts), modularity(counts))

    @property
    def n_groups(self) -> int:
        return int(self.labels.max()) + 1


class Communities(NamedTuple):
    chosen: Candidate
    candidates: list[Candidate]
    """The first is one group, and the second has about the highest modularity."""
    chance: Chance
    is_faint: bool
    """Whether the model was overruled."""


def find_communities(graph: sparse.csr_array, seed: int, workers: Workers) -> Communities:
    """`graph` is symmetric, of 0 and 1, and has neither self-loops nor nodes without links."""
    candidates = _candidates(graph, seed, workers)
    best, chance = _best(candidates), Chance.of(graph, seed, workers)
    is_decisive = best.length < candidates[0].length - _DECISIVE
    if is_decisive and best.modularity > chance.mean:
        return Communities(best, candidates, chance, is_faint=False)

    if len(chance.modularities) < LEAST_COPIES_FOR_A_TEST:
        chance = Chance.of(graph, seed, workers, LEAST_COPIES_FOR_A_TEST)
    highest, chosen = candidates[1], best
    if highest.modularity <= chance.limit:
        return Communities(best, candidates, chance, is_faint=False)
    if best.n_groups == 1:
        least = (chance.mean + chance.limit) / 2
        chosen = _best([each for each in candidates if each.modularity > least])
    # A low modularity is right for two large communities, and for a small one beside a random rest.
    is_lower = chosen.modularity < highest.modularity
    if is_lower and _largest_has_communities(graph, chosen.labels, seed, workers):
        chosen = highest
    return Communities(chosen, candidates, chance, is_faint=chosen is not best)


def merged_down(graph: sparse.csr_array, labels: np.ndarray, most: int) -> np.ndarray:
    """Whole communities are merged, those first that lose the least modularity."""
    while (count := int(labels.max()) + 1) > most:
        between = between_groups(graph, labels)
        stubs, linked = between.sum(axis=1), sparse.triu(between, 1).tocoo()
        # Among the pairs without links, the smallest communities lose the least.
        by_size = np.argsort(stubs, kind="stable")
        first, second = np.r_[linked.row, by_size[:-1]], np.r_[linked.col, by_size[1:]]
        gains = between[first, second] - stubs[first] * stubs[second] / graph.nnz
        names, taken = np.arange(count), set[int]()
        merges = min(count - most, max(count // 10, 1))
        for pair in np.argsort(-gains, kind="stable"):
            if len(taken) < 2 * merges and taken.isdisjoint((first[pair], second[pair])):
                names[second[pair]] = first[pair]
                taken |= {first[pair], second[pair]}
        labels = np.unique(names, return_inverse=True)[1][labels]
    return labels


def _candidates(graph: sparse.csr_array, seed: int, workers: Workers) -> list[Candidate]:
    def at(number: int) -> list[np.ndarray | None]:
        rng = Stream.COMMUNITIES.of(seed, 1, number)
        labels = highest_modularity(graph, _RESOLUTIONS[number], rng)
        sweeps = _SWEEPS.buys(len(labels) * (int(labels.max()) + 1) + 4 * graph.nnz)
        return [labels, consensus(graph, labels, sweeps, rng) if sweeps >= _LEAST_SWEEPS else None]

    count = len(_RESOLUTIONS)
    pairs = workers.map(at, range(count), count, "communities")
    plain, *others = (
        Candidate.of(graph, _without_linkless(graph, each))
        for pair in pairs
        for each in pair
        if each is not None
    )
    one_group = Candidate.of(graph, np.zeros(graph.shape[0], int))
    return [one_group, plain, *(each for each in others if each.modularity > 0)]


def _without_linkless(graph: sparse.csr_array, labels: np.ndarray) -> np.ndarray:
    """A group with no link inside, such as some hubs, is no community. Its nodes join others."""
    is_community = CommunityCounts.of(graph, labels).inside > 0
    strays = np.flatnonzero(~is_community[labels])
    links = sparse.csr_array((graph[strays] @ members_of(labels)) * is_community)
    labels = labels.copy()
    if len(strays):
        labels[strays] = np.where(links.sum(axis=1) > 0, links.argmax(axis=1), labels[strays])
    return np.unique(labels, return_inverse=True)[1]


def _best(candidates: list[Candidate]) -> Candidate:
    shortest = min(candidates, key=lambda each: each.length)
    if shortest.n_groups == 1:
        return shortest
    close = [each for each in candidates if each.length < shortest.length + _DECISIVE]
    return max(close, key=lambda each: each.modularity)


def _largest_has_communities(
    graph: sparse.csr_array, labels: np.ndarray, seed: int, workers: Workers
) -> bool:
    members = labels == CommunityCounts.of(graph, labels).stubs.argmax()
    inside = graph[members][:, members]
    if not inside.nnz:
        return False
    found = highest_modularity(inside, 1, Stream.COMMUNITIES.of(seed, 2))
    chance = Chance.of(inside, seed, workers, LEAST_COPIES_FOR_A_TEST)
    lead = modularity(CommunityCounts.of(inside, found)) - chance.mean
    return lead > _CLEAR_LEAD * chance.modularities.std(ddof=1) + 1e-9

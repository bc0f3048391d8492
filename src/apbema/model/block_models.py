"""Stochastic block models, with their parameters integrated out. These are not in the paper.

A *block* is a pair of groups, and is of one of two *kinds*: within a group, or between two.
Self-loops play no part.

block: a pair of nodes is linked with its block's probability, which has a flat prior. This is
APBEMA with ρ_rj tied to the group of j, and with an undirected link counted once.

degree-corrected: each kind has a Poisson number of links, whose mean has an exponential prior that
fits the network. Its blocks' shares of them have a flat prior. Each node keeps its degree, and a
group's stubs (half-links) are dealt out to its blocks at random. The degrees are taken as given,
so they favour no partition: a group of e stubs has the factor 1 / Γ(e) = e / e!. Of that, 1 / e!
counts the ways to deal them, and e makes up for the prior on the blocks' shares, which has treated
the group's total as unknown. A directed network has outgoing and incoming stubs.

In both, with probability ½ the blocks of a kind are *tied*: all alike, as in the planted partition
model. That has fewer parameters, and so finds fainter groups where it holds. The groups' shares of
the nodes have a mixture of two Dirichlet priors.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

CONCENTRATIONS = 5.0, 100.0
"""Of the two Dirichlet priors on group shares: for any sizes, and for nearly equal ones."""
PRIOR_SHARES = 0.1, 0.9
"""How probable each is. Under the first alone, a faint division would lose to tiny groups."""


class BlockModel(NamedTuple):
    degree_corrected: bool
    directed: bool

    @property
    def arcs_per_link(self) -> int:
        return 1 if self.directed else 2


class BlockCounts(NamedTuple):
    """All that the probability of a partition depends on."""

    sizes: np.ndarray
    arcs: np.ndarray
    """(c, c): from group to group. An undirected link counts as an arc each way."""

    @classmethod
    def of(cls, A: np.ndarray, labels: np.ndarray, c: int) -> "BlockCounts":
        members = np.eye(c, dtype=np.int64)[labels]
        return cls(members.sum(axis=0), members.T @ (A - np.diag(np.diag(A))).astype(int) @ members)


def log_joint(counts: BlockCounts, model: BlockModel) -> float:
    """ln Pr(A, partition). The degree-corrected model adds `degree_term` to this."""
    either = np.logaddexp(*log_likelihoods(counts, model)) - np.log(2)
    return float(either) + log_prior(counts.sizes)


def log_prior(sizes: np.ndarray) -> float:
    """ln Pr(partition), from its groups' sizes."""
    alpha = np.array(CONCENTRATIONS)
    each = (gammaln(sizes[:, None] + alpha) - gammaln(alpha)).sum(axis=0)
    each += gammaln(len(sizes) * alpha) - gammaln(sizes.sum() + len(sizes) * alpha)
    return float(np.logaddexp.reduce(each + np.log(PRIOR_SHARES)))


def log_likelihoods(counts: BlockCounts, model: BlockModel) -> np.ndarray:
    """ln Pr(A | partition), with the blocks free and with them tied."""
    sizes, arcs = counts
    c, ways = len(sizes), model.arcs_per_link
    between = ~np.eye(c, dtype=bool)
    inner, pairs = arcs.diagonal() / ways, sizes * (sizes - 1) / ways
    outer, other_pairs = arcs[between], np.outer(sizes, sizes)[between]
    free = _block_terms(inner, pairs, model).sum()
    free += _block_terms(outer, other_pairs, model).sum() / ways

    links = np.array([inner.sum(), outer.sum() / ways])[:c]  # by kind; one group has one kind
    tied = _block_terms(links, np.array([pairs.sum(), other_pairs.sum() / ways])[:c], model)
    if not model.degree_corrected:
        return np.array([free, tied.sum()])
    free += _kind_terms(links, c, model)
    mean = max(links.sum(), 1) / len(links)
    shared = links.sum() * np.log(mean) - (links.sum() + len(links)) * np.log1p(mean)
    shared += _stub_terms(arcs.sum(axis=1), arcs.sum(axis=0), model).sum()
    shared += links[0] * np.log(ways)
    return shared + np.array([free, (tied - links * np.log(_blocks(c, model))).sum()])


def degree_term(out_degrees: np.ndarray, in_degrees: np.ndarray, model: BlockModel) -> float:
    """The part of ln Pr(A, partition) that is the same for all partitions."""
    sides = _corrected_sides(out_degrees, in_degrees, model)
    return float(sum(gammaln(degrees + 1).sum() for degrees in sides))


def merge_gains(
    counts: BlockCounts, model: BlockModel, pairs: tuple[np.ndarray, np.ndarray] | None = None
) -> tuple[np.ndarray, ...]:
    """Pairs of groups a < b, and what merging each adds to `log_joint`, up to a constant.

    That is with free blocks, and under the prior for any sizes. By default all pairs are tried.
    """
    sizes, arcs = counts
    c, ways = len(sizes), model.arcs_per_link
    a, b = pairs or np.triu_indices(c, 1)

    def group_terms(own: np.ndarray) -> np.ndarray:
        size, inner, out, into = own
        terms = _block_terms(inner / ways, size * (size - 1) / ways, model)
        return terms + gammaln(size + CONCENTRATIONS[0]) + _stub_terms(out, into, model)

    alone = np.array([sizes, arcs.diagonal(), arcs.sum(axis=1), arcs.sum(axis=0)])
    together, across = alone[:, a] + alone[:, b], arcs[a, b] + arcs[b, a]
    together[1] += across
    before = group_terms(alone)
    gains = group_terms(together) - before[a] - before[b]
    others = (np.arange(c) != a[:, None]) & (np.arange(c) != b[:, None])
    for side in [arcs, arcs.T] if model.directed else [arcs]:
        side = side * (1 - np.eye(c, dtype=int))
        terms = _block_terms(side, np.outer(sizes, sizes), model)
        merged = _block_terms((side[a] + side[b]) * others, np.outer(together[0], sizes), model)
        gains += ((merged - terms[a] - terms[b]) * others).sum(axis=1) - terms[a, b]
    if model.degree_corrected:
        inner = arcs.trace() + across
        links = np.stack([inner, arcs.sum() - inner], axis=1)[:, : c - 1] / ways
        gains += _kind_terms(links, c - 1, model) + links[:, 0] * np.log(ways)
    return a, b, gains


def _block_terms(links: np.ndarray, pairs: np.ndarray, model: BlockModel) -> np.ndarray:
    """What a block adds with so many links, among so many pairs of nodes."""
    if model.degree_corrected:
        return gammaln(links + 1)
    return gammaln(links + 1) + gammaln(pairs - links + 1) - gammaln(pairs + 2)


def _blocks(c: int, model: BlockModel) -> np.ndarray:
    """How many there are of each kind."""
    return np.array([c, c * (c - 1) / model.arcs_per_link])[:c]


def _kind_terms(links: np.ndarray, c: int, model: BlockModel) -> np.ndarray:
    """What the links of each kind (..., kinds) add, if a flat prior shares them among blocks."""
    blocks = _blocks(c, model)
    return (gammaln(links + 1) + gammaln(blocks) - gammaln(links + blocks)).sum(axis=-1)


def _stub_terms(out: np.ndarray, into: np.ndarray, model: BlockModel) -> np.ndarray:
    """What a group adds through the ways to deal out its outgoing and incoming stubs."""
    sides = _corrected_sides(out, into, model)
    return -sum((gammaln(stubs.clip(1)) for stubs in sides), np.zeros(len(out)))


def _corrected_sides(out: np.ndarray, into: np.ndarray, model: BlockModel) -> list[np.ndarray]:
    """The degrees that the model takes as given."""
    if not model.degree_corrected:
        return []
    return [out, into] if model.directed else [out]

"""A block model's posterior on one network, and what sampling tells of it around a partition."""

import math
from copy import copy
from typing import NamedTuple

import numpy as np

from apbema.kernels import gibbs
from apbema.kernels.alignment import aligned_means
from apbema.model import block_models
from apbema.model.block_models import BlockCounts, BlockModel
from apbema.search.budget import Budget, within
from apbema.search.models import SampledModel
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.streams import Stream
from apbema.search.workers import Workers

_CHAINS_AVERAGED = 4
_ENTROPY_SWEEPS = 4
# Groups persist if memberships that are `_LAG` Gibbs sweeps apart are still correlated: their
# covariance must be this share of the variance that memberships of 0 and 1 would have.
_LAG, _LEAST_OVERLAP = 40, 0.2
# A lead of 3 in the logarithm makes groups twenty times as probable as none.
STRONG_EVIDENCE = 3.0
# On random graphs of a few thousand nodes, `evidence` is too high by up to this much for each node.
_BIAS_PER_NODE = 0.015
_AVERAGED_SWEEPS = Budget(work=20_000_000, least=45, most=150)
_EVIDENCE_ESTIMATES = Budget(work=2_000_000, least=3, most=15)
# Past this many numbers in a chain's record, sweeps in a row are added up before they are aligned.
_RECORDED = 2_000_000


class Average(NamedTuple):
    memberships: np.ndarray
    sweeps: int
    spread: float
    """How far two halves of the chains differ: the mean total variation distance of a node."""


class Posterior:
    def __init__(
        self, network: PreparedNetwork, model: SampledModel, count: int, seed: int
    ) -> None:
        self.n, self.c, self._seed = network.n, count, seed
        self.model = BlockModel(model.degree_corrected, network.network.directed)
        self.evidence_error = math.sqrt(self.n)  # roughly
        self.least_lead = max(STRONG_EVIDENCE, min(_BIAS_PER_NODE * self.n, self.evidence_error))
        """By how much groups must lead in `evidence`, to be more than noise."""
        self._work_per_group = network.work(1)
        self._graph = gibbs.Graph.of(network.network.adjacency, self.model)
        out = np.diff(self._graph.out.offsets).astype(np.int64)
        into = np.diff(self._graph.into.offsets).astype(np.int64)
        self._in_degrees = into if self.model.directed else out
        self._degree_term = block_models.degree_term(out, into, self.model)

    def chain(self, labels: np.ndarray, c: int) -> gibbs.Chain:
        return gibbs.Chain(self._graph, self.model, labels, c)

    def rng(self, stream: Stream, *numbers: int) -> np.random.Generator:
        return stream.of(self._seed, *numbers)

    def with_count(self, count: int) -> "Posterior":
        other = copy(self)
        other.c = count
        return other

    def affordable(self, budget: Budget) -> int:
        return budget.buys(self.c * self._work_per_group)

    def log_joint(self, counts: BlockCounts) -> float:
        return block_models.log_joint(counts, self.model) + self._degree_term

    def looks_tied(self, counts: BlockCounts) -> bool:
        """Whether the planted partition model fits better than free blocks do."""
        free, tied = block_models.log_likelihoods(counts, self.model)
        return bool(tied > free)

    def evidence(self, labels: np.ndarray) -> float:
        """An estimate of ln Σ Pr(A, partition), over the partitions around this one.

        That is their mean ln Pr plus their entropy. The entropy comes from each node's memberships
        over a few sweeps. Those of one sweep would understate it, and those of many overstate it.
        """
        chain, rng = self.chain(labels, self.c), self.rng(Stream.EVIDENCE)
        tied, estimates = self.looks_tied(chain.counts), []
        for _ in range(2 * self.affordable(_EVIDENCE_ESTIMATES)):
            q = np.zeros((1, self.n, self.c), np.float32)
            chain.sweep(np.ones(_ENTROPY_SWEEPS), tied, rng, q)
            drawn = q[0, np.arange(self.n), chain.labels] / _ENTROPY_SWEEPS
            estimates.append(self.log_joint(chain.counts) - np.log(drawn, dtype=float).sum())
        return float(np.mean(estimates[len(estimates) // 2 :]))  # the first half is the burn-in

    def least_evidence(self, labels: np.ndarray) -> float:
        """That of this partition alone, under every numbering of its groups."""
        numberings = math.lgamma(self.c + 1) - math.lgamma(self.c - labels.max())
        return self.log_joint(self.chain(labels, self.c).counts) + numberings

    def lead_over_one_group(self, labels: np.ndarray) -> float:
        """In the logarithm of the evidence."""
        return self.evidence(labels) - self.log_joint(self.chain(np.zeros(self.n), 1).counts)

    def persists(self, labels: np.ndarray) -> bool:
        """Whether the partition, and a chain's early memberships, still tell of its late ones.

        Groups in noise melt away. While they do, `evidence` is too high by an amount that grows as
        n, since it takes neighbours for independent.
        """
        chain, record = self.chain(labels, self.c), np.zeros((3, self.n, self.c), np.float32)
        chain.sweep(
            np.ones(3 * _LAG), self.looks_tied(chain.counts), self.rng(Stream.PERSISTENCE), record
        )
        early, _, late = record / _LAG

        def overlaps(memberships: np.ndarray) -> bool:
            pi = memberships.mean(axis=0)
            covariance = ((memberships - pi) * late).sum() / self.n
            return bool(covariance > _LEAST_OVERLAP * (pi @ (1 - pi)))

        return overlaps(early) and overlaps(np.eye(self.c, dtype=np.float32)[labels])

    def average(self, labels: np.ndarray, workers: Workers) -> Average:
        """Over several chains from one partition, with their groups' numbers aligned."""
        sweeps = self.affordable(_AVERAGED_SWEEPS)
        n_recorded = within(_RECORDED // (self.n * self.c), 1, sweeps)

        def sample(number: int) -> np.ndarray:
            chain, rng = self.chain(labels, self.c), self.rng(Stream.AVERAGING, number)
            tied = self.looks_tied(chain.counts)
            record = np.zeros((n_recorded, self.n, self.c), np.float32)
            chain.sweep(np.ones(sweeps // 10), tied, rng)  # the burn-in
            chain.sweep(np.ones(sweeps), tied, rng, record)
            return record

        records = workers.map(sample, range(_CHAINS_AVERAGED), _CHAINS_AVERAGED, "sampling")
        means = aligned_means(list(records), labels)
        gaps = means[::2].mean(axis=0) - means[1::2].mean(axis=0)
        spread = float(np.abs(gaps).sum(axis=1).mean() / 2)
        return Average(means.mean(axis=0), _CHAINS_AVERAGED * sweeps, spread)

    def link_rates(self, labels: np.ndarray, counts: BlockCounts) -> np.ndarray:
        """(c, n): the links expected from a node of group r to node j, with free blocks."""
        sizes, arcs = counts
        if self.model.degree_corrected:
            theta = (self._in_degrees + 1) / (arcs.sum(axis=0) + sizes)[labels]
            return (arcs / np.maximum(sizes, 1)[:, None])[:, labels] * theta
        own = np.eye(self.c, dtype=int)
        ways = np.where(own, self.model.arcs_per_link, 1)
        links, pairs = arcs / ways, sizes[:, None] * (sizes - own) / ways
        return ((links + 1) / (pairs + 2))[:, labels]

"""The search for the block models: chains from many starts, then splits and merges of the best."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from apbema import metrics
from apbema.fitting.blocks.cheapest_merges import merged
from apbema.fitting.blocks.posterior import Posterior
from apbema.kernels import gibbs
from apbema.model import block_models
from apbema.model.partitions import renumbered
from apbema.search import spectral
from apbema.search.budget import Budget, within
from apbema.search.first_runs import first_runs
from apbema.search.maxima import Run, by_partition
from apbema.search.models import APBEMA, SampledModel
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.streams import Stream
from apbema.search.workers import Workers


class _SpectralStart(NamedTuple):
    has_too_many_groups: bool
    """Merging down from too many finds small groups."""
    is_tied: bool
    """Tied blocks find fainter groups, but hide those of other patterns."""


_TOO_MANY = _SpectralStart(has_too_many_groups=True, is_tied=False)
_TIED = _SpectralStart(has_too_many_groups=False, is_tied=True)
_FREE = _SpectralStart(has_too_many_groups=False, is_tied=False)
_SPECTRAL_STARTS = _TOO_MANY, _TIED, _TOO_MANY, _FREE, _TOO_MANY, _TIED
_LEAST_ROUNDS = 7
_COLDEST = 0.2
_SPLITS_PER_ROUND = 2
_EM_STARTS_PER_CHAIN = 10
_EM_ITERATIONS = Budget(work=20_000_000, least=5, most=300)
_SETTLING_SWEEPS = Budget(work=1_000_000, least=5, most=10)
_SPLITTING_ROUNDS = Budget(work=8_000_000, least=0, most=10)
# Below this size, chains from APBEMA's maxima mix well enough without splitting and merging.
_LEAST_NODES_TO_SPLIT = 100


class Sampler:
    def __init__(self, network: PreparedNetwork, options: SearchOptions, workers: Workers) -> None:
        self.network, self.options, self.workers = network, options, workers
        self.c = options.n_groups
        assert isinstance(options.model, SampledModel)
        self.posterior = Posterior(network, options.model, self.c, options.seed)
        self._too_many = min(3 * self.c + 4, network.n)
        self.disagreement = 0.0
        """After a search, the share of nodes placed differently by a rival of like evidence."""

    def search(self, proposal: np.ndarray | None = None) -> list[list[Run]]:
        """Where the chains end, by partition, the best first. One more starts from `proposal`."""
        dimensions = self.c, self._too_many
        embeddings = self.workers.map(self._embedding, dimensions, 2, "embedding")
        points = dict(zip(dimensions, embeddings, strict=True))
        runs = self._first_chains(points)
        if proposal is not None:
            runs.append(self.settled(proposal))
        score = self._criterion(runs)
        if self.c > 2 or (self.c == 2 and self.network.n >= _LEAST_NODES_TO_SPLIT):
            best = int(np.argmax(list(map(score, runs))))
            runs[best] = self._improved_by_splits(runs[best], points[self._too_many], score)
        return sorted(by_partition(runs), key=lambda same: -score(same[0]))

    def settled(self, labels: np.ndarray) -> Run:
        """One chain from this partition."""
        chain = self.posterior.chain(labels, self.c)
        rng = self.posterior.rng(Stream.PROPOSED_CHAIN)
        return self._settle(chain, self.posterior.looks_tied(chain.counts), rng)

    def _embedding(self, dimensions: int) -> np.ndarray:
        # A random vector's share of faint groups falls as 1 / n, so they take log n rounds.
        fast_rounds = self.network.n.bit_length() if dimensions == self.c else _LEAST_ROUNDS
        return spectral.embed(
            self.network.both_ways,
            dimensions,
            by_degree=False,
            rng=self.posterior.rng(Stream.CHAIN_EMBEDDING),
            fast_rounds=fast_rounds,
        )

    def _first_chains(self, points: dict[int, np.ndarray]) -> list[Run]:
        """`points` has a spectral embedding for each number of groups that a start may have."""

        def run_chain(task: tuple[int, np.ndarray | None]) -> Run:
            number, labels = task
            rng, count, tied = self.posterior.rng(Stream.FIRST_CHAIN, number), self.c, False
            if labels is None:
                start = _SPECTRAL_STARTS[number % len(_SPECTRAL_STARTS)]
                count = self._too_many if start.has_too_many_groups else self.c
                labels, tied = spectral.cluster(points[count], count, rng), start.is_tied
            return self._settle(self.posterior.chain(labels, count), tied, rng)

        starts = self._starts()
        return list(self.workers.map(run_chain, enumerate(starts), len(starts), f"{self.c} groups"))

    def _improved_by_splits(
        self, best: Run, points: np.ndarray, score: Callable[[Run], float]
    ) -> Run:
        for number in range(self.posterior.affordable(_SPLITTING_ROUNDS)):
            rngs = [self.posterior.rng(Stream.SPLIT, number, k) for k in range(_SPLITS_PER_ROUND)]
            attempt = partial(self._split_and_merge, best.labels, points)
            tried = self.workers.map(attempt, rngs, len(rngs), "splits")
            best = max([best, *tried], key=score)
        return best

    def _criterion(self, runs: list[Run]) -> Callable[[Run], float]:
        """ln Pr(A, partition), unless the groups are so faint that ln Pr(A | partition) is better.

        Any one division into faint groups is less probable than one that leaves nearly all nodes
        together. But there are very many like it, so its evidence can be far greater.
        """

        def joint(run: Run) -> float:
            return run.objective

        def likelihood(run: Run) -> float:
            return run.objective - block_models.log_prior(np.bincount(run.labels, minlength=self.c))

        posterior = self.posterior
        by_joint, by_likelihood = max(runs, key=joint), max(runs, key=likelihood)
        if likelihood(by_likelihood) - likelihood(by_joint) < posterior.evidence_error:
            return joint
        partitions = by_joint.labels, by_likelihood.labels
        first, rival = self.workers.map(posterior.evidence, partitions, 2, "weighing")
        # If the first partition sets hardly any nodes apart, a small lead is enough to beat it.
        apart = self.network.n - np.bincount(by_joint.labels).max()
        if rival <= first + min(posterior.evidence_error, apart):
            return joint
        if rival < first + posterior.evidence_error:
            self.disagreement = metrics.share_moved(metrics.confusion(*partitions))
        return likelihood

    def _starts(self) -> list[np.ndarray | None]:
        """None for each spectral start, and then the best maxima of EM."""
        options, count = self.options, self.options.drawn_starts
        n_spectral = 0
        if options.start == "spectral":
            n_spectral = count
        elif options.start == "mixed":
            n_spectral = min(count, len(_SPECTRAL_STARTS))
        starts: list[np.ndarray | None] = [None] * n_spectral
        if n_spectral < count:
            starts += self._maxima_of_em(count - n_spectral)
        return starts

    def _maxima_of_em(self, count: int) -> list[np.ndarray]:
        """The best partitions that plain EM finds. If there are too few, they are repeated."""
        options, n_starts = self.options, _EM_STARTS_PER_CHAIN * count
        plain = replace(
            options,
            model=APBEMA,
            partition=None,
            w=0.0 if self.posterior.model.degree_corrected else 1.0,
            n_starts=n_starts,
            start="uniform-rho" if options.start == "mixed" else options.start,
            refine=False,
            tol=1e-4,
            max_iter=_EM_ITERATIONS.buys(self.network.work(self.c) * n_starts),
        )
        maxima = by_partition(first_runs(self.network, plain, self.workers))
        return [maxima[k % len(maxima)][0].labels for k in range(count)]

    def _settle(self, chain: gibbs.Chain, tied: bool, rng: np.random.Generator) -> Run:
        """Sample, merge down to c with sweeps in between, and cool."""
        posterior = self.posterior
        warm = np.ones(posterior.affordable(_SETTLING_SWEEPS))
        chain.sweep(np.concatenate([warm, warm]), tied, rng)
        while (k := len(chain.counts.sizes)) > self.c:
            merges = within(k // 5, 2, (k - self.c + 1) // 2)
            chain = posterior.chain(*merged(chain.labels, chain.counts, posterior.model, merges))
            chain.sweep(warm, tied, rng)
        cooling = _COLDEST ** np.linspace(0, 1, len(warm))
        chain.sweep(cooling, posterior.looks_tied(chain.counts), rng)
        [labels] = renumbered(chain.labels[None], k)
        objective = posterior.log_joint(chain.counts)
        return Run(labels, objective, iterations=0, converged=True, memberships=None)

    def _split_and_merge(
        self, labels: np.ndarray, points: np.ndarray, rng: np.random.Generator
    ) -> Run:
        """Split some groups in two by their spectral `points`, and merge back down to c."""
        labels, k = labels.copy(), self.c
        for group in rng.permutation(self.c)[: max(3, self.c // 3)]:
            members = np.flatnonzero(labels == group)
            if len(members) > 1:
                halves = spectral.cluster(points[members], 2, rng)
                labels[members[halves == 1]] = k
                k += 1
        chain = self.posterior.chain(labels, k)
        return self._settle(chain, self.posterior.looks_tied(chain.counts), rng)

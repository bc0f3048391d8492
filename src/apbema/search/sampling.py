"""The search for the block models: chains from many starts, then splits and merges of the best."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from apbema import metrics
from apbema.kernels import gibbs
from apbema.model import block_models
from apbema.search import spectral
from apbema.search.maxima import Run, by_partition, renumbered
from apbema.search.merging import merged
from apbema.search.multistart import first_runs
from apbema.search.options import Budget, SearchOptions, within
from apbema.search.posterior import Posterior
from apbema.search.prepared import PreparedNetwork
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
_EM_STARTS_PER_CHAIN = 10
_EM_ITERATIONS = Budget(work=20_000_000, least=5, most=300)
_SETTLING_SWEEPS = Budget(work=1_000_000, least=5, most=10)
_SPLITTING_ROUNDS = Budget(work=8_000_000, least=0, most=10)
# Below this size, chains from APBEMA's maxima mix well enough without splitting and merging.
_LEAST_NODES_TO_SPLIT = 100


class Sampler:
    def __init__(self, network: PreparedNetwork, options: SearchOptions, workers: Workers) -> None:
        self.network, self.options, self.workers = network, options, workers
        self.posterior, self.c = (
            Posterior(network, options.model, options.n_groups, options.seed),
            options.n_groups,
        )
        self.disagreement = 0.0
        """After a search, the share of nodes placed differently by a rival of like evidence."""

    def search(self, proposal: np.ndarray | None = None) -> list[list[Run]]:
        """Where the chains end, by partition, the best first. One more starts from `proposal`."""
        posterior, c = self.posterior, self.c
        many = min(3 * c + 4, self.network.n)

        def embed(k: int) -> np.ndarray:
            # A random vector's share of faint groups falls as 1 / n, so they take log n rounds.
            fast_rounds = self.network.n.bit_length() if k == c else _LEAST_ROUNDS
            return spectral.embed(self.network.adjacency, k, False, posterior.rng(0), fast_rounds)

        points = dict(
            zip((c, many), self.workers.map(embed, (c, many), 2, "embedding"), strict=True)
        )

        def start_chain(task: tuple[int, np.ndarray | None]) -> Run:
            number, labels = task
            rng, k, tied = posterior.rng(1, number), c, False
            if labels is None:
                too_many, tied = _SPECTRAL_STARTS[number % len(_SPECTRAL_STARTS)]
                k = many if too_many else c
                labels = spectral.cluster(points[k], k, rng)
            return self._settle(posterior.chain(labels, k), tied, rng)

        starts = self._starts()
        runs = list(self.workers.map(start_chain, enumerate(starts), len(starts), f"{c} groups"))
        if proposal is not None:
            runs.append(self.settled(proposal))
        score = self._criterion(runs)
        best = int(np.argmax(list(map(score, runs))))
        splits = c > 2 or (c == 2 and self.network.n >= _LEAST_NODES_TO_SPLIT)
        for number in range(posterior.affordable(_SPLITTING_ROUNDS) if splits else 0):
            rngs = [posterior.rng(2, number, k) for k in range(2)]
            tried = self.workers.map(
                lambda rng: self._split_and_merge(runs[best].labels, points[many], rng),
                rngs,
                2,
                "splits",
            )
            runs[best] = max([runs[best], *list(tried)], key=score)
        return sorted(by_partition(runs), key=lambda same: -score(same[0]))

    def settled(self, labels: np.ndarray) -> Run:
        """One chain from this partition."""
        chain = self.posterior.chain(labels, self.c)
        return self._settle(chain, self.posterior.looks_tied(chain.counts), self.posterior.rng(7))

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
        leaders = [max(runs, key=score) for score in (joint, likelihood)]
        if likelihood(leaders[1]) - likelihood(leaders[0]) < posterior.evidence_error:
            return joint
        partitions = [run.labels for run in leaders]
        first, rival = self.workers.map(posterior.evidence, partitions, 2, "weighing")
        # If the likelier partition sets hardly any nodes apart, a small lead is enough to beat it.
        apart = self.network.n - np.bincount(partitions[0]).max()
        if rival <= first + min(posterior.evidence_error, apart):
            return joint
        if rival < first + posterior.evidence_error:
            self.disagreement = metrics.share_moved(metrics.confusion(*partitions))
        return likelihood

    def _starts(self) -> list[np.ndarray | None]:
        """None for each spectral start, and then the best maxima of EM."""
        options, count = self.options, self.options.n_starts
        clustered = {"spectral": count, "mixed": min(count, len(_SPECTRAL_STARTS))}.get(
            options.start, 0
        )
        if clustered == count:
            return [None] * count
        n_starts = _EM_STARTS_PER_CHAIN * (count - clustered)
        plain = replace(
            options,
            model="apbema",
            w=0.0 if self.posterior.model.degree_corrected else 1.0,
            n_starts=n_starts,
            start="uniform-rho" if options.start == "mixed" else options.start,
            refine=False,
            tol=1e-4,
            max_iter=_EM_ITERATIONS.buys(self.network.work(self.c) * n_starts),
        )
        maxima = by_partition(first_runs(self.network, plain, self.workers))
        return [None] * clustered + [
            maxima[k % len(maxima)][0].labels for k in range(count - clustered)
        ]

    def _settle(self, chain: gibbs.Chain, tied: bool, rng: np.random.Generator) -> Run:
        """Sample, merge down to c with sweeps in between, and cool."""
        posterior = self.posterior
        warm = np.ones(posterior.affordable(_SETTLING_SWEEPS))
        chain.sweep(np.concatenate([warm, warm]), tied, rng)
        while (k := len(chain.counts.sizes)) > self.c:
            merges = within(k // 5, 2, (k - self.c + 1) // 2)
            chain = posterior.chain(*merged(chain.labels, chain.counts, posterior.model, merges))
            chain.sweep(warm, tied, rng)
        chain.sweep(0.2 ** np.linspace(0, 1, len(warm)), posterior.looks_tied(chain.counts), rng)
        objective = posterior.log_joint(chain.counts)
        return Run(renumbered(chain.labels[None], k)[0], objective, 0, True, None)

    def _split_and_merge(
        self, labels: np.ndarray, points: np.ndarray, rng: np.random.Generator
    ) -> Run:
        labels, k = labels.copy(), self.c
        for group in rng.permutation(self.c)[: max(3, self.c // 3)]:
            if len(members := np.flatnonzero(labels == group)) > 1:
                labels[members[spectral.cluster(points[members], 2, rng) == 1]] = k
                k += 1
        chain = self.posterior.chain(labels, k)
        return self._settle(chain, self.posterior.looks_tied(chain.counts), rng)

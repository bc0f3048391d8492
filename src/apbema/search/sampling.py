"""The search for the block models: chains from many starts, then posterior means from the best."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from apbema.kernels import gibbs
from apbema.kernels.alignment import aligned_means
from apbema.model import block_models
from apbema.model.block_models import BlockCounts, BlockModel
from apbema.search import spectral
from apbema.search.maxima import Run, by_partition, renumbered
from apbema.search.multistart import first_runs
from apbema.search.options import SearchOptions, within
from apbema.search.prepared import PreparedNetwork
from apbema.search.workers import Workers

_EM_STARTS_PER_CHAIN = 10
_CHAINS_AVERAGED = 4
# Budgets in the units of `PreparedNetwork.work`, and the bounds on what they buy.
_EM_ITERATIONS = 20_000_000, 5, 300
_SETTLING_SWEEPS = 1_000_000, 5, 10
_SPLITTING_ROUNDS = 8_000_000, 0, 10
_AVERAGED_SWEEPS = 20_000_000, 45, 250
# Past this many numbers in a chain's record, sweeps in a row are added up before they are aligned.
_RECORDED = 2_000_000
# Below this size, chains from APBEMA's maxima mix well enough without splitting and merging.
_LEAST_NODES_TO_SPLIT = 100


class Posterior(NamedTuple):
    memberships: np.ndarray
    sweeps: int
    spread: float
    """The share of all membership that two halves of the chains place differently."""


class Sampler:
    def __init__(self, network: PreparedNetwork, options: SearchOptions, workers: Workers) -> None:
        self.network, self.options, self.workers = network, options, workers
        self.model = BlockModel(options.model == "degree-corrected", network.network.directed)
        self.graph = gibbs.Graph.of(network.network.adjacency, self.model)
        self.c = options.n_groups
        self.degrees = [np.diff(rows.offsets).astype(np.int64) for rows in self.graph[:2]]
        self._degree_term = block_models.degree_term(self.degrees[0], self.degrees[1], self.model)

    def search(self) -> list[list[Run]]:
        """Where the chains end, by partition, the most probable first."""
        c = self.c
        many = min(3 * c + 4, self.network.n)
        points = spectral.embed(self.network.adjacency, many, False, self._rng(0))

        def start_chain(task: tuple[int, np.ndarray | None]) -> Run:
            number, labels = task
            rng, k = self._rng(1, number), c
            if labels is None:  # by turns with too many groups, which are then merged
                k = c if number % 4 == 1 else many
                labels = spectral.cluster(spectral.directions(points[:, :k]), k, rng)
            # Tied blocks find fainter groups, but hide those of other patterns, so both are tried.
            return self._settle(self._chain(labels, k), number % 2 == 1, rng)

        starts = self._starts()
        runs = list(self.workers.map(start_chain, enumerate(starts), len(starts), f"{c} groups"))
        best = int(np.argmax([run.objective for run in runs]))
        splits = c > 1 and (c > 2 or self.network.n >= _LEAST_NODES_TO_SPLIT)
        for number in range(self._affordable(*_SPLITTING_ROUNDS) * splits):
            rngs = [self._rng(2, number, k) for k in range(2)]
            tried = self.workers.map(
                lambda rng: self._split_and_merge(runs[best].labels, points, rng), rngs, 2, "splits"
            )
            runs[best] = max([runs[best], *list(tried)], key=lambda run: run.objective)
        return by_partition(runs)

    def posterior(self, labels: np.ndarray) -> Posterior:
        """Average over several chains from one partition, with their groups' numbers aligned."""
        sweeps, n, c = self._affordable(*_AVERAGED_SWEEPS), self.network.n, self.c

        def sample(number: int) -> np.ndarray:
            chain, rng = self._chain(labels, c), self._rng(3, number)
            record = np.zeros((within(_RECORDED // (n * c), 1, sweeps), n, c), np.float32)
            tied = self._looks_tied(chain)
            chain.sweep(np.ones(sweeps // 10), tied, rng)
            chain.sweep(np.ones(sweeps), tied, rng, record)
            return record

        records = self.workers.map(sample, range(_CHAINS_AVERAGED), _CHAINS_AVERAGED, "sampling")
        means = aligned_means(list(records), labels)
        gaps = means[::2].mean(axis=0) - means[1::2].mean(axis=0)
        spread = float(np.abs(gaps).sum(axis=1).mean() / 2)
        return Posterior(means.mean(axis=0), _CHAINS_AVERAGED * sweeps, spread)

    def counts(self, labels: np.ndarray) -> BlockCounts:
        return self._chain(labels, self.c).counts

    def log_joint(self, counts: BlockCounts) -> float:
        return block_models.log_joint(counts, self.model) + self._degree_term

    def link_rates(self, labels: np.ndarray, counts: BlockCounts) -> np.ndarray:
        """(c, n): the links that a node of group r is expected to have to node j."""
        sizes, arcs = counts
        if self.model.degree_corrected:
            theta = (self.degrees[self.model.directed] + 1) / (arcs.sum(axis=0) + sizes)[labels]
            return (arcs / np.maximum(sizes, 1)[:, None])[:, labels] * theta
        own = np.eye(self.c, dtype=int)
        ways = 1 + own * (not self.model.directed)
        return ((arcs / ways + 1) / (sizes[:, None] * (sizes - own) / ways + 2))[:, labels]

    def _chain(self, labels: np.ndarray, c: int) -> gibbs.Chain:
        return gibbs.Chain(self.graph, self.model, labels, c)

    def _looks_tied(self, chain: gibbs.Chain) -> bool:
        free, tied = block_models.log_likelihoods(chain.counts, self.model)
        return bool(tied > free)

    def _rng(self, *use: int) -> np.random.Generator:
        return np.random.default_rng([self.options.seed, 4, *use])

    def _affordable(self, budget: int, least: int, most: int) -> int:
        return within(budget // self.network.work(self.c), least, most)

    def _starts(self) -> list[np.ndarray | None]:
        """None for each spectral start, and then the best maxima of EM."""
        options, count = self.options, self.options.n_starts
        clustered = {"spectral": count, "mixed": min(count, 4)}.get(options.start, 0)
        if clustered == count:
            return [None] * count
        n_starts = _EM_STARTS_PER_CHAIN * (count - clustered)
        budget, least, most = _EM_ITERATIONS
        plain = replace(
            options,
            model="apbema",
            w=0.0 if self.model.degree_corrected else 1.0,
            n_starts=n_starts,
            start="uniform-rho" if options.start == "mixed" else options.start,
            refine=False,
            tol=1e-4,
            max_iter=within(budget // (self.network.work(self.c) * n_starts), least, most),
        )
        maxima = by_partition(first_runs(self.network, plain, self.workers))
        return [None] * clustered + [
            maxima[k % len(maxima)][0].labels for k in range(count - clustered)
        ]

    def _settle(self, chain: gibbs.Chain, tied: bool, rng: np.random.Generator) -> Run:
        """Sample, merge down to c with sweeps in between, and cool."""
        warm = np.ones(self._affordable(*_SETTLING_SWEEPS))
        chain.sweep(np.concatenate([warm, warm]), tied, rng)
        while (k := len(chain.counts.sizes)) > self.c:
            merges = within(k // 5, 1, (k - self.c + 1) // 2)
            chain = self._chain(*_merged(chain, self.model, merges))
            chain.sweep(warm, tied, rng)
        chain.sweep(0.2 ** np.linspace(0, 1, len(warm)), self._looks_tied(chain), rng)
        return Run(
            renumbered(chain.labels[None], k)[0], self.log_joint(chain.counts), 0, True, None
        )

    def _split_and_merge(
        self, labels: np.ndarray, points: np.ndarray, rng: np.random.Generator
    ) -> Run:
        labels, k = labels.copy(), self.c
        for group in rng.permutation(self.c)[: max(3, self.c // 3)]:
            if len(members := np.flatnonzero(labels == group)) > 1:
                labels[members[spectral.cluster(points[members], 2, rng) == 1]] = k
                k += 1
        chain = self._chain(labels, k)
        return self._settle(chain, self._looks_tied(chain), rng)


def _merged(chain: gibbs.Chain, model: BlockModel, merges: int) -> tuple[np.ndarray, int]:
    """After the best merges that share no group, the labels and the number of groups."""
    a, b, gains = block_models.merge_gains(chain.counts, model)
    names, taken = np.arange(len(chain.counts.sizes)), set[int]()
    for pair in np.argsort(-gains, kind="stable"):
        if taken.isdisjoint((a[pair], b[pair])):
            names[b[pair]] = a[pair]
            taken |= {a[pair], b[pair]}
        if len(taken) == 2 * merges:
            break
    return np.unique(names, return_inverse=True)[1][chain.labels], len(names) - merges

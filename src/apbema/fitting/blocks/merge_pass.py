"""Choosing the number of groups, which the paper leaves open.

One pass of merges visits all counts: it starts from too many groups, merges a few, lets a block
model's Gibbs sampler tidy up, and notes the score (after Peixoto, Phys. Rev. E 89, 012804, 2014).
"""

import itertools
from typing import NamedTuple

import numpy as np

from apbema.fitting.blocks.cheapest_merges import merged
from apbema.fitting.blocks.posterior import Posterior
from apbema.fitting.significance import judge_of
from apbema.kernels.gibbs import Chain
from apbema.kernels.louvain import louvain
from apbema.search import spectral
from apbema.search.budget import Budget
from apbema.search.models import SampledModel
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.streams import Stream
from apbema.search.workers import Workers

# The spectral start has this many groups. It sees any pattern, and faint groups too.
_FEW = 12
# Louvain's start sees only assortative groups, but any number of them.
_RESOLUTION = 4
# The score may still be rising if the best count is within this share of the start's.
_NEAR_THE_START = 0.75
# The shares of the groups that one step merges away.
_SMALL_STEP, _LARGE_STEP = 0.1, 0.4
# Steps are large while the score is lower than the best by this much for each node.
_FAR_BEHIND = 0.5
# One sweep at this temperature puts nearly every node in its likeliest group, before scoring.
_COOL = 0.2
# A pass ends after this many counts in a row that score ever less.
_PATIENCE = 3
_SWEEPS = Budget(work=30_000_000, least=2, most=6)
_SWEEPS_FOR_FAINT_GROUPS = Budget(work=3_000_000, least=10, most=30)
_POLISHING_SWEEPS = Budget(work=2_000_000, least=0, most=200)
_COOLING = np.geomspace(1, _COOL, 20)
# A chain has a number for each node and group, and one for each pair of groups.
_MOST_MEMBERSHIPS, _MOST_GROUPS = 100_000_000, 2000


class Level(NamedTuple):
    labels: np.ndarray
    score: float
    """An estimate of ln Pr(A, number of groups)."""
    is_faint: bool = False
    """Whether the score rests on many partitions like this one, and not on this one alone."""


class CountSearch:
    """`levels` has the best partition that was seen with each number of groups."""

    def __init__(
        self, network: PreparedNetwork, model: SampledModel, seed: int, most: int, workers: Workers
    ) -> None:
        self._network, self._seed, self._most, self._workers = network, seed, most, workers
        self._posterior = Posterior(network, model, 1, seed)
        self._rng = self._posterior.rng(Stream.COUNT)
        self.ceiling = max(min(_MOST_MEMBERSHIPS // network.n, _MOST_GROUPS), _FEW)
        """The most groups that memory allows."""
        self.levels: dict[int, Level] = {}
        self._start_was_too_fine = False
        self._record(np.zeros(network.n, np.int32))

    def run(self) -> dict[int, Level]:
        few = min(_FEW, self._network.n)
        points = spectral.embed(
            self._network.both_ways,
            few,
            by_degree=False,
            rng=self._rng,
            fast_rounds=self._network.n.bit_length(),
        )
        self._merge_pass(spectral.cluster(points, few, self._rng), down_to=1)
        self._from_finer_partitions(few)
        self._polish_near_the_best()
        if self._best() < few:
            self._look_for_faint_groups(points)
        return dict(sorted(self.levels.items()))

    @property
    def was_cut_short(self) -> bool:
        """Whether more groups than `ceiling` might have scored higher."""
        near = _NEAR_THE_START if self._start_was_too_fine else 1
        return self._best() >= near * self.ceiling - 1

    def _best(self) -> int:
        return max(self.levels, key=lambda count: self.levels[count].score)

    def _from_finer_partitions(self, few: int) -> None:
        """Louvain's, and then the best with each group halved, while the score may still rise."""
        links = self._network.network.adjacency
        labels = self._largest_groups(louvain(links + links.T, _RESOLUTION, self._rng))
        self._merge_pass(labels, down_to=min(max(self._best(), few), self._most))
        finest_start = max(labels.max() + 1, few)
        limit = min(self.ceiling, self._network.n, 2 * self._most)
        while finest_start < limit and self._best() >= _NEAR_THE_START * finest_start:
            best = self._best()
            finest_start = min(2 * best, limit)
            self._merge_pass(self._halved(best, finest_start), down_to=min(best, self._most))

    def _halved(self, count: int, most: int) -> np.ndarray:
        """The partition into `count` groups, with each split at random until there are `most`."""
        labels = self.levels[count].labels
        moves = self._rng.integers(2, size=len(labels)) == 1
        halves = np.where(moves & (labels + count < most), labels + count, labels)
        return np.unique(halves, return_inverse=True)[1]

    def _largest_groups(self, labels: np.ndarray) -> np.ndarray:
        """Groups of one node share a label. Those past the ceiling are dealt out to the others.

        In one heap, they would make the whole start score as if it had found nothing.
        """
        sizes = np.bincount(labels)
        n_groups = int(np.count_nonzero(sizes > 1))
        kept = min(n_groups, self.ceiling - 1)
        self._start_was_too_fine = kept < n_groups
        ranks = np.argsort(np.argsort(-sizes, kind="stable"))
        return np.where(ranks < n_groups, ranks % max(kept, 1), kept)[labels]

    def _merge_pass(self, labels: np.ndarray, down_to: int) -> None:
        """In small steps while the score is near the best so far, and in large ones elsewhere."""
        count, scores = int(labels.max()) + 1, list[float]()
        for step in self._workers.shown(itertools.count(), f"merging {count} groups"):
            # The start needs more tidying than a merge does.
            chain = self._tidied(labels, count, rounds=3 if step == 0 else 1)
            scores.append(self._record(chain.labels))
            steps_since_peak = len(scores) - 1 - np.argmax(scores)
            has_peaked = steps_since_peak >= _PATIENCE and _FEW < count <= self._most
            if has_peaked or count <= max(down_to, 2):
                return
            is_hopeless = count > _FEW and self._is_far_behind(scores[-1])
            merges = max(int((_LARGE_STEP if is_hopeless else _SMALL_STEP) * count), 1)
            labels, count = merged(
                chain.labels, chain.counts, self._posterior.model, merges, all_pairs=False
            )

    def _tidied(self, labels: np.ndarray, count: int, rounds: int) -> Chain:
        """After some rounds of Gibbs sweeps, and one cool sweep."""
        posterior = self._posterior.with_count(count)
        chain = posterior.chain(labels, count)
        for _ in range(rounds):
            temperatures = np.ones(posterior.affordable(_SWEEPS))
            chain.sweep(temperatures, posterior.looks_tied(chain.counts), self._rng)
            if self._is_far_behind(posterior.log_joint(chain.counts)):
                break
        chain.sweep(np.array([_COOL]), posterior.looks_tied(chain.counts), self._rng)
        return chain

    def _polish_near_the_best(self) -> None:
        """In a small network neighbouring counts score alike, so a few misplaced nodes decide."""
        best = self._best()
        for count in sorted(self.levels.keys() & {best - 1, best, best + 1} - {1}):
            posterior = self._posterior.with_count(count)
            for _ in range(posterior.affordable(_POLISHING_SWEEPS) // len(_COOLING)):
                chain = posterior.chain(self.levels[count].labels, count)
                chain.sweep(_COOLING, posterior.looks_tied(chain.counts), self._rng)
                self._record(chain.labels)

    def _is_far_behind(self, score: float) -> bool:
        return score < self.levels[self._best()].score - _FAR_BEHIND * self._network.n

    def _record(self, labels: np.ndarray, score: float = -np.inf) -> float:
        """The score is at least that of the partition alone."""
        labels = np.unique(labels, return_inverse=True)[1].astype(np.int32)
        count = int(labels.max()) + 1
        alone = self._posterior.with_count(count).least_evidence(labels)
        level = Level(labels, max(score, alone), is_faint=score > alone)
        if count not in self.levels or level.score > self.levels[count].score:
            self.levels[count] = level
        return level.score

    def _look_for_faint_groups(self, points: np.ndarray) -> None:
        """Any one division into faint groups is improbable, but there are very many like it."""
        judge, best = judge_of(self._network, 1, self._seed), self._best()
        score_of_one_group = self.levels[1].score
        leads = {1: judge.least_lead}
        for count in range(max(best, 2), min(points.shape[1], self._most) + 1):
            posterior = judge.with_count(count)
            labels = spectral.cluster(spectral.directions(points[:, :count]), count, self._rng)
            chain = posterior.chain(labels, count)
            sweeps = np.ones(posterior.affordable(_SWEEPS_FOR_FAINT_GROUPS))
            chain.sweep(sweeps, tied=True, rng=self._rng)
            chain.sweep(sweeps, posterior.looks_tied(chain.counts), self._rng)
            # Each group after the second must beat the estimate's error too, since the halves of a
            # real group persist as well.
            lead = posterior.lead_over_one_group(chain.labels)
            lead -= (count - 2) * posterior.evidence_error
            if lead > max(leads.values()) and posterior.persists(chain.labels):
                leads[count] = lead
                self._record(chain.labels, score_of_one_group + lead)
            elif count >= max(*leads, best) + 2:
                return

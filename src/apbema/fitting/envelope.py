"""The best maximum at every w of a scan, including those that lead only in between.

1. Small searches at many values of w offer their best maxima.
2. Each of those walks along w, for as long as it leads or is catching up.
3. The leader at each w is annealed, and any better maximum walks in turn.
"""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from apbema import metrics
from apbema.fitting.scan_ends import distinct_maxima
from apbema.search.branches import Branch
from apbema.search.budget import Budget
from apbema.search.first_runs import first_runs
from apbema.search.maxima import Run, by_partition
from apbema.search.multistart import run_from
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.refinement import refine
from apbema.search.scan import LEAST_LEAD, Followed, ScanPlan, continued, follow, follow_ends
from apbema.search.starts import RANDOM_KINDS
from apbema.search.streams import Stream
from apbema.search.workers import Workers

# A maximum can lead for only a few steps. So the starts of three fits are spread thinly.
_FITS_IN_ALL, _MOST_SEARCHES, _MAXIMA_OFFERED = 3, 34, 2
_SEARCHES_BETWEEN_EMBEDDINGS = 4
# These runs need only tell which maxima are worth a branch.
_ROUGH_TOL, _ROUGH_RUN, _WALKING_TOL = 1e-3, 20, 1e-4
_PASSES_IN_A_SEARCH = Budget(work=3_000_000, least=0, most=200)
_PASSES_FOR_A_LEADER = Budget(work=600_000, least=0, most=100)
_HOTTEST, _HOTTEST_FOR_LEADERS, _COLDEST = 6.0, (1.0, 2.0, 4.0), 0.3
_STEPS_BETWEEN_MOVES = 4
# So many leaders are annealed at once. It is fixed, since no result may depend on the threads.
_ANNEALED_TOGETHER = 8
# A maximum gets a branch of its own if it leads all branches by this much.
_LEAD_OF_A_BRANCH = 0.05
_KEPT_MEMBERSHIPS = 20_000_000


def all_branches(
    network: PreparedNetwork, options: SearchOptions, plan: ScanPlan, workers: Workers
) -> list[Followed]:
    """Those from the two ends, and as many more as it takes for one to lead at every w."""

    def maxima_at(w: float) -> list[Run]:
        return distinct_maxima(network, replace(options, w=w), plan, workers)

    followed = follow_ends(network, maxima_at, options.em_settings, plan, workers)
    envelope = _Envelope(network, options, plan, [each.branch for each in followed])
    envelope.search(workers)
    if envelope.anneals:
        envelope.anneal(workers)
    uncovered = np.array([leader.objective for leader in envelope.leaders])
    is_new = uncovered > np.max([each.branch.objective for each in followed], axis=0)

    def start_of(k: int, last: Run) -> Run:
        """A branch passes to a leader that is much the same, or there would be dozens."""
        moved = metrics.share_moved(metrics.confusion(last.labels, envelope.leaders[k].labels))
        if not (is_new[k] and moved < plan.min_difference):
            return last
        uncovered[k] = -np.inf  # even if exact EM ends a little below the rough run
        return envelope.with_memberships(k, envelope.leaders[k])

    while True:
        highest = np.max([each.branch.objective for each in followed], axis=0)
        if (uncovered - highest)[k := int((uncovered - highest).argmax())] < _LEAD_OF_A_BRANCH:
            return followed
        start, uncovered[k] = envelope.with_memberships(k, envelope.leaders[k]), -np.inf
        new = follow(network, k, start, options.em_settings, plan, start_of)
        followed += [new] if (new.branch.objective > highest + LEAST_LEAD).any() else []


class _Envelope:
    """`leaders` has the best run so far for each step k of the grid."""

    def __init__(
        self,
        network: PreparedNetwork,
        options: SearchOptions,
        plan: ScanPlan,
        branches: list[Branch],
    ) -> None:
        self._network, self._options = network, options
        self.anneals = options.refine and options.drawn_starts > 0  # as `fit` does
        self._at = [replace(options, w=w, max_iter=plan.max_iter) for w in plan.grid.tolist()]
        self._keeps_memberships = network.n * options.n_groups * len(self._at) <= _KEPT_MEMBERSHIPS
        self.leaders = []
        for k, top in enumerate(np.argmax([each.objective for each in branches], axis=0)):
            labels = network.in_sorted_order(branches[top].labels[k]).astype(np.int32)
            self.leaders.append(Run(labels, branches[top].objective[k], 0, True, None))

    def with_memberships(self, k: int, run: Run) -> Run:
        if run.memberships is not None:
            return run
        return run_from(self._network, run.labels, self._at[k])

    def search(self, workers: Workers) -> None:
        """A caller's only start is quick to try at every step."""
        grid, starts = len(self._at), _FITS_IN_ALL * self._options.n_starts
        count = min(_MOST_SEARCHES, starts, grid) if self._options.drawn_starts else grid
        steps = [int((j + 0.5) * grid / count) for j in range(count)]

        def best_maxima(j: int) -> list[Run]:
            return self._best_maxima(steps[j], self._kinds_of_start(j, math.ceil(starts / count)))

        found = workers.map(best_maxima, range(count), count, "between the ends")
        offered = [(k, run) for k, runs in zip(steps, found, strict=True) for run in runs]
        # The farthest ahead go first, and spare the others their walks.
        offered.sort(key=lambda each: self.leaders[each[0]].objective - each[1].objective)
        for k, run in offered:
            self._offer(k, run)
        for k, run in offered:
            self._walk(k, run)

    def _kinds_of_start(self, search: int, count: int) -> Counter[str]:
        kinds = [self._options.start]
        if kinds == ["mixed"]:
            is_spectral = search % _SEARCHES_BETWEEN_EMBEDDINGS == 0
            kinds = (
                ["spectral", *RANDOM_KINDS] if is_spectral else list(np.roll(RANDOM_KINDS, search))
            )
        return Counter(str(kinds[j % len(kinds)]) for j in range(count))

    def _best_maxima(self, k: int, kinds: Counter[str]) -> list[Run]:
        network, exact = self._network, self._at[k]
        rng = Stream.SCAN_SEARCH.of(exact.seed, k)
        own = replace(exact, seed=int(rng.integers(2**32)))
        if self.anneals:
            own = replace(own, tol=max(own.tol, _ROUGH_TOL), max_iter=min(own.max_iter, _ROUGH_RUN))
        searches = (replace(own, start=kind, n_starts=count) for kind, count in kinds.items())
        runs = [run for each in searches for run in first_runs(network, each, Workers(1))]
        best = [same[0] for same in by_partition(runs)[:_MAXIMA_OFFERED]]
        if self.anneals:
            best.append(self._annealed(best[0], own, _HOTTEST, _PASSES_IN_A_SEARCH, rng))
        rough = (self.with_memberships(k, same[0]) for same in by_partition(best))
        return [continued(network, run, exact.em_settings) for run in rough]

    def anneal(self, workers: Workers) -> None:
        def annealed(k: int) -> Run:
            leader, rng = self._step(k, self.leaders[k]), Stream.SCAN_ANNEALING.of(seed, k)
            hottest = _HOTTEST_FOR_LEADERS[k % len(_HOTTEST_FOR_LEADERS)]
            return self._annealed(leader, self._at[k], hottest, _PASSES_FOR_A_LEADER, rng)

        seed, rounds = self._options.seed, math.ceil(len(self._at) / _ANNEALED_TOGETHER)
        for first in workers.shown(range(rounds), "annealing", rounds):
            steps = range(first, len(self._at), rounds)
            runs = list(Workers(workers.threads).map(annealed, steps, len(steps), ""))
            for k, run in zip(steps, runs, strict=True):
                if self._offer(k, run) < -_LEAD_OF_A_BRANCH:
                    self._walk(k, run)

    def _annealed(
        self,
        run: Run,
        options: SearchOptions,
        hottest: float,
        passes: Budget,
        rng: np.random.Generator,
    ) -> Run:
        c = options.n_groups
        temperatures = np.geomspace(hottest, _COLDEST, passes.buys(self._network.work(c)))
        return refine(self._network, [run], c, options.em_settings, temperatures, rng)[0]

    def _walk(self, origin: int, start: Run) -> None:
        """It goes on while it leads, or would lead in the end if it gained twice as fast."""
        for steps in range(origin + 1, len(self._at)), range(origin - 1, -1, -1):
            run, lag = start, self.leaders[origin].objective - start.objective
            for done, k in enumerate(steps):
                run, options = self._step(k, run), self._at[k]
                if options.refine and done % _STEPS_BETWEEN_MOVES == 1:
                    [run] = refine(self._network, [run], options.n_groups, options.em_settings)
                before, lag = lag, self._offer(k, run)
                is_hopeless = lag > 0 and lag > 2 * (len(steps) - done - 1) * (before - lag)
                if abs(lag) < LEAST_LEAD or is_hopeless:
                    break

    def _step(self, k: int, last: Run) -> Run:
        """From the bare partition, since memberships that have softened often end lower."""
        options = replace(self._at[k], tol=max(self._options.tol, _WALKING_TOL))
        return run_from(self._network, last.labels, options)

    def _offer(self, k: int, run: Run) -> float:
        """Returns how far the run lay below the leader."""
        lag = self.leaders[k].objective - run.objective
        if lag < -LEAST_LEAD:
            self.leaders[k] = run if self._keeps_memberships else replace(run, memberships=None)
        return lag

"""The search of the paper's sweeps: plain EM from many starts, and the largest 𝓛 wins.

The starts are random, or else chosen by `auto_starts`. `fit(refine=False)` does the former too, but
draws its own starts and chooses its winner in float64.
"""

from collections.abc import Sequence
from copy import deepcopy
from functools import cached_property, partial
from typing import Any

import numpy as np

from apbema.kernels import tabu as tabu_kernel
from apbema.kernels import two_groups
from apbema.kernels.choice import COMPILES, runs_in_lanes
from apbema.kernels.restarts import promising_starts
from apbema.kernels.two_groups import Pattern
from apbema.model import restarts, tabu
from apbema.model.partitions import partitions
from apbema.model.settings import EMSettings, Runs, Starts
from apbema.search.result import Winner


class Climber:
    """EM on one network, by the quickest kernel that can do it.

    `adjacency` is of booleans, dense or sparse. `in_block` has the nodes of a `Pattern`'s block.
    A `Confidence` takes the place of the pattern, which must say the same if it lists no pairs.
    """

    def __init__(
        self,
        adjacency: Any,
        in_block: np.ndarray | None = None,
        counts_diagonal: bool = True,
        confidence: Any = None,
    ) -> None:
        self._confidence, self._has_own_pairs = confidence, bool(confidence and confidence.pairs)
        self.adjacency, self._in_block, self._counts_diagonal = adjacency, in_block, counts_diagonal
        self._is_symmetric = not (adjacency != adjacency.T).sum()
        self._prepared: dict[Pattern, Any] = {}

    def climb(self, starts: Starts, settings: EMSettings, pattern: Pattern) -> Runs:
        [runs] = self.climb_each(starts, settings, [pattern])
        return runs

    def climb_each(
        self, starts: Starts, settings: EMSettings, patterns: Sequence[Pattern]
    ) -> list[Runs]:
        """Under each pattern of weights. A further first axis gives each its own starts."""
        if self._runs_in_lanes(starts, settings, patterns):
            return two_groups.run_em(self._graph, starts, settings, patterns)
        by_pattern = np.broadcast_to(starts.values, (len(patterns), *starts.values.shape[-3:]))
        return [
            self._in_float64(pattern).run_em(starts._replace(values=values), settings)
            for pattern, values in zip(patterns, by_pattern, strict=True)
        ]

    def promising_starts(
        self,
        first: Starts,
        settings: EMSettings,
        rng: np.random.Generator,
        patterns: Sequence[Pattern],
    ) -> list[tuple[Starts, int]]:
        """As `model.restarts` has it. All patterns get the same random numbers."""
        first = restarts.as_rho(self.adjacency, first)
        if self._runs_in_lanes(first, restarts.for_short_runs(settings), patterns):
            return promising_starts(self._graph, first, settings, rng, patterns)
        climbs = (partial(self.climb, pattern=pattern) for pattern in patterns)
        return [
            restarts.promising_starts(self.adjacency, first, settings, deepcopy(rng), climb)
            for climb in climbs
        ]

    def can_walk(self, n_groups: int) -> bool:
        is_plain = self._is_symmetric and not self._has_own_pairs and n_groups == 2
        return is_plain and self.adjacency.shape[0] <= tabu.MOST_NODES

    def has_closed_form(self, settings: EMSettings) -> bool:
        """Whether its 𝓛, without weights, is the one that the tabu search raises."""
        return settings.w == 1 and not settings.newman_leicht and self._counts_diagonal

    def walk(self, labels: np.ndarray, tenures: np.ndarray, best: tabu.Visited) -> np.ndarray:
        if COMPILES:
            return tabu_kernel.walk(self._graph, labels, tenures, best)
        return tabu.walk(self._dense(), labels, tenures, best)

    def _runs_in_lanes(
        self, starts: Starts, settings: EMSettings, patterns: Sequence[Pattern]
    ) -> bool:
        return runs_in_lanes(
            settings,
            *starts.values.shape[-2:],
            is_symmetric=self._is_symmetric,
            has_pattern=any(each != Pattern() for each in patterns),
            counts_diagonal=self._counts_diagonal,
            has_other_weights=self._has_own_pairs,
        )

    @cached_property
    def _graph(self) -> two_groups.Graph:
        return two_groups.Graph.from_dense(self._dense(), self._in_block, self._counts_diagonal)

    def _dense(self) -> np.ndarray:
        A = self.adjacency
        return A if isinstance(A, np.ndarray) else A.toarray()

    def _in_float64(self, pattern: Pattern) -> Any:
        # Imported here, since the paper's own sweeps never come this way.
        from apbema.network.network import network_of
        from apbema.search.prepared_network import PreparedNetwork

        if pattern not in self._prepared:
            omega = self._confidence or confidence(
                self.adjacency, self._in_block, pattern, self._counts_diagonal
            )
            self._prepared[pattern] = PreparedNetwork(network_of(self.adjacency), omega)
        return self._prepared[pattern]


def confidence(A: Any, in_block: Any, pattern: Pattern, counts_diagonal: bool) -> Any:
    """ω as `model` takes it, or None if it is 1 throughout."""
    if not counts_diagonal:
        return 1 - np.eye(A.shape[-1])
    return None if pattern == Pattern() else pattern.dense(A, in_block)


def best_of(starts: Starts, runs: Runs, n_starts: int, count_starts: bool = False) -> Winner:
    """Of the first `n_starts`."""
    q, best = runs.memberships[:n_starts], int(runs.objective[:n_starts].argmax())
    reached = None
    if count_starts:
        labels = partitions(q)
        reached = int((labels == labels[best]).all(axis=1).sum()), n_starts
    start = starts._replace(values=starts.values[[best]])
    return Winner(q[best].copy(), runs.iterations[best], runs.converged[best], reached, start=start)

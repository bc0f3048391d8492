"""A network made ready for the kernels."""

from functools import cached_property
from typing import Any

import numpy as np

from apbema.confidence import entry_weights
from apbema.kernels import any_groups, two_groups
from apbema.kernels.evidence import Evidence
from apbema.model.settings import Climbs, Rules, Starts
from apbema.network import as_network, name_order

# The lane kernel lists neighbours from a dense matrix, and float32 cannot meet a tighter tolerance.
_LANES_MAX_NODES = 500
_LANES_MIN_TOL = 1e-5
_FLOAT32_DOUBT = 1e-4


class Problem:
    """Inside a problem nodes are sorted by name, so their given order cannot affect a search."""

    def __init__(self, graph: Any, confidence: Any = None) -> None:
        given = as_network(graph)
        self.nodes = given.nodes
        self.order = name_order(given.nodes)
        self.network = given.reordered(self.order)
        self.n = given.n_nodes
        confidence = given.confidence if confidence is None else confidence
        self.weights = None
        if confidence is not None:
            weights = entry_weights(confidence, given.nodes, given.directed)
            self.weights = weights.reordered(self.order)
        self.evidence = Evidence.of(self.network, self.weights)
        self._position = np.argsort(self.order)

    def in_given_order(self, values: np.ndarray, axis: int = 0) -> np.ndarray:
        return values.take(self._position, axis=axis)

    def work(self, c: int) -> int:
        """Roughly the operations in one iteration."""
        return c * (self.evidence.links.indices.size + self.evidence.doubts.indices.size + self.n)

    @cached_property
    def _unweighted(self) -> Evidence:
        return Evidence.of(self.network)

    @cached_property
    def _lane_graph(self) -> two_groups.Graph:
        return two_groups.Graph.from_dense(self.network.adjacency.toarray() != 0)

    def climb(self, starts: Starts, rules: Rules) -> Climbs:
        plain = self.weights is None and rules.w == 1 and not rules.newman_leicht
        small = self.n <= _LANES_MAX_NODES and not self.network.directed
        coarse = rules.tol >= _LANES_MIN_TOL and rules.floor >= two_groups.MIN_FLOOR
        if plain and small and coarse and starts.values.shape[2] == 2:
            return self._climb_in_lanes(starts, rules)
        unweighted = None if rules.weighted_e_step else self._unweighted
        return any_groups.climb(self.evidence, starts, rules, unweighted)

    def _climb_in_lanes(self, starts: Starts, rules: Rules) -> Climbs:
        ends = two_groups.climb(self._lane_graph, starts, rules)
        q = two_groups.in_float64(ends.memberships)
        # Whichever might be the winner is scored again in float64.
        objective = ends.objective.astype(np.float64)
        close = objective >= objective.max() - _FLOAT32_DOUBT * (abs(objective.max()) + 1)
        scoring = Starts(q[close], False), rules._replace(max_iter=0)
        objective[close] = any_groups.climb(self.evidence, *scoring).objective
        return ends._replace(memberships=q, objective=objective)

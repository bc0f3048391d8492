"""A network made ready for the kernels."""

from functools import cached_property
from typing import Any

import numpy as np

from apbema.kernels import any_groups, two_groups
from apbema.kernels.adjacency import Adjacency
from apbema.kernels.choice import runs_in_lanes
from apbema.model.settings import EMSettings, Runs, Starts
from apbema.network.confidence import entry_weights
from apbema.network.convert import as_network
from apbema.network.network import name_order

_FLOAT32_ERROR = 1e-4
# A node costs an iteration as much as this many links, through its logarithms.
_LINKS_PER_NODE = 5


class PreparedNetwork:
    """Its nodes are sorted by name, so that their given order cannot affect a search.

    Attributes:
        network: the `Network` in that order.
        confidence: ω of Eq. 5.2, or None.
        kernel_form: the links and their confidence, as the kernels read them.
    """

    def __init__(self, graph: Any, confidence: Any = None) -> None:
        given = as_network(graph, "ignore")
        order = name_order(given.nodes)
        self.nodes, self.n = given.nodes, given.n_nodes
        self.network = given.reordered(order)
        confidence = given.confidence if confidence is None else confidence
        self.confidence = None
        if confidence is not None:
            weights = entry_weights(confidence, given.nodes, given.adjacency, given.directed)
            self.confidence = weights.reordered(order)
        self.kernel_form = Adjacency.of(self.network, self.confidence)
        self._order, self._position = order, np.argsort(order)

    def in_given_order(self, values: np.ndarray, axis: int = 0) -> np.ndarray:
        return values.take(self._position, axis=axis)

    def in_sorted_order(self, values: np.ndarray) -> np.ndarray:
        return values[self._order]

    def work(self, c: int) -> int:
        """Roughly the operations in one iteration."""
        listed = self.kernel_form.links.indices.size + self.kernel_form.deficits.indices.size
        return c * (listed + _LINKS_PER_NODE * self.n)

    @cached_property
    def _unweighted(self) -> Adjacency:
        return self.kernel_form if self.confidence is None else Adjacency.of(self.network)

    @cached_property
    def _lane_graph(self) -> two_groups.Graph:
        return two_groups.Graph.from_dense(self.network.adjacency.toarray() != 0)

    def run_em(self, starts: Starts, settings: EMSettings) -> Runs:
        plain = self.confidence is None and not self.network.directed
        if not runs_in_lanes(settings, self.n, starts.values.shape[2], plain):
            unweighted = None if settings.weighted_e_step else self._unweighted
            return any_groups.run_em(self.kernel_form, starts, settings, unweighted)
        [runs] = two_groups.run_em(self._lane_graph, starts, settings)
        q = two_groups.in_float64(runs.memberships)
        # Whichever might be the winner is scored again in float64.
        objective = runs.objective.astype(np.float64)
        close = objective >= objective.max() - _FLOAT32_ERROR * (abs(objective.max()) + 1)
        scoring = Starts(q[close], are_rho=False), settings._replace(max_iter=0)
        objective[close] = any_groups.run_em(self.kernel_form, *scoring).objective
        return runs._replace(memberships=q, objective=objective)

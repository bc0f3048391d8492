"""A network made ready for the kernels."""

from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import sparse

from apbema.kernels import any_groups, two_groups
from apbema.kernels.adjacency import Adjacency
from apbema.kernels.choice import runs_in_lanes
from apbema.model.direction import oriented
from apbema.model.settings import EMSettings, Runs, Starts
from apbema.network import Network
from apbema.network.network import name_order

_FLOAT32_ERROR = 1e-4
# On a large network a few nodes go on drifting for thousands of iterations, and change nothing.
_SETTLED_CHANGE = 2e-4
# A node costs an iteration as much as this many links, through its logarithms.
_LINKS_PER_NODE = 5


class PreparedNetwork:
    """Its nodes are sorted by name, so that their given order cannot affect a search.

    Attributes:
        network: the `Network` in that order.
        confidence: ω of Eq. 5.2, or None.
        direction: which of their links the groups of EM share.
        nodes: the `n` nodes that are grouped, in the given order.
        members: their positions in `network`.
        others: the positions of the nodes that they are compared by. One side has fewer.
    """

    name = ""
    """What messages call these nodes, if they are not all."""

    def __init__(self, given: Network, confidence: Any = None, direction: str = "out") -> None:
        order = name_order(given.nodes)
        self.nodes, self.n, self.direction = given.nodes, given.n_nodes, direction
        self.network = given.reordered(order)
        weights = given.confidence_weights(confidence)
        self.confidence = weights and weights.reordered(order)
        self.members = self.others = np.arange(self.n)
        self._order, self._position = order, np.argsort(order)

    def patterns(self, matrix: sparse.csr_array) -> list[sparse.csr_array]:
        """The parts of a matrix by pair of nodes that a group has a pattern for."""
        return oriented(matrix, self.direction)

    @cached_property
    def kernel_form(self) -> Adjacency:
        """The links and their confidence, as the kernels of EM read them."""
        return Adjacency.of(self.network, self.confidence, self.patterns)

    @cached_property
    def both_ways(self) -> Adjacency:
        """The same in both directions, which the block models always use."""
        if self.direction == "both" or not self.network.directed:
            return self.kernel_form
        return Adjacency.of(self.network, self.confidence, partial(oriented, direction="both"))

    def by_direction(self, rho: np.ndarray) -> list[np.ndarray]:
        """A kernel's ρ as an array (c, n) for each pattern, in the given order."""
        parts = np.split(rho, len(self.kernel_form.mean_degrees), axis=1)
        return [self.in_given_order(part, axis=1) for part in parts]

    def in_given_order(self, values: np.ndarray, axis: int = 0) -> np.ndarray:
        return values.take(self._position, axis=axis)

    def in_sorted_order(self, values: np.ndarray) -> np.ndarray:
        return values[self._order]

    def work(self, c: int) -> int:
        """Roughly the operations in one iteration."""
        listed = self.kernel_form.links.indices.size + self.kernel_form.deficits.indices.size
        return c * (listed + _LINKS_PER_NODE * max(self.kernel_form.shape))

    @cached_property
    def _unweighted(self) -> Adjacency:
        if self.confidence is None:
            return self.kernel_form
        return Adjacency.of(self.network, None, self.patterns)

    @cached_property
    def _lane_graph(self) -> two_groups.Graph:
        return two_groups.Graph.from_dense(self.network.adjacency.toarray() != 0)

    def run_em(self, starts: Starts, settings: EMSettings) -> Runs:
        if not runs_in_lanes(
            settings,
            self.n,
            starts.values.shape[2],
            is_symmetric=self.n == self.network.n_nodes and not self.network.directed,
            has_other_weights=self.confidence is not None,
        ):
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

    def has_settled(self, q: np.ndarray, settings: EMSettings) -> bool:
        """Whether one more iteration would leave the memberships almost as they are."""
        start = Starts(q[None], are_rho=False)
        [after] = self.run_em(start, settings._replace(max_iter=1)).memberships
        return bool(np.abs(after - q).sum() / 2 < _SETTLED_CHANGE * len(q))

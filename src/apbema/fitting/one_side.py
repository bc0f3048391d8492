"""One side of a bipartite network, as a network to search."""

import numpy as np
from scipy import sparse

from apbema.network.sides import SIDE_NAMES
from apbema.search.prepared_network import PreparedNetwork


class Side(PreparedNetwork):
    """The rows or the columns of a bipartite network, to be grouped by their links to the others.

    `network` is still the whole one.
    """

    def __init__(self, whole: PreparedNetwork, of_columns: bool) -> None:
        self.network, self.confidence, self._whole = whole.network, whole.confidence, whole
        is_member = self.network.is_column == of_columns
        self.members, self.others = np.flatnonzero(is_member), np.flatnonzero(~is_member)
        self.name = SIDE_NAMES[of_columns]
        self.nodes = [self.network.nodes[i] for i in self.members.tolist()]
        self.n = len(self.nodes)
        self._order = self._position = np.arange(self.n)
        # If all arcs run one way, each side has links in only one direction.
        self.direction = "both"
        sent, received = (each.nnz for each in self.patterns(self.network.adjacency))
        only_direction = "out" if sent else "in"
        self.direction = whole.direction if sent and received else only_direction

    def patterns(self, matrix: sparse.csr_array) -> list[sparse.csr_array]:
        return [each[self.members][:, self.others] for each in super().patterns(matrix)]

    def by_direction(self, rho: np.ndarray) -> list[np.ndarray]:
        parts = np.zeros((len(self.kernel_form.mean_degrees), len(rho), self.network.n_nodes))
        parts[:, :, self.others] = np.split(rho, len(parts), axis=1)
        return list(self._whole.in_given_order(parts, axis=2))


def sides_of(network: PreparedNetwork) -> list[Side]:
    """Empty unless it is bipartite."""
    is_bipartite = network.network.is_column is not None
    return [Side(network, False), Side(network, True)] if is_bipartite else []

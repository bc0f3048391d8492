"""The links within and between groups."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.model.equations import share
from apbema.network import Network


class GroupTable(NamedTuple):
    sizes: np.ndarray
    arcs: np.ndarray
    """From group to group. An undirected link counts as an arc each way."""
    loops: np.ndarray
    unknown: np.ndarray | None
    """Like `arcs`, of the pairs of two nodes that are unknown."""

    @classmethod
    def of(cls, network: Network, labels: np.ndarray, n_groups: int = 0) -> "GroupTable":
        """It ends at the last group that has members, unless `n_groups` is more."""
        sizes = np.bincount(labels, minlength=n_groups)
        c = len(sizes)

        def loops_of(matrix: sparse.csr_array) -> np.ndarray:
            return np.bincount(labels[matrix.diagonal() != 0], minlength=c)

        unknown = None
        if network.unknown is not None:
            unknown = count_between(network.unknown, labels, labels, (c, c))
            unknown -= np.diag(loops_of(network.unknown))
        arcs = count_between(network.adjacency, labels, labels, (c, c))
        return cls(sizes, arcs, loops_of(network.adjacency), unknown)

    @property
    def mean_degrees(self) -> np.ndarray:
        """In a directed network, the out-degrees."""
        return share(self.arcs.sum(axis=1), self.sizes)

    @property
    def mean_in_degrees(self) -> np.ndarray:
        return share(self.arcs.sum(axis=0), self.sizes)

    def links_and_pairs(self, r: np.ndarray, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From the groups r to the groups s: the arcs, and the known ordered pairs of two nodes."""
        pairs = self.sizes[r] * (self.sizes[s] - (r == s))
        if self.unknown is not None:
            pairs -= self.unknown[r, s]
        return self.arcs[r, s] - (r == s) * self.loops[r], pairs

    @property
    def densities(self) -> np.ndarray:
        """The share of those pairs that are linked."""
        # Thousands of groups make a large table, of which only the linked cells are touched.
        densities, (r, s) = np.zeros(self.arcs.shape), np.nonzero(self.arcs)
        densities[r, s] = share(*self.links_and_pairs(r, s))
        return densities


def count_between(
    matrix: sparse.csr_array, down: np.ndarray, across: np.ndarray, shape: tuple[int, int]
) -> np.ndarray:
    """Its entries, counted by the label of their row and that of their column."""
    matrix = matrix.tocsr()
    down, across = down.astype(np.int32), across.astype(np.int32)  # which halves the memory
    cells = np.repeat(down * shape[1], np.diff(matrix.indptr)) + across[matrix.indices]
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)

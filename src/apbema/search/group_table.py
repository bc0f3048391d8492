"""The links within and between groups."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.model.equations import log, share


class GroupTable(NamedTuple):
    """For the groups that have members."""

    sizes: np.ndarray
    arcs: np.ndarray
    """From group to group. An undirected link counts as an arc each way."""
    loops: np.ndarray

    @classmethod
    def of(cls, adjacency: sparse.csr_array, labels: np.ndarray) -> "GroupTable":
        sizes = np.bincount(labels)
        c, labels = len(sizes), labels.astype(np.int32)  # which halves the memory
        cells = np.repeat(labels * c, np.diff(adjacency.indptr)) + labels[adjacency.indices]
        loops = np.bincount(labels[adjacency.diagonal() != 0], minlength=c)
        return cls(sizes, np.bincount(cells, minlength=c * c).reshape(c, c), loops)

    @property
    def mean_degrees(self) -> np.ndarray:
        return share(self.arcs.sum(axis=1), self.sizes)

    @property
    def densities(self) -> np.ndarray:
        """The share of pairs of two nodes that are linked, within and between groups."""
        return self.first_densities(len(self.sizes))

    def first_densities(self, count: int) -> np.ndarray:
        """Only the rows of so many groups, since thousands of groups make a large table."""
        own = np.eye(min(count, len(self.sizes)), len(self.sizes), dtype=int)
        pairs = self.sizes[:count, None] * (self.sizes - own)
        return share(self.arcs[:count] - own * self.loops, pairs)

    @property
    def degree_share(self) -> float:
        """How far the groups differ in degree alone, from 0 to 1.

        The groups say how many links a node has, and which groups those lead to. Both amounts of
        information are Kullback–Leibler divergences, and this is the first one's share of the sum.
        """
        out, into, total = self.arcs.sum(axis=1), self.arcs.sum(axis=0), self.arcs.sum()
        over_mean_degree = share(out * self.sizes.sum(), self.sizes * float(total))
        over_chance = share(self.arcs * float(total), np.outer(out, into.astype(float)))
        degree = out @ log(over_mean_degree)
        mixing = (self.arcs * log(over_chance)).sum()
        return float(degree / (degree + mixing)) if degree > 1e-9 else 0.0

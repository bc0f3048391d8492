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
        c, small = len(sizes), labels.astype(np.int32)
        cells = np.repeat(small * c, np.diff(adjacency.indptr)) + small[adjacency.indices]
        loops = np.bincount(labels[adjacency.diagonal() != 0], minlength=c)
        return cls(sizes, np.bincount(cells, minlength=c * c).reshape(c, c), loops)

    @property
    def mean_degrees(self) -> np.ndarray:
        return share(self.arcs.sum(axis=1), self.sizes)

    @property
    def densities(self) -> np.ndarray:
        """The share of pairs of two nodes that are linked, within and between groups."""
        pairs = np.outer(self.sizes, self.sizes) - np.diag(self.sizes)
        return share(self.arcs - np.diag(self.loops), pairs)

    @property
    def degree_share(self) -> float:
        """Of what a link's source group says about the link, the part that its degree explains.

        The rest is what it says about the group at the link's other end.
        """
        out, into, total = self.arcs.sum(axis=1), self.arcs.sum(axis=0), self.arcs.sum()
        degree = out @ log(share(out * self.sizes.sum(), self.sizes * float(total)))
        mixing = (self.arcs * log(share(self.arcs * float(total), np.outer(out, into * 1.0)))).sum()
        return float(degree / (degree + mixing)) if degree > 1e-9 else 0.0

"""A network and its confidence weights in the sparse form that the kernels read.

Null links are never listed. Every entry of the adjacency matrix is taken to weigh `default`, which
a column total accounts for, and only the departures from that are stored.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.kernels.sparse_rows import SparseRows
from apbema.network import Network
from apbema.network.confidence import EntryWeights


class Adjacency(NamedTuple):
    neighbours: SparseRows
    """ω_ij A_ij. A link of confidence 0 is not listed, so no step of a search can see it."""
    links: SparseRows
    """The same, in blocks if it is large, as are the next three."""
    links_in: SparseRows
    """Its transpose."""
    deficits: SparseRows
    """default − ω_ij: how far each weight falls short of the default."""
    deficits_in: SparseRows
    default: float
    mean_degree: float
    """⟨d^out⟩ of Eq. 4.1, as in `model.heterogeneity.imposed_degree_eq46`."""

    @classmethod
    def of(cls, network: Network, weights: EntryWeights | None = None) -> "Adjacency":
        adjacency, n = network.adjacency, network.n_nodes
        if weights is None:
            neighbours = SparseRows.of(adjacency)
            out = neighbours.in_blocks()
            into = SparseRows.of(adjacency.T).in_blocks() if network.directed else out
            return cls(
                neighbours,
                links=out,
                links_in=into,
                deficits=SparseRows.empty(),
                deficits_in=SparseRows.empty(),
                default=1.0,
                mean_degree=adjacency.nnz / n,
            )
        links, deficits = _weighted_entries(network, weights)
        linked = links.sum(axis=0)
        seen = np.maximum(weights.default * n - deficits.sum(axis=0), linked)
        neighbours = SparseRows.of(links)
        return cls(
            neighbours,
            links=neighbours.in_blocks(),
            links_in=SparseRows.of(links.T).in_blocks(),
            deficits=SparseRows.of(deficits).in_blocks(),
            deficits_in=SparseRows.of(deficits.T).in_blocks(),
            default=weights.default,
            mean_degree=float((linked[linked > 0] / seen[linked > 0]).sum()),
        )


def _weighted_entries(
    network: Network, weights: EntryWeights
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The matrices ω_ij A_ij and default − ω_ij."""

    def listed(values: np.ndarray) -> sparse.csr_array:
        positions = weights.rows.astype(np.int32), weights.columns.astype(np.int32)
        return sparse.csr_array((values, positions), shape=network.adjacency.shape)

    adjacency = network.adjacency.astype(np.float64)
    unlisted = adjacency - adjacency * listed(np.ones(len(weights.values)))
    links = weights.links * unlisted + adjacency * listed(weights.values)
    of_listed = listed(weights.default - weights.values)
    deficits = (weights.default - weights.links) * unlisted + of_listed
    return links, deficits

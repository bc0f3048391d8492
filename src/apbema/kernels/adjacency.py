"""A network and its confidence weights in the sparse form that the kernels read.

The matrix has a row for each node that is grouped, and need not be square: it may hold one side of
a bipartite network, or both directions side by side.

Null links are never listed. Every entry of the matrix is taken to weigh `default`, which a column
total accounts for, and only the departures from that are stored.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.kernels.sparse_rows import SparseRows
from apbema.network import Network
from apbema.network.confidence import EntryWeights

Patterns = Callable[[sparse.csr_array], list[sparse.csr_array]]
"""From a matrix by pair of nodes, the equally large parts of it that groups have a pattern for."""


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
    mean_degrees: np.ndarray
    """For each pattern, ⟨d⟩ of Eq. 4.1, as in `model.heterogeneity.imposed_degree_eq46`."""

    @classmethod
    def of(
        cls, network: Network, weights: EntryWeights | None = None, parts: Patterns | None = None
    ) -> "Adjacency":
        """By default there is one pattern, of the whole adjacency matrix."""
        patterns = parts or (lambda matrix: [matrix])
        if weights is None:
            links = patterns(network.adjacency)
            matrix = _side_by_side(links)
            neighbours = SparseRows.of(matrix)
            out = neighbours.in_blocks()
            is_symmetric = not network.directed and matrix is network.adjacency
            return cls(
                neighbours,
                links=out,
                links_in=out if is_symmetric else SparseRows.of(matrix.T).in_blocks(),
                deficits=SparseRows.empty(),
                deficits_in=SparseRows.empty(),
                default=1.0,
                mean_degrees=np.array([each.nnz / each.shape[0] for each in links]),
            )
        links, deficits = map(patterns, _weighted_entries(network, weights))
        degrees = [
            _mean_degree(*each, weights.default) for each in zip(links, deficits, strict=True)
        ]
        matrix, shortfalls = _side_by_side(links), _side_by_side(deficits)
        neighbours = SparseRows.of(matrix)
        return cls(
            neighbours,
            links=neighbours.in_blocks(),
            links_in=SparseRows.of(matrix.T).in_blocks(),
            deficits=SparseRows.of(shortfalls).in_blocks(),
            deficits_in=SparseRows.of(shortfalls.T).in_blocks(),
            default=weights.default,
            mean_degrees=np.array(degrees),
        )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.links.offsets) - 1, len(self.links_in.offsets) - 1


def _side_by_side(parts: list[sparse.csr_array]) -> sparse.csr_array:
    return parts[0] if len(parts) == 1 else sparse.hstack(parts, format="csr")


def _mean_degree(links: sparse.csr_array, deficits: sparse.csr_array, default: float) -> float:
    linked = links.sum(axis=0)
    seen = np.maximum(default * links.shape[0] - deficits.sum(axis=0), linked)
    return float((linked[linked > 0] / seen[linked > 0]).sum())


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

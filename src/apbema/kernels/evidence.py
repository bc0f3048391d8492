"""A network and its confidence weights in the sparse form that the kernels read.

Null links are never listed. Every entry of the adjacency matrix is taken to weigh `default`, which
a column total accounts for, and only the departures from that are stored.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.confidence import EntryWeights
from apbema.kernels.compiler import helper, inlined, kernel
from apbema.kernels.memory import AHEAD, aligned, prefetch
from apbema.network import Network


class Lists(NamedTuple):
    """The rows of a sparse matrix. Unsigned, which spares Numba a check for negative indices."""

    offsets: np.ndarray
    indices: np.ndarray
    weights: np.ndarray
    """Empty if every weight is 1."""

    @classmethod
    def of(cls, matrix: sparse.sparray) -> "Lists":
        rows = matrix.tocsr()
        indices = rows.indices.astype(np.int32, copy=False).view(np.uint32)
        weights = np.empty(0) if (rows.data == 1).all() else rows.data.astype(np.float64)
        return cls(rows.indptr.astype(np.uint32), indices, weights)

    @classmethod
    def empty(cls) -> "Lists":
        return cls(np.zeros(1, np.uint32), np.empty(0, np.uint32), np.empty(0))


class Evidence(NamedTuple):
    links: Lists
    """ω_ij A_ij. A link of confidence 0 is not listed, so no step of a search can see it."""
    links_in: Lists
    """Its transpose."""
    doubts: Lists
    """default − ω_ij"""
    doubts_in: Lists
    default: float
    mean_degree: float
    """⟨d^out⟩ of Eq. 4.1, as in `model.heterogeneity.imposed_degree_eq46`."""

    @classmethod
    def of(cls, network: Network, weights: EntryWeights | None = None) -> "Evidence":
        adjacency, n = network.adjacency, network.n_nodes
        if weights is None:
            out = Lists.of(adjacency)
            into = Lists.of(adjacency.T) if network.directed else out
            return cls(out, into, Lists.empty(), Lists.empty(), 1.0, adjacency.nnz / n)
        links, doubts = _weighted_entries(network, weights)
        linked = links.sum(axis=0)
        seen = np.maximum(weights.default * n - doubts.sum(axis=0), linked)
        mean_degree = float((linked[linked > 0] / seen[linked > 0]).sum())
        lists = [Lists.of(matrix) for matrix in (links, links.T, doubts, doubts.T)]
        return cls(lists[0], lists[1], lists[2], lists[3], weights.default, mean_degree)


def _weighted_entries(
    network: Network, weights: EntryWeights
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The matrices ω_ij A_ij and default − ω_ij."""

    def listed(values: np.ndarray) -> sparse.csr_array:
        ends = weights.rows.astype(np.int32), weights.columns.astype(np.int32)
        return sparse.csr_array((values, ends), shape=network.adjacency.shape)

    adjacency = network.adjacency.astype(np.float64)
    unlisted = adjacency - adjacency * listed(np.ones(len(weights.values)))
    links = weights.links * unlisted + adjacency * listed(weights.values)
    doubts = (weights.default - weights.links) * unlisted + listed(weights.default - weights.values)
    return links, doubts


def product(lists: Lists, x: np.ndarray) -> np.ndarray:
    """lists @ x, for a square matrix."""
    source, out = aligned(x.shape), np.zeros(x.shape)
    source[:] = x
    _product(lists, source, out)
    return out


@kernel
def _product(lists: Lists, x: np.ndarray, out: np.ndarray) -> None:
    add_product(lists, x, 1.0, out)


@inlined
def look_ahead(lists: Lists, entry: int, rows: np.ndarray) -> None:
    """Prefetch the one of `rows` that a later entry will need."""
    prefetch(rows, lists.indices[np.uint32(min(entry + AHEAD, lists.indices.size - 1))])


@helper
def add_product(lists: Lists, x: np.ndarray, factor: float, out: np.ndarray) -> None:
    """out += factor · lists @ x"""
    if lists.indices.size == 0:
        return
    last = x.shape[1] - 1
    weighted = lists.weights.size > 0
    for i in range(len(out)):
        # Four columns at a time stay in registers; a loop over c columns would not.
        for first in range(0, last + 1, 4):
            r0, r1 = np.uint32(first), np.uint32(min(first + 1, last))
            r2, r3 = np.uint32(min(first + 2, last)), np.uint32(min(first + 3, last))
            s0 = s1 = s2 = s3 = 0.0
            for entry in range(lists.offsets[i], lists.offsets[i + 1]):
                look_ahead(lists, entry, x)
                j = lists.indices[entry]
                weight = lists.weights[entry] if weighted else 1.0
                s0 += weight * x[j, r0]
                s1 += weight * x[j, r1]
                s2 += weight * x[j, r2]
                s3 += weight * x[j, r3]
            # All read before any is written, since the last columns may coincide.
            s0, s1 = out[i, r0] + factor * s0, out[i, r1] + factor * s1
            s2, s3 = out[i, r2] + factor * s2, out[i, r3] + factor * s3
            out[i, r0], out[i, r1], out[i, r2], out[i, r3] = s0, s1, s2, s3

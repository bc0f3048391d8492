"""Louvain's method for modularity (Blondel et al., 2008). NetworkX's is too slow for a start."""

import numpy as np
from scipy import sparse

from apbema.kernels.compiler import kernel

_MOST_PASSES = 20


def louvain(weights: sparse.sparray, resolution: float, rng: np.random.Generator) -> np.ndarray:
    """Labels from 0, for a symmetric matrix. A higher `resolution` gives smaller communities."""
    graph, labels = sparse.csr_array(weights, dtype=np.float64), np.arange(weights.shape[0])
    while graph.nnz:
        n = graph.shape[0]
        groups, strengths = np.arange(n), graph.sum(axis=1)
        rows = graph.indptr.astype(np.int64), graph.indices.astype(np.int32), graph.data
        _move_nodes(*rows, strengths, resolution / strengths.sum(), rng.permutation(n), groups)
        groups = np.unique(groups, return_inverse=True)[1]
        if groups.max() + 1 == n:
            break
        members = sparse.csr_array((np.ones(n), (np.arange(n), groups)))
        graph, labels = sparse.csr_array(members.T @ graph @ members), groups[labels]
    return labels


@kernel
def _move_nodes(
    offsets: np.ndarray,
    neighbours: np.ndarray,
    weights: np.ndarray,
    strengths: np.ndarray,
    penalty: float,
    order: np.ndarray,
    groups: np.ndarray,
) -> None:
    """Each node in turn joins the neighbouring group that raises the modularity most."""
    totals, towards = strengths.copy(), np.zeros(len(groups))
    for _ in range(_MOST_PASSES):
        moves = 0
        for i in order:
            for entry in range(offsets[i], offsets[i + 1]):
                if neighbours[entry] != i:
                    towards[groups[neighbours[entry]]] += weights[entry]
            best = home = groups[i]
            totals[home] -= strengths[i]
            most = towards[home] - penalty * strengths[i] * totals[home]
            for entry in range(offsets[i], offsets[i + 1]):
                group = groups[neighbours[entry]]
                gain = towards[group] - penalty * strengths[i] * totals[group]
                if towards[group] > 0 and gain > most + 1e-9:
                    best, most = group, gain
                towards[group] = 0.0
            totals[best] += strengths[i]
            groups[i] = best
            if best != home:
                moves += 1
        if moves <= len(groups) // 1000:
            break

"""Louvain's method for modularity (Blondel et al., 2008). NetworkX's is too slow for a start."""

import numpy as np
from scipy import sparse

from apbema.kernels import interruption
from apbema.kernels.compiler import kernel
from apbema.network.members import members_of

_MOST_PASSES = 20


def louvain(
    weights: sparse.sparray,
    resolution: float,
    rng: np.random.Generator,
    start: np.ndarray | None = None,
) -> np.ndarray:
    """Labels from 0, for a symmetric matrix. A higher `resolution` gives smaller communities.

    From a `start`, single nodes move first, and then whole communities.
    """
    graph, labels = sparse.csr_array(weights, dtype=np.float64), np.arange(weights.shape[0])
    while graph.nnz:
        n = graph.shape[0]
        groups = moved_nodes(graph, np.arange(n) if start is None else start, resolution, rng)
        if groups.max() + 1 == n:
            break
        graph, labels, start = between_groups(graph, groups), groups[labels], None
    return labels


def moved_nodes(
    graph: sparse.csr_array, labels: np.ndarray, resolution: float, rng: np.random.Generator
) -> np.ndarray:
    """The labels, from 0, once hardly any move of a single node raises the modularity."""
    interruption.check()
    groups, strengths = labels.astype(np.int64), graph.sum(axis=1)
    rows = graph.indptr.astype(np.int64), graph.indices.astype(np.int32), graph.data
    order = rng.permutation(len(groups))
    _move_nodes(*rows, strengths, resolution / strengths.sum(), order, groups)
    return np.unique(groups, return_inverse=True)[1]


def between_groups(graph: sparse.csr_array, labels: np.ndarray) -> sparse.csr_array:
    """The summed weights from each group to each."""
    members = members_of(labels)
    return sparse.csr_array(members.T @ graph @ members)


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
    totals, towards = np.zeros(len(groups)), np.zeros(len(groups))
    for i in range(len(groups)):
        totals[groups[i]] += strengths[i]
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

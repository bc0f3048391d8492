"""Gibbs sampling of communities, where all have one rate of links inside and one between."""

import math

import numpy as np
from scipy import sparse

from apbema.kernels import interruption
from apbema.kernels.compiler import kernel
from apbema.model.planted_partition import CommunityCounts, rates

_NEGLIGIBLE = -20.0


def consensus(
    graph: sparse.csr_array, labels: np.ndarray, sweeps: int, rng: np.random.Generator
) -> np.ndarray | None:
    """Each node's most probable community, over a chain from this partition.

    Small communities that the links do not support melt away. None if nothing assortative is left.
    """
    offsets, neighbours = graph.indptr.astype(np.int64), graph.indices.astype(np.int32)
    groups, burn_in = labels.astype(np.int64), sweeps // 3
    for sweep in range(sweeps):
        interruption.check()
        if sweep <= burn_in:
            groups = np.unique(groups, return_inverse=True)[1]
            inside, between = rates(CommunityCounts.of(graph, groups))
            if groups.max() == 0 or inside <= between:
                return None
            record = np.zeros((len(groups), groups.max() + 1), np.float32)
        coupling, penalty = math.log(inside / between), (inside - between) / graph.nnz
        _sweep(offsets, neighbours, coupling, penalty, rng.random(len(groups)), groups, record)
    return np.unique(record.argmax(axis=1), return_inverse=True)[1]


@kernel
def _sweep(
    offsets: np.ndarray,
    neighbours: np.ndarray,
    coupling: float,
    penalty: float,
    uniforms: np.ndarray,
    groups: np.ndarray,
    record: np.ndarray,
) -> None:
    """The probabilities that each node is drawn with are added to `record`."""
    n, c = record.shape
    sizes, stubs, odds = np.zeros(c), np.zeros(c), np.zeros(c)
    for i in range(n):
        sizes[groups[i]] += 1
        stubs[groups[i]] += offsets[i + 1] - offsets[i]
    for i in range(n):
        degree = offsets[i + 1] - offsets[i]
        sizes[groups[i]] -= 1
        stubs[groups[i]] -= degree
        for r in range(c):
            odds[r] = -penalty * degree * stubs[r]
        for entry in range(offsets[i], offsets[i + 1]):
            odds[groups[neighbours[entry]]] += coupling
        top, total = -np.inf, 0.0
        for r in range(c):
            if sizes[r] > 0:  # a community that has melted never returns
                top = max(top, odds[r])
        for r in range(c):
            gap = odds[r] - top
            odds[r] = sizes[r] * math.exp(gap) if sizes[r] > 0 and gap > _NEGLIGIBLE else 0.0
            total += odds[r]
        left = uniforms[i] * total
        for r in range(c):
            if odds[r] > 0:
                record[i, r] += odds[r] / total
                if left >= 0:
                    groups[i] = r
                left -= odds[r]
        sizes[groups[i]] += 1
        stubs[groups[i]] += degree

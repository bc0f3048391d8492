"""Sampling the partitions of a small undirected network into two equal halves."""

import math

import numpy as np

from apbema.kernels.compiler import kernel


def sample(
    adjacency: np.ndarray, sides: np.ndarray, couplings: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Labels (sweeps, n), by swapping two nodes at a time, from the 0 and 1 of `sides`.

    In a sweep with the coupling J, a partition has the odds exp(J · links within the halves).
    """
    A, spins = adjacency.astype(np.float64), 2.0 * sides - 1
    halves = np.argsort(sides, kind="stable").reshape(2, -1)
    history = np.zeros((len(couplings), len(A)), np.int32)
    _sample(A, A @ spins, halves, couplings, rng.random((*history.shape, 2)), history)
    return history


@kernel
def _sample(
    A: np.ndarray,
    fields: np.ndarray,
    halves: np.ndarray,
    couplings: np.ndarray,
    uniforms: np.ndarray,
    history: np.ndarray,
) -> None:
    """`fields` are each node's links to half 1, less those to half 0."""
    n, half = len(A), halves.shape[1]
    for sweep in range(len(couplings)):
        for step in range(n):
            a, b = step % half, int(uniforms[sweep, step, 0] * half)
            i, j = halves[0, a], halves[1, b]
            gain = fields[i] - fields[j] - 2 * A[i, j]
            odds_against = math.exp(min(-couplings[sweep] * gain, 50.0))
            if uniforms[sweep, step, 1] * (1 + odds_against) < 1:
                halves[0, a], halves[1, b] = j, i
                for k in range(n):
                    fields[k] += 2 * (A[i, k] - A[j, k])
        for b in range(half):
            history[sweep, halves[1, b]] = 1

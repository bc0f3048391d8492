"""A first partition from the leading singular vectors of the adjacency matrix.

Nodes with similar rows lie close together in that space, whether the groups are assortative or
not. A fixed number of subspace iterations is enough for a start, and bounds the time.
"""

import numpy as np

from apbema.kernels import interruption
from apbema.kernels.adjacency import Adjacency
from apbema.kernels.sparse_rows import SparseRows, product

_ROUNDS = 7
_SPARE_VECTORS = 4
_SAMPLE = 3000
# A small network gets many starts, which should differ; a large one gets few, which must be good.
_NODES_PER_TRY = 1000
_MAX_TRIES = 12
_K_MEANS_STEPS = 10


def cluster(points: np.ndarray, c: int, rng: np.random.Generator) -> np.ndarray:
    """Labels (n,), by k-means."""
    sample = points if len(points) <= _SAMPLE else rng.choice(points, _SAMPLE, replace=False)
    n_tries = min(1 + len(points) // _NODES_PER_TRY, _MAX_TRIES)
    tries = [_k_means(sample, c, rng) for _ in range(n_tries)]
    centres = min(tries, key=lambda centres: _distances(sample, centres).min(axis=1).sum())
    return _distances(points, centres).argmin(axis=1)


def embed(
    adjacency: Adjacency, c: int, by_degree: bool, rng: np.random.Generator, fast_rounds: int = 0
) -> np.ndarray:
    """Points (n, c). With `by_degree` hubs stand apart; without, degrees are divided out.

    `fast_rounds` come first, with Chebyshev's acceleration. They bring out faint groups, whose
    singular values hardly stand above those of noise.
    """
    out, into = adjacency.links, adjacency.links_in
    n = len(out.offsets) - 1

    def scale(matrix: SparseRows) -> np.ndarray:
        # Adding the mean degree keeps dangling trees out of the leading vectors.
        degrees = 0 if by_degree else np.diff(matrix.offsets)[:, None]
        return 1 / np.sqrt(degrees + max(matrix.indices.size / (len(matrix.offsets) - 1), 1.0))

    def times_gram(vectors: np.ndarray) -> np.ndarray:
        interruption.check()
        return rows * product(out, columns**2 * product(into, rows * vectors))

    rows, columns = scale(out), scale(into)
    vectors = rng.standard_normal((n, min(c + _SPARE_VECTORS, n)))
    previous = np.zeros(vectors.shape)
    for _ in range(fast_rounds):
        rotation = _principal_axes(vectors, unit=True)
        vectors, previous = vectors @ rotation, previous @ rotation
        image = times_gram(vectors)
        noise = np.linalg.eigvalsh(vectors.T @ image)[0]
        vectors, previous = image - noise / 2 * vectors - (noise / 4) ** 2 * previous, vectors
    for _ in range(1 if fast_rounds else _ROUNDS):
        vectors = times_gram(vectors @ _principal_axes(vectors, unit=True))
    points = (vectors @ _principal_axes(vectors, unit=False))[:, :c]
    return points if by_degree else directions(points)


def directions(points: np.ndarray) -> np.ndarray:
    return points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-30)


def _principal_axes(vectors: np.ndarray, unit: bool) -> np.ndarray:
    """The rotation to orthogonal axes of the same span, with the longest first."""
    squares, rotation = np.linalg.eigh(vectors.T @ vectors)
    if unit:
        rotation /= np.sqrt(np.maximum(squares, 1e-12 * squares[-1] + 1e-30))
    return rotation[:, ::-1].copy()


def _distances(points: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """Squared distances, less each point's own squared length."""
    return (centres**2).sum(axis=1) - 2 * points @ centres.T


def _k_means(points: np.ndarray, c: int, rng: np.random.Generator) -> np.ndarray:
    """k-means++ centres. SciPy's version divides by zero when all points coincide."""
    centres = np.empty((c, points.shape[1]))
    nearest = np.ones(len(points))
    for r in range(c):
        odds = np.cumsum(nearest + 1e-300)
        centres[r] = points[np.searchsorted(odds, rng.random() * odds[-1])]
        gaps = ((points - centres[r]) ** 2).sum(axis=1)
        nearest = np.minimum(nearest, gaps) if r else gaps
    for _ in range(_K_MEANS_STEPS):
        interruption.check()
        members = np.eye(c)[_distances(points, centres).argmin(axis=1)]
        sizes = members.sum(axis=0)[:, None]
        moved = np.where(sizes > 0, members.T @ points / np.maximum(sizes, 1), centres)
        if (moved == centres).all():
            break
        centres = moved
    return centres

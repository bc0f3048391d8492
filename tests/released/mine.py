import numpy as np
from scipy.cluster.vq import kmeans2


def spectral(adjacency, n_groups, rng):
    """k-means on the leading eigenvectors of the normalised adjacency matrix."""
    scale = 1 / np.sqrt(adjacency.sum(axis=1) + 1)
    vectors = np.linalg.eigh(scale[:, None] * adjacency.toarray() * scale)[1][:, -n_groups:]
    directions = vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-12)
    return kmeans2(directions, n_groups, minit="++", rng=rng)[1]

"""A partition as a sparse matrix, whose product with links adds them up by group."""

import numpy as np
from scipy import sparse


def members_of(labels: np.ndarray, dtype: type = np.float64) -> sparse.csr_array:
    """(n, c): 1 where node i is in group r."""
    n = len(labels)
    return sparse.csr_array((np.ones(n, dtype), (np.arange(n), labels)))

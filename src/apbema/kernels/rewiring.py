"""A random network with the same degrees, by swapping the ends of pairs of links."""

import numpy as np
from scipy import sparse

from apbema.kernels import interruption
from apbema.kernels.compiler import helper, kernel

# A round tries one swap for each link. Rounds go on until each link has been swapped so often.
_SWAPS_PER_LINK, _MOST_ROUNDS = 4, 40


def rewired(graph: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
    """`graph` is symmetric, of 0 and 1, and without self-loops. So is the result."""
    offsets, neighbours = graph.indptr.astype(np.int64), graph.indices.astype(np.int32)
    owners = np.repeat(np.arange(graph.shape[0], dtype=np.int32), np.diff(offsets))
    n_links, swaps = graph.nnz // 2, 0
    for _ in range(_MOST_ROUNDS):
        interruption.check()
        swaps += _swap(offsets, neighbours, owners, rng.integers(graph.nnz, size=(n_links, 2)))
        if 2 * swaps >= _SWAPS_PER_LINK * n_links:
            break
    return sparse.csr_array((graph.data, neighbours, offsets), graph.shape)


@helper
def _entry(offsets: np.ndarray, neighbours: np.ndarray, i: int, j: int) -> int:
    """Where j stands among the neighbours of i, or −1."""
    for entry in range(offsets[i], offsets[i + 1]):
        if neighbours[entry] == j:
            return entry
    return -1


@kernel
def _swap(
    offsets: np.ndarray, neighbours: np.ndarray, owners: np.ndarray, pairs: np.ndarray
) -> int:
    """a–b and c–d become a–d and c–b, unless that makes a self-loop or a double link."""
    swaps = 0
    for k in range(len(pairs)):
        first, second = pairs[k, 0], pairs[k, 1]
        a, b, c, d = owners[first], neighbours[first], owners[second], neighbours[second]
        if a == d or c == b:
            continue
        if _entry(offsets, neighbours, a, d) >= 0 or _entry(offsets, neighbours, c, b) >= 0:
            continue
        neighbours[first], neighbours[second] = d, b
        neighbours[_entry(offsets, neighbours, b, a)] = c
        neighbours[_entry(offsets, neighbours, d, c)] = a
        swaps += 1
    return swaps

"""Averaging samples of a partition, whose groups may have swapped their numbers."""

import numpy as np

from apbema.kernels.compiler import kernel

_PASSES = 3


def aligned_means(chains: list[np.ndarray], labels: np.ndarray) -> np.ndarray:
    """Each chain's mean (chains, n, c) of its memberships (any, n, c), renumbered alike.

    They are matched with `labels` first, and then with their own mean, which is a better reference.
    Only overlap beyond chance counts. Or else the larger group of a partition without structure
    would always get the same number, and draw every uncertain node to it.
    """
    n, c = chains[0].shape[1:]
    reference, means = np.eye(c)[labels], np.empty((len(chains), n, c))
    for _ in range(_PASSES):
        centred = (reference - reference.mean(axis=0)).astype(np.float32)
        means[:] = 0
        for samples, mean in zip(chains, means, strict=True):
            _add_aligned(samples, centred.T @ samples, np.empty(c, np.int64), mean)
        means /= means.sum(axis=2, keepdims=True)
        reference = means.mean(axis=0)
    return means


@kernel
def _add_aligned(
    samples: np.ndarray, overlaps: np.ndarray, names: np.ndarray, totals: np.ndarray
) -> None:
    """Two groups swap numbers as long as that raises the overlap, at [sample, name, group]."""
    count, n, c = samples.shape
    for k in range(count):
        for r in range(c):
            names[r] = r
        swapped = True
        while swapped:
            swapped = False
            for r in range(c):
                for s in range(r):
                    a, b = names[r], names[s]
                    now = np.float64(overlaps[k, a, r]) + overlaps[k, b, s]
                    if np.float64(overlaps[k, b, r]) + overlaps[k, a, s] > now + 1e-6:
                        names[r], names[s], swapped = b, a, True
        for i in range(n):
            for r in range(c):
                totals[i, np.uint32(names[r])] += samples[k, i, r]

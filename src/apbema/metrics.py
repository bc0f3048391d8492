"""How far a partition lies from the known one."""

from collections import Counter
from typing import Any

import numpy as np


def confusion(known: np.ndarray, found: np.ndarray) -> np.ndarray:
    """Count nodes by known group (rows) and found group (columns).

    Labels count from 0. Leading axes are batches: (..., n) gives (..., rows, columns).
    """
    known, found = np.broadcast_arrays(known, found)
    batch = known.shape[:-1]
    rows, columns = max(int(known.max()) + 1, 2), max(int(found.max()) + 1, 2)
    tables = int(np.prod(batch))
    cells = (np.arange(tables).reshape(*batch, 1) * rows + known) * columns + found
    counts = np.bincount(cells.ravel(), minlength=tables * rows * columns)
    return counts.reshape(*batch, rows, columns)


def nmi(counts: np.ndarray) -> np.ndarray:
    """Normalised mutual information of confusion tables, 2 I / (H_known + H_found).

    >>> float(nmi(confusion(np.array([0, 0, 1, 1]), np.array([1, 1, 0, 0]))))
    1.0
    """
    joint = counts / counts.sum(axis=(-2, -1), keepdims=True)
    marginals = _entropy(joint.sum(axis=-1)) + _entropy(joint.sum(axis=-2))
    shared = marginals - _entropy(joint).sum(axis=-1)
    both_trivial = marginals < 1e-12
    ratio = np.where(both_trivial, 1.0, 2 * shared / np.where(both_trivial, 1.0, marginals))
    return np.round(ratio, 12) + 0.0  # the sum turns -0.0 into 0.0


def ami(counts: np.ndarray) -> float:
    """Adjusted mutual information: NMI, rescaled so that chance scores 0 for any number of groups.

    Chance is a shuffle of the nodes that keeps the groups' sizes (Vinh, Epps and Bailey, 2010).

    >>> ami(np.array([[1, 1, 0, 0], [0, 0, 1, 1]])), ami(np.array([[0, 2], [2, 0]]))
    (0.0, 1.0)
    """
    if _are_one_partition(counts):
        return 1.0
    n, known, found = counts.sum(), counts.sum(axis=1), counts.sum(axis=0)
    mean_entropy = (_entropy(known / n) + _entropy(found / n)) / 2
    information = 2 * mean_entropy - _entropy(counts[counts > 0] / n)
    by_chance = _expected_information(known, found)
    return round(float((information - by_chance) / (mean_entropy - by_chance)), 9) + 0.0


def ari(counts: np.ndarray) -> float:
    """Adjusted Rand index: the pairs of nodes that both partitions join, beyond chance.

    >>> ari(np.array([[1, 1], [1, 1]])), ari(np.array([[0, 2], [2, 0]]))
    (-0.5, 1.0)
    """
    if _are_one_partition(counts):
        return 1.0

    def pairs(sizes: np.ndarray) -> float:
        return float((sizes * (sizes - 1.0)).sum() / 2)

    known, found = pairs(counts.sum(axis=1)), pairs(counts.sum(axis=0))
    by_chance = known * found / pairs(counts.sum())
    return round((pairs(counts) - by_chance) / ((known + found) / 2 - by_chance), 12) + 0.0


def share_moved(counts: np.ndarray) -> float:
    """The share of nodes that two partitions place differently, pairing the largest overlaps first.

    >>> share_moved(np.array([[1, 3], [4, 0]]))
    0.125
    """
    left, kept = counts.copy(), 0
    for _ in range(min(counts.shape)):
        row, column = np.unravel_index(left.argmax(), left.shape)
        kept += left[row, column]
        left[row], left[:, column] = 0, 0
    return float(1 - kept / counts.sum())


def misplaced(counts: np.ndarray) -> np.ndarray:
    """Misplaced nodes of each of two known groups, (..., 2), from tables (..., 2, 2).

    Found groups have no names, so the matching with the lower error rate is used.
    """
    sizes = counts.sum(axis=-1)
    wrong = counts[..., [0, 1], [1, 0]]
    rate, swapped_rate = (wrong / sizes).sum(axis=-1), (1 - wrong / sizes).sum(axis=-1)
    # One found group ties the rates at 1; then the smaller known group is the lost one.
    tie = np.isclose(rate, swapped_rate)
    swap = np.where(tie, 2 * wrong.sum(axis=-1) > sizes.sum(axis=-1), swapped_rate < rate)
    return np.where(swap[..., None], sizes - wrong, wrong)


def error_rate(counts: np.ndarray) -> np.ndarray:
    """Eq. 3.13: the misplaced fractions of the known groups, added, under the best matching.

    A known group that is left without a found one is misplaced whole. Tables of two groups may
    come in batches.

    >>> float(error_rate(np.array([[1, 3], [4, 0]]))), float(error_rate(np.array([[2], [2], [5]])))
    (0.25, 2.0)
    """
    sizes = counts.sum(axis=-1)
    if counts.shape[-2:] == (2, 2) and sizes.all():
        return (misplaced(counts) / sizes).sum(axis=-1)
    from scipy.optimize import linear_sum_assignment

    shares = counts[sizes > 0] / sizes[sizes > 0, None]
    return len(shares) - shares[linear_sum_assignment(shares, maximize=True)].sum()


def matched(known: np.ndarray, found: np.ndarray) -> np.ndarray:
    """The found labels, with each group numbered as the known one that `error_rate` matches it to.

    Groups without a match come after those. Nodes whose known label is −1 play no part.

    >>> matched(np.array([0, 0, 1, 1, -1]), np.array([2, 2, 0, 0, 1])).tolist()
    [0, 0, 1, 1, 2]
    """
    counts = confusion(known[known >= 0], found[known >= 0])
    sizes = counts.sum(axis=-1)
    if counts.shape == (2, 2) and sizes.all():
        is_swapped = (misplaced(counts) != counts[[0, 1], [1, 0]]).any()
        rows, columns = [0, 1], [1, 0] if is_swapped else [0, 1]
    else:
        from scipy.optimize import linear_sum_assignment

        shares = counts / np.maximum(sizes, 1)[:, None]
        rows, columns = linear_sum_assignment(shares, maximize=True)
    return _renumbered(found, rows, columns, len(counts))


def aligned(known: np.ndarray, found: np.ndarray) -> np.ndarray:
    """Like `matched`, but the groups are paired so that the fewest nodes differ."""
    from scipy.optimize import linear_sum_assignment

    counts = confusion(known, found)
    rows, columns = linear_sum_assignment(counts, maximize=True)
    return _renumbered(found, rows, columns, len(counts))


def _renumbered(found: np.ndarray, rows: Any, columns: Any, n_known: int) -> np.ndarray:
    numbers = np.full(max(max(columns), found.max()) + 1, -1)
    numbers[columns] = rows
    numbers[numbers < 0] = n_known + np.arange(np.count_nonzero(numbers < 0))
    return numbers[found]


def _entropy(p: np.ndarray) -> np.ndarray:
    return -(p * np.log(np.where(p > 0, p, 1.0))).sum(axis=-1)


def _are_one_partition(counts: np.ndarray) -> bool:
    most_overlaps = max(np.count_nonzero(counts, axis=axis).max() for axis in (0, 1))
    return bool(most_overlaps <= 1)


def _expected_information(known: np.ndarray, found: np.ndarray) -> float:
    """The mean mutual information of random partitions with these sizes of groups."""
    from scipy.special import gammaln

    n = int(known.sum())
    log_factorial = gammaln(np.arange(n + 1) + 1)

    def log_binomial(total: int, chosen: np.ndarray | int) -> np.ndarray:
        return log_factorial[total] - log_factorial[chosen] - log_factorial[total - chosen]

    expected = 0.0
    found_sizes = Counter(found[found > 0].tolist())
    for a, groups_of_a in Counter(known[known > 0].tolist()).items():
        for b, groups_of_b in found_sizes.items():
            # The overlap of a group of a nodes with one of b nodes is hypergeometric.
            overlap = np.arange(max(a + b - n, 1), min(a, b) + 1)
            ways = log_binomial(a, overlap) + log_binomial(n - a, b - overlap)
            probability = np.exp(ways - log_binomial(n, b))
            information = overlap / n * np.log(overlap * (n / (a * b)))
            expected += groups_of_a * groups_of_b * (probability @ information)
    return expected

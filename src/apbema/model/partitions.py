"""From memberships to partitions, numbered so that equal partitions have equal labels."""

import numpy as np


def size_ranks(labels: np.ndarray, c: int) -> np.ndarray:
    """Each group's number, (count, c), in partitions (count, n): by size, then by first node."""
    members = labels[:, None, :] == np.arange(c)[:, None]
    sizes, first_nodes = np.count_nonzero(members, axis=-1), members.argmax(axis=-1)
    keys = first_nodes - labels.shape[1] * sizes
    return keys.argsort(axis=1, kind="stable").argsort(axis=1)


def partitions(memberships: np.ndarray) -> np.ndarray:
    """Labels (count, n) from memberships (count, n, c), with groups numbered by size.

    >>> partitions(np.array([[[0.9, 0.1], [0.2, 0.8], [0.4, 0.6]]])).tolist()
    [[1, 0, 0]]
    """
    return renumbered(memberships.argmax(axis=-1), memberships.shape[-1])


def renumbered(labels: np.ndarray, c: int) -> np.ndarray:
    return np.take_along_axis(size_ranks(labels, c).astype(np.int32), labels, axis=1)

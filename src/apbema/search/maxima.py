"""Counting the distinct partitions that the starts reach."""

from dataclasses import dataclass

import numpy as np

from apbema.model.settings import Climbs


@dataclass(slots=True)
class Peak:
    """One partition, and the best end that reached it."""

    labels: np.ndarray
    objective: float
    count: int
    iterations: int
    converged: bool
    memberships: np.ndarray | None
    """Kept for the highest peaks only. Its columns are in no particular order."""


def size_ranks(labels: np.ndarray, c: int) -> np.ndarray:
    """Each group's number, (count, c), in partitions (count, n): by size, then by first node."""
    members = labels[:, None, :] == np.arange(c)[:, None]
    keys = members.argmax(axis=-1) - labels.shape[1] * np.count_nonzero(members, axis=-1)
    return keys.argsort(axis=1, kind="stable").argsort(axis=1)


def partitions(memberships: np.ndarray) -> np.ndarray:
    """Labels (count, n) from memberships (count, n, c), with groups numbered by size.

    >>> partitions(np.array([[[0.9, 0.1], [0.2, 0.8], [0.4, 0.6]]])).tolist()
    [[1, 0, 0]]
    """
    labels = memberships.argmax(axis=-1)
    ranks = size_ranks(labels, memberships.shape[-1]).astype(np.int32)
    return np.take_along_axis(ranks, labels, axis=1)


class Tally:
    """The peaks so far. Memberships take c times the room of labels, so only `keep` have them."""

    def __init__(self, keep: int = 1) -> None:
        self._peaks: dict[bytes, Peak] = {}
        self._keep = keep

    def add(self, ends: Climbs) -> None:
        outcomes = ends.objective.tolist(), ends.iterations.tolist(), ends.converged.tolist()
        for labels, q, objective, iterations, converged in zip(
            partitions(ends.memberships), ends.memberships, *outcomes, strict=True
        ):
            key = labels.tobytes()
            known = self._peaks.get(key)
            if known and known.objective >= objective:
                known.count += 1
            else:
                count = known.count + 1 if known else 1
                self._peaks[key] = Peak(labels, objective, count, iterations, converged, q)
        for peak in self.best_first()[self._keep :]:
            peak.memberships = None

    def best_first(self) -> list[Peak]:
        return sorted(self._peaks.values(), key=lambda peak: -peak.objective)

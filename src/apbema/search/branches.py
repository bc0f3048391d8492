"""What a scan in w finds: branches of 𝓛, where they cross, and how the best partition changes."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from apbema import metrics
from apbema.fitting.comparison import compare


class Branch(NamedTuple):
    """One maximum, followed over the whole range. Each array has a row for each w."""

    found_at: float
    """The w from which it was followed: 0, 1, or where another branch jumped onto it."""
    objective: np.ndarray
    log_likelihood: np.ndarray
    labels: np.ndarray
    converged: np.ndarray


class Crossing(NamedTuple):
    """Two branches change order, at a w interpolated between two steps."""

    w: float
    objective: float
    before: int
    """The position in `Scan.branches` of the branch that is higher at smaller w."""
    after: int
    leading: bool
    """Whether the best partition changes here."""


class Change(NamedTuple):
    """The best partition differs between two steps."""

    w: float
    """That of the crossing, or else halfway between the steps."""
    before: int
    """The position in `Scan.branches` of the best branch at the smaller w."""
    after: int
    """The same as `before` if the nodes move along one branch."""
    moved: dict[Hashable, tuple[int, int]]
    """Each node that moves: the group that it leaves and the one that it joins, as numbered at the
    smaller w."""


@dataclass(frozen=True, eq=False)
class Scan:
    """Branches of 𝓛 over w, in the order of their 𝓛 at w = 1, and where they cross."""

    nodes: Sequence[Hashable] = field(repr=False)
    w: np.ndarray = field(repr=False)
    branches: list[Branch] = field(repr=False)
    crossings: list[Crossing]
    settings: dict[str, Any] = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    @property
    def best(self) -> np.ndarray:
        """For each w, the position in `branches` of the highest.

        Of merged ones it is the one that goes on to lead, or else the first.
        """
        highest = np.argmax([branch.objective for branch in self.branches], axis=0)
        leader = 0
        for k in reversed(range(len(highest))):
            labels = self.branches[highest[k]].labels[k]
            is_merged = [(each.labels[k] == labels).all() for each in self.branches]
            highest[k] = leader = leader if is_merged[leader] else is_merged.index(True)
        return highest

    @property
    def changes(self) -> list[Change]:
        """Every place where the best partition changes, and the nodes that move there."""
        best, changes = self.best.tolist(), []
        for k in range(len(self.w) - 1):
            before, after = best[k : k + 2]
            old, new = self.branches[before].labels[k], self.branches[after].labels[k + 1]
            if np.array_equal(old, new):
                continue
            old = old.astype(int)
            new = metrics.aligned(old, new.astype(int))
            movers = np.flatnonzero(old != new).tolist()
            moved = {self.nodes[i]: (int(old[i]), int(new[i])) for i in movers}
            low, high = self.w[k : k + 2].tolist()
            crossed = [each.w for each in self.crossings if each.leading and low <= each.w <= high]
            w = crossed[0] if crossed else (low + high) / 2
            changes += [Change(w, before, after, moved)] if moved else []
        return changes

    def ami(self, known: Any) -> np.ndarray:
        """For each w, the AMI of the best partition with known groups, in any form of `compare`."""
        scores: dict[bytes, float] = {}
        partitions = [self.branches[number].labels[k] for k, number in enumerate(self.best)]
        for labels in partitions:
            if labels.tobytes() not in scores:
                found = dict(zip(self.nodes, labels.tolist(), strict=True))
                scores[labels.tobytes()] = compare(known, found).ami
        return np.array([scores[labels.tobytes()] for labels in partitions])


def crossings_of(grid: np.ndarray, branches: list[Branch]) -> Iterator[Crossing]:
    objectives = np.array([branch.objective for branch in branches])
    for a, b in combinations(range(len(branches)), 2):
        lead = objectives[a] - objectives[b]
        # Where two branches have merged, their order is rounding noise.
        apart = (branches[a].labels != branches[b].labels).any(axis=1) & (np.abs(lead) > 1e-9)
        for k in np.flatnonzero(apart[:-1] & apart[1:] & (lead[:-1] * lead[1:] < 0)):
            part = lead[k] / (lead[k] - lead[k + 1])
            there = (1 - part) * objectives[:, k] + part * objectives[:, k + 1]
            w = float((1 - part) * grid[k] + part * grid[k + 1])
            before, after = (a, b) if lead[k] > 0 else (b, a)
            yield Crossing(w, float(there[a]), before, after, bool(there.argmax() in (a, b)))

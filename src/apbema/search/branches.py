"""What a scan in w finds: branches of 𝓛, where they cross, and how the best partition changes."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np


class Branch(NamedTuple):
    """One maximum, followed over the whole range. Each array has a row for each w."""

    found_at: float
    """The w from which it was followed: 0, 1, or where another branch jumped onto it."""
    objective: np.ndarray
    log_likelihood: np.ndarray
    labels: np.ndarray
    converged: np.ndarray

    @property
    def origin(self) -> int:
        """The step at which it was found."""
        return round(self.found_at * (len(self.objective) - 1))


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
class Branches:
    """Branches of 𝓛 over w, in the order of their 𝓛 at w = 1, and where they cross."""

    nodes: Sequence[Hashable] = field(repr=False)
    w: np.ndarray = field(repr=False)
    branches: list[Branch] = field(repr=False)
    crossings: list[Crossing]

    @staticmethod
    def of(nodes: Sequence[Hashable], grid: np.ndarray, branches: list[Branch]) -> "Branches":
        ranked = sorted(branches, key=lambda branch: -branch.objective[-1])
        return Branches(nodes, grid, ranked, sorted(crossings_of(grid, ranked)))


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

"""What `fit` returns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np


class Maximum(NamedTuple):
    """A distinct partition that the search reached."""

    labels: np.ndarray
    objective: float
    n_starts: int
    """How many starts reached it."""
    converged: bool


@dataclass(frozen=True, eq=False)
class FitResult:
    """The best maximum found. Groups count from 0, the largest first; some may be empty.

    Attributes:
        nodes: the names, in the order of every array here.
        labels: (n,) each node's most probable group.
        memberships: (n, c) q of Eq. 3.6.
        pi: (c,) the groups' shares of the nodes.
        rho: (c, n) the probability that a node of group r links to node j; θ for Newman–Leicht.
        objective: 𝓛 of Eq. 3.5, or of Eq. 5.2 with confidence weights.
        log_likelihood: ln Pr(A | π, ρ).
        converged: whether the best start met the tolerance.
        iterations: how many iterations the best start took.
        maxima: the distinct partitions, best first.
        settings: every setting, with the defaults filled in.
        group_scores: for `n_groups="auto"`, the score of each count tried; the largest wins.
    """

    nodes: Sequence[Hashable] = field(repr=False)
    labels: np.ndarray = field(repr=False)
    memberships: np.ndarray = field(repr=False)
    pi: np.ndarray
    rho: np.ndarray = field(repr=False)
    objective: float
    log_likelihood: float
    converged: bool
    iterations: int
    maxima: list[Maximum] = field(repr=False)
    settings: dict[str, Any] = field(repr=False)
    group_scores: dict[int, float] = field(default_factory=dict, repr=False)

    @property
    def n_groups(self) -> int:
        return len(self.pi)

    def communities(self) -> list[set[Hashable]]:
        """The groups that have members, as NetworkX's community functions expect them."""
        groups: list[set[Hashable]] = [set() for _ in range(self.labels.max() + 1)]
        for node, label in zip(self.nodes, self.labels.tolist(), strict=True):
            groups[label].add(node)
        return groups

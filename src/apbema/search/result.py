"""What `fit` returns."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from apbema.model.settings import Starts

FIRM = 0.9
"""A node is firm from this stability on, and a group if its nodes' mean is."""
_MOST_SIZES_SHOWN = 12


class Maximum(NamedTuple):
    """A distinct partition that the search reached."""

    labels: np.ndarray
    objective: float
    n_starts: int
    """How many starts reached it."""
    converged: bool


class Winner(NamedTuple):
    """The best start of the paper's protocol."""

    memberships: np.ndarray
    iterations: int = 0
    converged: bool = True
    starts: tuple[int, int] | None = None
    """How many reached its partition, and how many there were. Only counted on request."""
    restarts: int = 0
    start: Starts | None = None
    """From which EM can climb to it again."""

    @property
    def labels(self) -> np.ndarray:
        return self.memberships.argmax(axis=1)


@dataclass(frozen=True, eq=False, repr=False)
class FitResult:
    """The best maximum found. Groups count from 0, the largest first; some may be empty.

    With a number for each side, the groups of the rows come before those of the columns. A block
    model gives posterior means, and its fields mean what `docs/block-models.md` says.

    Attributes:
        nodes: the names, in the order of every array here.
        labels: (n,) each node's most probable group, or for "coarse" its community.
        memberships: (n, c) q of Eq. 3.6. They are not probabilities of being right: ρ is fitted
            to the same links, so nearly all are close to 0 or 1. Block models give uncertainty.
        pi: (c,) the groups' shares of the nodes.
        rho: (c, n) the probability that a node of group r links to node j; θ for Newman–Leicht.
            It ranks pairs well, but is 0 wherever the group has no such link yet. With the
            direction "in" it is `rho_in`.
        objective: 𝓛 of Eq. 3.5, or of Eq. 5.2 with confidence weights.
        log_likelihood: ln Pr(A | π, ρ).
        converged: whether the best start met the tolerance.
        iterations: how many iterations the best run of EM took.
        maxima: the distinct partitions, best first. Those of dropped starts have not converged.
        settings: every setting, with the defaults filled in. `fit(network, **settings)` gives the
            same result.
        group_scores: for "auto" and "coarse", the score of each count tried. "auto" takes the best.
        disagreement: the share of nodes that the second-best start places differently. It is 0 if
            that start ended far lower.
        notes: what was merged, left out or assumed, such as how many links were kept.
        modularity: for "coarse", that of the communities, with links taken as undirected.
        modularity_by_chance: for "coarse", the mean best of random networks with these degrees.
        stability: (n,) with `repeats`, the share of the fits that agree on each node's group.
        rho_in: (c, n) with the direction "in" or "both", the probability that node j links to a
            node of group r.
        densities: (c, c) the share of the pairs from group r to group s that are linked. It leaves
            out self-loops, and the pairs that `missing` made unknown.
        stopped_early: whether most starts of EM agreed, so that the rest of the search was skipped.
        starts_by_side: with a number for each side, how many starts reached the groups of the
            "rows" and of the "columns", and how many there were. `maxima` adds up the two.
    """

    nodes: Sequence[Hashable]
    labels: np.ndarray
    memberships: np.ndarray
    pi: np.ndarray
    rho: np.ndarray
    objective: float
    log_likelihood: float
    converged: bool
    iterations: int
    maxima: list[Maximum]
    settings: dict[str, Any]
    group_scores: dict[int, float] = field(default_factory=dict)
    disagreement: float = 0.0
    notes: tuple[str, ...] = ()
    modularity: float | None = None
    modularity_by_chance: float | None = None
    stability: np.ndarray | None = None
    rho_in: np.ndarray | None = None
    densities: np.ndarray = field(default_factory=lambda: np.zeros((0, 0)))
    stopped_early: bool = False
    starts_by_side: dict[str, tuple[int, int]] = field(default_factory=dict)

    @property
    def n_groups(self) -> int:
        return len(self.pi)

    @property
    def n_runs(self) -> int:
        """How many starts were run, which `stop_early` may make fewer than `n_starts`."""
        return sum(maximum.n_starts for maximum in self.maxima)

    def communities(self) -> list[set[Hashable]]:
        """The groups that have members, as NetworkX's community functions expect them."""
        groups: list[set[Hashable]] = [set() for _ in range(self.labels.max() + 1)]
        for node, label in zip(self.nodes, self.labels.tolist(), strict=True):
            groups[label].add(node)
        return [group for group in groups if group]

    def to_frame(self) -> Any:
        """A pandas DataFrame by node, with `group`, memberships `q0`, `q1`, … and `stability`."""
        import pandas as pd

        index = pd.Index(self.nodes, name="node", tupleize_cols=False)
        frame = pd.DataFrame(self.memberships, index, [f"q{r}" for r in range(self.n_groups)])
        frame.insert(0, "group", self.labels)
        return frame if self.stability is None else frame.assign(stability=self.stability)

    def __repr__(self) -> str:
        sizes = np.bincount(self.labels, minlength=self.n_groups).tolist()
        shown = ", ".join(map(str, sizes[:_MOST_SIZES_SHOWN]))
        if len(sizes) > _MOST_SIZES_SHOWN:
            shown += ", …"
        return (
            f"FitResult(model={self.settings.get('model')!r}, n_nodes={len(self.nodes)}, "
            f"n_groups={self.n_groups}, sizes=[{shown}], objective={self.objective:.3f}, "
            f"converged={self.converged})"
        )

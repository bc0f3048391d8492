"""What the groups are like, and when a result is probably not what was wanted."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema import metrics
from apbema.model.equations import log, share
from apbema.model.settings import EMSettings, Starts
from apbema.search.options import BLOCK_MODELS
from apbema.search.prepared import PreparedNetwork
from apbema.search.result import FitResult, Maximum

# On a large network a few nodes go on drifting for thousands of iterations, and change nothing.
_SETTLED_CHANGE = 2e-4
# A rival has all but this share of what the best gains over a single group.
_RIVAL_GAP = 0.05
_MUCH_DISAGREEMENT = 1 / 3
# Memberships say next to nothing if they have less than this share of the variance of sure ones.
_LEAST_CLARITY = 0.1
MAINLY_DEGREE, ONLY_DEGREE = 0.5, 0.8


class GroupTable(NamedTuple):
    """For the groups that have members."""

    sizes: np.ndarray
    arcs: np.ndarray
    """From group to group. An undirected link counts as an arc each way."""

    @classmethod
    def of(cls, adjacency: sparse.csr_array, labels: np.ndarray) -> "GroupTable":
        sizes = np.bincount(labels)
        c, small = len(sizes), labels.astype(np.int32)
        cells = np.repeat(small * c, np.diff(adjacency.indptr)) + small[adjacency.indices]
        return cls(sizes, np.bincount(cells, minlength=c * c).reshape(c, c))

    @property
    def mean_degrees(self) -> np.ndarray:
        return share(self.arcs.sum(axis=1), self.sizes)

    @property
    def densities(self) -> np.ndarray:
        """The share of pairs that are linked, within and between groups."""
        return share(self.arcs, np.outer(self.sizes, self.sizes) - np.diag(self.sizes))

    @property
    def degree_share(self) -> float:
        """Of what a link's source group says about the link, the part that its degree explains.

        The rest is what it says about the group at the link's other end.
        """
        out, into, total = self.arcs.sum(axis=1), self.arcs.sum(axis=0), self.arcs.sum()
        degree = out @ log(share(out * self.sizes.sum(), self.sizes * float(total)))
        mixing = (self.arcs * log(share(self.arcs * float(total), np.outer(out, into * 1.0)))).sum()
        return float(degree / (degree + mixing)) if degree > 1e-9 else 0.0


def has_settled(network: PreparedNetwork, q: np.ndarray, settings: EMSettings) -> bool:
    """Whether one more iteration moves next to none of all membership."""
    [after] = network.run_em(Starts(q[None], False), settings._replace(max_iter=1)).memberships
    return bool(np.abs(after - q).sum() / 2 < _SETTLED_CHANGE * len(q))


def disagreement(maxima: list[Maximum], one_group_objective: float) -> float:
    best = maxima[0]
    if best.n_starts > 1 or len(maxima) == 1:
        return 0.0
    if best.objective - maxima[1].objective > _RIVAL_GAP * (best.objective - one_group_objective):
        return 0.0
    return metrics.share_moved(metrics.confusion(best.labels, maxima[1].labels))


def degree_advice(table: GroupTable, settings: dict, least_share: float) -> str | None:
    """What to try, if degree explains at least this share and the model could set it aside."""
    if table.degree_share < least_share:
        return None
    low, high = table.mean_degrees.min(), table.mean_degrees.max()
    finding = f"the groups differ mainly in degree (from {low:.3g} to {high:.3g} on average)"
    if settings["model"] == "block":
        return f"{finding}; to set degree aside, use --model degree-corrected"
    if settings["model"] == "apbema" and settings["w"] > 0:
        return f"{finding}; to set degree aside, use --w 0 (w=0), or see both with scan"
    return None


def _are_vague(memberships: np.ndarray) -> bool:
    pi = memberships.mean(axis=0)
    return bool(memberships.var(axis=0).sum() < _LEAST_CLARITY * (pi @ (1 - pi)))


def cautions(network: PreparedNetwork, result: FitResult) -> Iterator[str]:
    labels = network.in_sorted_order(result.labels)
    table = GroupTable.of(network.network.adjacency, labels)
    if (found := np.count_nonzero(table.sizes)) < result.n_groups:
        yield f"only {found} of the {result.n_groups} groups that were asked for got any nodes"
    if result.settings["model"] in BLOCK_MODELS:
        if not result.converged:
            yield "the chains disagree on the memberships, so there may be no clear groups"
        elif found > 1 and _are_vague(result.memberships):
            yield "nearly every node's group is in doubt, so this model sees no clear groups"
    elif result.disagreement > _MUCH_DISAGREEMENT:
        yield (
            f"the two best starts score alike but place {result.disagreement:.0%} of the nodes "
            "differently, so these groups are one of several answers; try more starts"
        )
    if advice := degree_advice(table, result.settings, ONLY_DEGREE):
        yield advice

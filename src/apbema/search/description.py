"""What each group is: who is in it, and whom it links to."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from apbema.model.equations import share
from apbema.network import Network

MEMBER, TARGET = "best-connected member", "typical target"
# A typical target draws links from this many times the share of any other group.
_CONTRAST = 2


class Mention(NamedTuple):
    """A node that describes a group."""

    group: int
    size: int
    role: str
    rank: int
    node: Hashable
    degree: int
    share_of_group: float
    """That links to the node: ρ, for the groups as they are labelled."""
    share_of_others: float
    """The largest such share among the other groups."""


def describe_groups(network: Network, labels: np.ndarray, most: int) -> list[Mention]:
    """For each group, up to `most` nodes in each role."""
    sizes, adjacency, n = np.bincount(labels), network.adjacency, network.n_nodes
    towards = adjacency.T if network.directed else adjacency
    linking = np.ascontiguousarray((towards @ np.eye(len(sizes), dtype=np.float32)[labels]).T)
    shares = share(linking, sizes[:, None].astype(np.float32))
    runner_up, top = np.partition(np.r_[shares, np.zeros((1, n), np.float32)], -2, axis=0)[-2:]
    degrees = network.degrees
    mentions = []
    for r, size in enumerate(sizes.tolist()):
        others = np.where(shares[r] == top, runner_up, top)
        typical = (shares[r] >= _CONTRAST * others) & (linking[r] >= min(2, size)) & (size < n)
        for role, eligible, merit in (
            (MEMBER, labels == r, degrees),
            (TARGET, typical & (size > 0), shares[r] - others),
        ):
            nodes = np.flatnonzero(eligible)
            if len(nodes) > most:
                nodes = nodes[merit[nodes] >= np.partition(merit[nodes], -most)[-most]]
            for rank, j in enumerate(nodes[np.argsort(-merit[nodes], kind="stable")[:most]], 1):
                both = (round(float(each[j]), 6) for each in (shares[r], others))
                mentions.append(
                    Mention(r, size, role, rank, network.nodes[j], int(degrees[j]), *both)
                )
    return mentions

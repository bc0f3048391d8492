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
    sizes, degrees = np.bincount(labels), network.degrees
    linking = _links_from_groups(network, labels)
    shares = share(linking, sizes[:, None].astype(np.float32))
    # The row of zeros is the runner-up where there is only one group.
    padded = np.r_[shares, np.zeros((1, network.n_nodes), np.float32)]
    runner_up, top = np.partition(padded, -2, axis=0)[-2:]

    mentions = []
    for r, size in enumerate(sizes.tolist()):
        own, others = shares[r], np.where(shares[r] == top, runner_up, top)
        chosen = {MEMBER: _highest(degrees, labels == r, most)}
        if 0 < size < network.n_nodes:
            is_typical = (own >= _CONTRAST * others) & (linking[r] >= min(2, size))
            chosen[TARGET] = _highest(own - others, is_typical, most)
        for role, nodes in chosen.items():
            for rank, j in enumerate(nodes, 1):
                both = round(float(own[j]), 6), round(float(others[j]), 6)
                mentions.append(
                    Mention(r, size, role, rank, network.nodes[j], int(degrees[j]), *both)
                )
    return mentions


def _links_from_groups(network: Network, labels: np.ndarray) -> np.ndarray:
    """(c, n): how many members of each group link to each node."""
    incoming = network.adjacency.T if network.directed else network.adjacency
    members = np.eye(labels.max() + 1, dtype=np.float32)[labels]
    return np.ascontiguousarray((incoming @ members).T)


def _highest(merit: np.ndarray, is_eligible: np.ndarray, most: int) -> np.ndarray:
    """The eligible nodes of the highest merit, best first."""
    nodes = np.flatnonzero(is_eligible)
    if len(nodes) > most:  # which spares sorting them all
        least = np.partition(merit[nodes], -most)[-most]
        nodes = nodes[merit[nodes] >= least]
    return nodes[np.argsort(-merit[nodes], kind="stable")[:most]]

"""What each group is: who is in it, and whom it links to."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from scipy import sparse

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
    shares = linking.data / np.repeat(sizes.astype(np.float32), np.diff(linking.indptr))
    top, runner_up = _two_largest(shares, linking.indices, network.n_nodes)
    by_group = np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1])

    mentions = []
    for r, size in enumerate(sizes.tolist()):
        entries = slice(linking.indptr[r], linking.indptr[r + 1])
        targets, own = linking.indices[entries], shares[entries]
        others = np.where(own == top[targets], runner_up[targets], top[targets])
        chosen = {MEMBER: _highest(by_group[r], degrees[by_group[r]], most)}
        if 0 < size < network.n_nodes:
            is_typical = (own >= _CONTRAST * others) & (linking.data[entries] >= min(2, size))
            chosen[TARGET] = _highest(targets[is_typical], (own - others)[is_typical], most)
        for role, nodes in chosen.items():
            for rank, j in enumerate(nodes.tolist(), 1):
                k = np.searchsorted(targets, j)
                is_target = k < len(targets) and targets[k] == j
                inside, outside = (own[k], others[k]) if is_target else (0, top[j])
                both = round(float(inside), 6), round(float(outside), 6)
                mentions.append(
                    Mention(r, size, role, rank, network.nodes[j], int(degrees[j]), *both)
                )
    return mentions


def _links_from_groups(network: Network, labels: np.ndarray) -> sparse.csr_array:
    """(c, n): how many members of each group link to each node."""
    n = network.n_nodes
    members = sparse.csr_array((np.ones(n, np.float32), (labels, np.arange(n))))
    linking = sparse.csr_array(members @ network.adjacency)
    linking.sort_indices()
    return linking


def _two_largest(values: np.ndarray, nodes: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """For each node, the largest of its values and the next, or 0 where it has none."""
    top, runner_up = np.zeros((2, n), np.float32)
    np.maximum.at(top, nodes, values)
    is_top = values == top[nodes]
    np.maximum.at(runner_up, nodes[~is_top], values[~is_top])
    return top, np.where(np.bincount(nodes[is_top], minlength=n) > 1, top, runner_up)


def _highest(nodes: np.ndarray, merits: np.ndarray, most: int) -> np.ndarray:
    """The nodes of the highest merit, best first."""
    if len(nodes) > most:  # which spares sorting them all
        is_high = merits >= np.partition(merits, -most)[-most]
        nodes, merits = nodes[is_high], merits[is_high]
    return nodes[np.argsort(-merits, kind="stable")[:most]]

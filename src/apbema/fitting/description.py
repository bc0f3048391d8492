"""What each group is: who is in it, whom it links to, and who links to it."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.network import Network
from apbema.network.members import members_of

MEMBER, TARGET, SOURCE = "best-connected member", "typical target", "typical source"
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
    """That links to the node: ρ, for the groups as they are labelled. For a source, that the node
    links to."""
    share_of_others: float
    """The largest such share among the other groups."""
    in_degree: int
    out_degree: int


def describe_groups(network: Network, labels: np.ndarray, most: int) -> list[Mention]:
    """For each group, up to `most` nodes in each role. Only a directed network has sources."""
    sizes, degrees, unknown = np.bincount(labels), network.degrees, network.unknown
    in_degrees = np.bincount(network.adjacency.indices, minlength=network.n_nodes)
    out_degrees = np.diff(network.adjacency.indptr)
    shares = {TARGET: _Shares(network.adjacency, unknown, labels)}
    if network.directed:
        shares[SOURCE] = _Shares(
            network.adjacency.T, None if unknown is None else unknown.T, labels
        )
    by_group = np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes)[:-1])

    mentions = []
    for r, size in enumerate(sizes.tolist()):
        chosen = {MEMBER: _highest(by_group[r], degrees[by_group[r]], most)}
        if 0 < size < network.n_nodes:
            chosen |= {role: each.typical(r, min(2, size), most) for role, each in shares.items()}
        for role, nodes in chosen.items():
            for rank, j in enumerate(nodes.tolist(), 1):
                inside, outside = shares.get(role, shares[TARGET]).of(r, j)
                node = network.nodes[j], int(degrees[j]), inside, outside
                in_and_out = int(in_degrees[j]), int(out_degrees[j])
                mentions.append(Mention(r, size, role, rank, *node, *in_and_out))
    return mentions


class _Shares:
    """The share of each group that links to each node, of the members for which that is known."""

    def __init__(
        self, links: sparse.sparray, unknown: sparse.sparray | None, labels: np.ndarray
    ) -> None:
        members = members_of(labels, np.float32).T.tocsr()
        self._counts = counts = sparse.csr_array(members @ links)
        counts.sort_indices()
        groups = np.repeat(np.arange(counts.shape[0], dtype=np.int32), np.diff(counts.indptr))
        known = np.bincount(labels).astype(np.float32)[groups]
        if unknown is not None and counts.nnz:
            known -= sparse.csr_array(members @ unknown)[groups, counts.indices]
        self._shares = counts.data / known
        self._top, runner_up = _two_largest(self._shares, counts.indices, len(labels))
        tops = self._top[counts.indices]
        self._of_others = np.where(self._shares == tops, runner_up[counts.indices], tops)

    def typical(self, r: int, least_links: int, most: int) -> np.ndarray:
        """The nodes that group r links to far more than any other group does."""
        entries = slice(*self._counts.indptr[r : r + 2])
        own, others = self._shares[entries], self._of_others[entries]
        is_typical = (own >= _CONTRAST * others) & (self._counts.data[entries] >= least_links)
        return _highest(self._counts.indices[entries][is_typical], (own - others)[is_typical], most)

    def of(self, r: int, j: int) -> tuple[float, float]:
        """That of group r to node j, and the largest among the other groups."""
        first, stop = self._counts.indptr[r : r + 2]
        k = first + np.searchsorted(self._counts.indices[first:stop], j)
        if k == stop or self._counts.indices[k] != j:
            return 0.0, round(float(self._top[j]), 6)
        return round(float(self._shares[k]), 6), round(float(self._of_others[k]), 6)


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

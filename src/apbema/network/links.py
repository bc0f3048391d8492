"""Links as a file or a Python object lists them, and their one way to a `Network`."""

from array import array
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.network.network import Network, both_ways, is_symmetric


@dataclass
class Links:
    """Nodes, and links as they were listed. The ends are positions in `nodes`."""

    nodes: Any = field(default_factory=list)
    sources: Any = field(default_factory=lambda: array("i"))
    targets: Any = field(default_factory=lambda: array("i"))
    weights: Any = field(default_factory=lambda: array("d"))
    """One for each link, or none. NaN where a table gives no number."""
    directed: bool | None = None
    """None if the file does not say."""
    two_way: list[int] = field(default_factory=list)
    """The links that are undirected, in a file that is directed."""
    mirrored: bool = False
    """Whether the format lists an undirected link twice, as a matrix does."""
    zeros_are_links: bool = False
    attributes: Mapping[Hashable, Mapping[str, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Notes that the user must see: each names another reading, and the option that gives it."""

    def add(self, source: int, target: int, weight: float = 1.0, directed: bool = False) -> None:
        if not directed:
            self.two_way.append(len(self.sources))
        self.directed = bool(self.directed) or directed
        self.sources.append(source)
        self.targets.append(target)
        self.weights.append(weight)

    def separate_sides(self, first: str, second: str, always: bool = False) -> None:
        """Make sources and targets two kinds of node. If they share names, each gets a prefix."""
        left, sources = np.unique(self.sources, return_inverse=True)
        right, targets = np.unique(self.targets, return_inverse=True)
        if always or np.isin(left, right).any():
            names, alone = self.nodes, np.setdiff1d(range(len(self.nodes)), np.r_[left, right])
            self.nodes = [f"{first}{names[i]}" for i in left] + [
                f"{second}{names[i]}" for i in right
            ]
            self.nodes += [names[i] for i in alone]
            self.sources, self.targets, self.mirrored = sources, targets + len(left), False
            self.notes.append(f"two kinds of node, whose names begin with {first!r} and {second!r}")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def to_network(links: Links, directed: bool | None = None, weighted: bool = False) -> Network:
    """Add up repeats, drop links of weight 0, and note all that was done.

    `weighted` says that the weights will choose among the links.
    """
    if not len(links.nodes):
        raise InputError("it holds no nodes")
    ends = np.array([links.sources, links.targets], np.int32)
    weights = np.asarray(links.weights, float)
    if unknown := int(np.isnan(weights).sum()):
        weights = np.nan_to_num(weights, nan=1.0)
        links.doubts += [f"{counted(unknown, 'link')} with no number got the weight 1"] * weighted
    notes, stated = links.notes + links.doubts, directed
    if directed is None:
        directed = bool(links.directed)
        if links.directed is None:
            notes.append("the file gives no direction; if its links are arcs, use --directed")
    elif links.directed is not None and directed != links.directed:
        notes.append(f"the file is {'un' * directed}directed; overridden as asked")

    if directed and links.directed and links.two_way:
        notes.append(f"{counted(len(links.two_way), 'undirected link')} read as two arcs each")
        back = [k for k in links.two_way if ends[0, k] != ends[1, k]]
        ends = np.hstack([ends, ends[::-1, back]])
        weights = np.append(weights, weights[back])
    if (absent := int((weights == 0).sum())) and (links.mirrored or not links.zeros_are_links):
        notes.append(f"{counted(absent, 'pair')} of weight 0 read as no link")
        ends, weights = ends[:, weights != 0], weights[weights != 0]

    given = weights if (weights != 1).any() else None
    network = Network.from_links(links.nodes, ends[0], ends[1], directed, given)
    if links.mirrored and not directed:
        arcs = Network.from_links(range(network.n_nodes), ends[0], ends[1], True, given)
        entries = arcs.weighted_adjacency()
        is_full = arcs.adjacency.nnz == network.adjacency.nnz
        if weighted and stated is None and is_full and not is_symmetric(entries):
            network = arcs.changed(nodes=links.nodes)
            notes.append("its weights are not symmetric, so its links are arcs")
        elif network.link_weights is not None:
            summed = both_ways(entries)[network.adjacency.nonzero()]
            network = network.changed(link_weights=None if (summed == 1).all() else summed)
    repeats = ends.shape[1] - (network.adjacency.nnz if links.mirrored else network.n_links)
    if repeats > 0:
        notes.append(f"{counted(repeats, 'repeated link')} merged")
    if network.n_self_loops:
        notes.append(f"{counted(network.n_self_loops, 'self-loop')} kept")
    return network.changed(notes=tuple(notes), attributes=links.attributes)

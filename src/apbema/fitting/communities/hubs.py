"""Hubs that link to all communities alike, and so are left out while those are chosen.

The planted partition model would expect several links from such a hub to each node of its own
community, and would fuse or split communities to suit it.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from apbema.fitting.communities.candidates import Communities, find_communities
from apbema.network.members import members_of
from apbema.search.workers import Workers

# A hub links to this share of the nodes, and has so many times the median degree.
_REACH, _OVER_MEDIAN = 1 / 8, 2
# Up to this `_uneven_share`, hubs link to all communities alike.
_UNEVEN = 0.2
# If more of the nodes than this link only to hubs, the hubs are what makes their communities.
_LEAVES = 0.1


class Core(NamedTuple):
    is_hub: np.ndarray
    """Of those that were left out."""
    is_member: np.ndarray
    graph: sparse.csr_array
    communities: Communities


def find_core(graph: sparse.csr_array, seed: int, workers: Workers) -> Core:
    """The nodes that have links, but for such hubs, and their communities."""
    degrees = np.diff(graph.indptr)
    linked = degrees[degrees > 0]
    is_hub = degrees >= max(_REACH * len(linked), _OVER_MEDIAN * np.median(linked))

    def without(is_hub: np.ndarray, is_member: np.ndarray) -> Core:
        inside = graph[is_member][:, is_member]
        return Core(is_hub, is_member, inside, find_communities(inside, seed, workers))

    is_member = (graph @ ~is_hub > 0) & ~is_hub
    if is_hub.any() and is_member.sum() >= max((1 - _LEAVES) * (len(linked) - is_hub.sum()), 1):
        core = without(is_hub, is_member)
        if core.communities.chosen.n_groups > 1 and _uneven_share(graph, core) <= _UNEVEN:
            return core
    return without(np.zeros_like(is_hub), degrees > 0)


def _uneven_share(graph: sparse.csr_array, core: Core) -> float:
    """Of the hubs' links, those that would have to move for each community to get its share.

    Further links among the hubs count too, or a dense community would pass for hubs.
    """
    labels, of_hubs = core.communities.chosen.labels, graph[core.is_hub]
    links = (of_hubs[:, core.is_member] @ members_of(labels)).toarray()
    fair = np.outer(links.sum(axis=1), np.bincount(labels) / len(labels))
    among_hubs = of_hubs[:, core.is_hub].sum()
    fair_among_hubs = links.sum() * (len(links) - 1) / len(labels)
    surplus = np.abs(links - fair).sum() / 2 + max(among_hubs - fair_among_hubs, 0)
    return float(surplus / max(links.sum() + among_hubs, 1))


def with_the_rest(graph: sparse.csr_array, is_core: np.ndarray, of_core: np.ndarray) -> np.ndarray:
    """Each hub joins the community to which it adds the most modularity.

    A node without links in the core joins its first hub, or else the largest community.
    """
    labels = np.full(len(is_core), np.bincount(of_core).argmax())
    labels[is_core] = of_core
    degrees = np.diff(graph.indptr)
    stubs = np.bincount(of_core, degrees[is_core])
    rest = np.flatnonzero(~is_core & (degrees > 0))
    to_communities = graph[rest][:, is_core] @ members_of(of_core)
    is_hub = to_communities.sum(axis=1) > 0
    for i, links in zip(rest[is_hub], to_communities[is_hub].toarray(), strict=True):
        labels[i] = (links - degrees[i] * stubs / graph.nnz).argmax()
        stubs[labels[i]] += degrees[i]
    leaves = rest[~is_hub]
    labels[leaves] = labels[graph.indices[graph.indptr[leaves]]]
    return labels

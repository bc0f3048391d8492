"""The links between groups, and which of them exceed chance."""

from typing import NamedTuple

import numpy as np

from apbema.fitting.group_table import GroupTable
from apbema.model.equations import share
from apbema.network import Network

# With more groups than this, the pairs of groups that have no link are left out.
_MOST_LISTED_IN_FULL = 100


class Block(NamedTuple):
    """The links from one group to another, or within one."""

    source_group: int
    target_group: int
    links: int
    pairs: int
    density: float
    chance_density: float
    """That of the whole network, or in a bipartite one that between the sides."""
    exceeds_chance: bool


def blocks_of(network: Network, labels: np.ndarray, n_groups: int = 0) -> list[Block]:
    """An undirected network has each block both ways."""
    table = GroupTable.of(network, labels, n_groups)
    c = len(table.sizes)
    r, s = np.nonzero(table.arcs if c > _MOST_LISTED_IN_FULL else np.ones((c, c)))
    links, pairs = table.links_and_pairs(r, s)
    if not network.directed:  # where a link within a group is two arcs
        links, pairs = links // (1 + (r == s)), pairs // (1 + (r == s))
    chance = _chance_densities(network, labels, table.sizes, r, s)
    densities = share(links, pairs)
    columns = r, s, links, pairs, densities, chance, densities > chance * (1 + 1e-9)
    return list(map(Block, *(column.tolist() for column in columns)))


def _chance_densities(
    network: Network, labels: np.ndarray, sizes: np.ndarray, r: np.ndarray, s: np.ndarray
) -> np.ndarray:
    sides = np.zeros_like(labels) if network.is_column is None else network.is_column.astype(int)
    between_sides = GroupTable.of(network, sides, 2).densities
    of_columns = share(np.bincount(labels, sides, len(sizes)), sizes)
    make_up = np.c_[1 - of_columns, of_columns]
    return ((make_up[r] @ between_sides) * make_up[s]).sum(axis=1)

"""The links between groups, and which of them are worth a line."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from apbema.fitting.group_table import GroupTable
from apbema.model.equations import share
from apbema.network import Network

# With more groups than this, the pairs of groups that have no link are left out.
_MOST_LISTED_IN_FULL = 100
_LARGE_SHARE = 1 / 4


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


def notable(blocks: list[Block], directed: bool) -> list[Block]:
    """Those that exceed chance, or hold a large share of a group's links. Undirected ones once.

    A group of low degree exceeds chance nowhere, however plain it is where its links go. Its
    outgoing and incoming links are judged apart, unless one kind is only a few strays.
    """
    sent, received = Counter[int](), Counter[int]()
    for block in blocks:
        sent[block.source_group] += _arcs(block, directed)
        received[block.target_group] += _arcs(block, directed)

    def is_large_share(block: Block) -> bool:
        ends = (block.source_group, sent), (block.target_group, received)
        return block.links > 0 and any(
            _arcs(block, directed) >= _LARGE_SHARE * kind[group]
            and kind[group] >= _LARGE_SHARE * (sent[group] + received[group])
            for group, kind in ends
        )

    once = (each for each in blocks if directed or each.source_group <= each.target_group)
    return [each for each in once if each.exceeds_chance or is_large_share(each)]


def _arcs(block: Block, directed: bool) -> int:
    is_within = block.source_group == block.target_group
    return 2 * block.links if is_within and not directed else block.links


def _chance_densities(
    network: Network, labels: np.ndarray, sizes: np.ndarray, r: np.ndarray, s: np.ndarray
) -> np.ndarray:
    sides = np.zeros_like(labels) if network.is_column is None else network.is_column.astype(int)
    between_sides = GroupTable.of(network, sides, 2).densities
    of_columns = share(np.bincount(labels, sides, len(sizes)), sizes)
    make_up = np.c_[1 - of_columns, of_columns]
    return ((make_up[r] @ between_sides) * make_up[s]).sum(axis=1)

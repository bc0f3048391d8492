"""Greedy single-node moves on a hard partition.

EM cannot move a node into a group that never links to one of its neighbours, since that ρ is 0. A
move refits ρ as it goes, so it can. For a hard partition, with f(x) = x ln x, N_r nodes in group r
and k_rj links from that group to node j,

    𝓛 = Σ_r [ f(N_r) + Σ_j ( f(k_rj) + f(N_r − k_rj) − f(N_r) ) ] − f(n).

So each gain is a sum of steps f(x + 1) − f(x), which are tabulated.
"""

from typing import NamedTuple

import numpy as np

from apbema.kernels.compiler import helper, kernel
from apbema.kernels.lists import Lists, look_ahead

_LEAST_GAIN = 1e-7
_MAX_PASSES = 30
# A group's sums over all nodes are exact up to this size. Beyond it they are refreshed whenever the
# same share of the group has changed.
_EXACT_SIZE = 1000


class _Tallies(NamedTuple):
    steps: np.ndarray
    """f(x + 1) − f(x) at x + 1. The entry for x = −1 always cancels."""
    sizes: np.ndarray
    counts: np.ndarray
    """(n, c): k_rj"""
    histogram: np.ndarray
    """(c, any): how many nodes j have each k_rj."""
    base: np.ndarray
    """(c, 2): what group r is worth to a node without links, from outside and from inside."""
    changes: np.ndarray


def improve(links: Lists, labels: np.ndarray, n_groups: int) -> np.ndarray:
    """Move nodes until no single move raises APBEMA's 𝓛, in each of the (any, n) partitions."""
    labels = np.array(labels, np.int32, order="C")
    n = labels.shape[1]
    x = np.arange(1.0, n + 1)
    tallies = _Tallies(
        np.concatenate([[0.0, 0.0], np.log1p(x) + x * np.log1p(1 / x)]),
        np.empty(n_groups, np.int64),
        np.empty((n, n_groups), np.int32),
        np.empty((n_groups, n + 1), np.int32),
        np.empty((n_groups, 2)),
        np.empty(n_groups, np.int64),
    )
    for partition in labels:
        for tally in tallies[1:]:
            tally.fill(0)
        _improve(links, partition, tallies)
    return labels


@helper
def _refresh(tallies: _Tallies, r: int) -> None:
    size, steps = tallies.sizes[r], tallies.steps
    for inside in range(2):
        others = size - inside
        total = steps[others + 1]
        for k in range(1, size + 1):
            total += tallies.histogram[r, k] * (steps[others - k + 1] - steps[others + 1])
        tallies.base[r, inside] = total
    tallies.changes[r] = 0


@helper
def _shift(links: Lists, i: int, r: int, by: int, tallies: _Tallies) -> None:
    """Add node i to group r (by = 1), or take it out (by = −1)."""
    tallies.sizes[r] += by
    for entry in range(links.offsets[i], links.offsets[i + 1]):
        look_ahead(links, entry, tallies.counts)
        j = links.indices[entry]
        tallies.histogram[r, tallies.counts[j, r]] -= 1
        tallies.counts[j, r] += by
        tallies.histogram[r, tallies.counts[j, r]] += 1
    tallies.changes[r] += 1


@helper
def _worth(links: Lists, i: int, r: int, inside: int, tallies: _Tallies) -> float:
    """What 𝓛 gains from having node i in group r."""
    others, total = tallies.sizes[r] - inside, tallies.base[r, inside]
    for entry in range(links.offsets[i], links.offsets[i + 1]):
        if r == 0:
            look_ahead(links, entry, tallies.counts)
        k = tallies.counts[links.indices[entry], r]
        total += tallies.steps[np.uint32(k - inside + 1)] - tallies.steps[np.uint32(others - k + 1)]
    return total


@kernel
def _improve(links: Lists, labels: np.ndarray, tallies: _Tallies) -> None:
    n, c = tallies.counts.shape
    join, leave = np.int64(1), np.int64(-1)  # literals would each compile `_shift` anew
    for i in range(n):
        _shift(links, i, np.int64(labels[i]), join, tallies)
    for _ in range(_MAX_PASSES):
        for r in range(c):
            _refresh(tallies, r)
        moved = False
        for i in range(n):
            home = best = np.int64(labels[i])
            record = -np.inf
            for r in range(c):
                inside = np.int64(r == home)
                worth = _worth(links, i, r, inside, tallies) + inside * _LEAST_GAIN
                if worth > record:
                    best, record = np.int64(r), worth
            if best != home:
                labels[i], moved = best, True
                for group, by in (home, leave), (best, join):
                    _shift(links, i, group, by, tallies)
                    if tallies.changes[group] * _EXACT_SIZE >= tallies.sizes[group]:
                        _refresh(tallies, group)
        if not moved:
            break

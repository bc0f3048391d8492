"""Single-node moves on a hard partition: greedy, or with noise that cools.

EM cannot move a node into a group that never links to one of its neighbours, since that ρ is 0. A
move refits ρ as it goes, so it can. For a hard partition, with f(x) = x ln x, N_r nodes in group r
and k_rj links from that group to node j,

    𝓛 = Σ_r [ f(N_r) + Σ_j ( f(k_rj) + f(N_r − k_rj) − f(N_r) ) ] − f(n).

So each gain is a sum of steps f(x + 1) − f(x), which are tabulated. With w < 1, holding a group's
K_r links to X_r = N_r ξ_r costs about K_r ln(K_r / X_r) − K_r + X_r, exactly so as ρ tends to 0.
"""

import math
from typing import NamedTuple

import numpy as np

from apbema.kernels import interruption
from apbema.kernels.compiler import helper, inlined, kernel
from apbema.kernels.sparse_rows import SparseRows, four_sums, look_ahead

_LEAST_GAIN = 1e-7
_MAX_PASSES = 30
# Greedy passes end when fewer than this share of the nodes moved.
_SETTLED = 1e-4
# A group's sums over all nodes are exact up to this size. Beyond it they are refreshed whenever the
# same share of the group has changed.
_EXACT_SIZE = 1000
# Noise is read from a table, at places that a linear congruential generator picks.
_NOISE_BITS = 14


class _Counts(NamedTuple):
    steps: np.ndarray
    """f(x + 1) − f(x) at x + 1. The entry for x = −1 always cancels."""
    sizes: np.ndarray
    degrees: np.ndarray
    """K_r"""
    links: np.ndarray
    """(width, c): k_rj"""
    histogram: np.ndarray
    """(c, any): how many nodes j have each k_rj."""
    ceilings: np.ndarray
    """No k_rj of the group is larger."""
    base: np.ndarray
    """(c, 2): what group r is worth to a node without links, from outside and from inside."""
    costs: np.ndarray
    """What holding each group to its imposed degree costs now."""
    changes: np.ndarray
    """How many nodes have joined or left each group since its `base` was worked out."""
    gains: np.ndarray
    """(width, c): what a link to j is worth to an outsider of group r. Empty unless that pays."""
    offers: np.ndarray
    """(n, c): what each group was worth to each node at its last turn. Empty if `gains` is."""


def improve(
    graph: SparseRows,
    labels: np.ndarray,
    n_groups: int,
    w: float = 1.0,
    temperatures: np.ndarray | None = None,
    rng: np.random.Generator | None = None,
    width: int | None = None,
) -> np.ndarray:
    """In each of the (any, n) partitions, move nodes until no single move raises 𝓛.

    Before that comes a pass at each of the `temperatures` T, in which every node draws its group
    with odds exp(𝓛 / T). `width` counts the columns of `graph`, if it is not square.
    """
    labels = np.array(labels, np.int32, order="C")
    n = labels.shape[1]
    width = width or n
    x = np.arange(1.0, n + 1)
    # A move rewrites two columns of `gains`, and spares each later node a look-up for each link.
    tabulates = n_groups >= 4 and n <= _EXACT_SIZE and n * width < 2 * n_groups * graph.indices.size
    counts = _Counts(
        steps=np.concatenate([[0.0, 0.0], np.log1p(x) + x * np.log1p(1 / x)]),
        sizes=np.empty(n_groups, np.int64),
        degrees=np.empty(n_groups, np.int64),
        links=np.empty((width, n_groups), np.int32),
        histogram=np.empty((n_groups, n + 1), np.int32),
        ceilings=np.empty(n_groups, np.int64),
        base=np.empty((n_groups, 2)),
        costs=np.empty(n_groups),
        changes=np.empty(n_groups, np.int64),
        gains=np.empty((width if tabulates else 0, n_groups)),
        offers=np.empty((n if tabulates else 0, n_groups)),
    )
    schedule = np.r_[[] if temperatures is None else temperatures, np.zeros(_MAX_PASSES)]
    size = (1 << _NOISE_BITS) + n_groups
    noise = rng.gumbel(size=size) if rng else np.zeros(size)
    for partition in labels:
        interruption.check()
        for array in counts[1:]:  # all but `steps`
            array.fill(0)
        _improve(graph, partition, float(w), graph.indices.size / n, schedule, noise, counts)
    return labels


@inlined
def _cost_of_w(size: int, degrees: int, w: float, mean_degree: float) -> float:
    imposed = w * degrees + (1 - w) * size * mean_degree
    return imposed - degrees + (degrees * math.log(degrees / imposed) if degrees > 0 else 0.0)


@helper
def _refresh(counts: _Counts, r: int) -> None:
    size, steps = counts.sizes[r], counts.steps
    for inside in range(2):
        others = size - inside
        total = steps[others + 1]
        for k in range(1, min(size, counts.ceilings[r]) + 1):
            total += counts.histogram[r, k] * (steps[others - k + 1] - steps[others + 1])
        counts.base[r, inside] = total
    counts.changes[r] = 0
    for j in range(len(counts.gains)):
        k = counts.links[j, r]
        counts.gains[j, r] = steps[np.uint32(k + 1)] - steps[np.uint32(size - k + 1)]


@inlined
def _collect_offers(graph: SparseRows, i: int, counts: _Counts) -> None:
    """`_worth` from outside, for every group."""
    for done in range(0, len(counts.sizes), 4):
        first = min(done, len(counts.sizes) - 4)
        sums = four_sums(graph, i, counts.gains, first)
        for r in range(4):
            counts.offers[i, np.uint32(first + r)] = counts.base[np.uint32(first + r), 0] + sums[r]


@helper
def _shift(graph: SparseRows, i: int, r: int, by: int, counts: _Counts) -> None:
    """Add node i to group r (by = 1), or take it out (by = −1)."""
    counts.sizes[r] += by
    for entry in range(graph.offsets[i], graph.offsets[i + 1]):
        look_ahead(graph, entry, counts.links)
        j = graph.indices[entry]
        k = counts.links[j, r]
        counts.histogram[r, k] -= 1
        counts.histogram[r, k + by] += 1
        counts.links[j, r] = k + by
        counts.ceilings[r] = max(counts.ceilings[r], k + by)
        counts.degrees[r] += by
    counts.changes[r] += 1


@inlined
def _worth(graph: SparseRows, i: int, r: int, inside: int, counts: _Counts) -> float:
    """What 𝓛 at w = 1 gains from having node i in group r."""
    others, total = counts.sizes[r] - inside, counts.base[r, inside]
    for entry in range(graph.offsets[i], graph.offsets[i + 1]):
        if r == 0:
            look_ahead(graph, entry, counts.links)
        k = counts.links[graph.indices[entry], np.uint32(r)]
        total += counts.steps[np.uint32(k - inside + 1)] - counts.steps[np.uint32(others - k + 1)]
    return total


@kernel
def _improve(
    graph: SparseRows,
    labels: np.ndarray,
    w: float,
    mean_degree: float,
    temperatures: np.ndarray,
    noise: np.ndarray,
    counts: _Counts,
) -> None:
    n, c = len(labels), len(counts.sizes)
    join, leave = np.int64(1), np.int64(-1)  # Numba would compile `_shift` anew for each literal
    sizes, degrees, is_tabulated = counts.sizes, counts.degrees, len(counts.gains) > 0
    random_state, turns_since_a_move = 1, 0
    for i in range(n):
        _shift(graph, i, np.int64(labels[i]), join, counts)
    for temperature in temperatures:
        for r in range(c):
            _refresh(counts, r)
            counts.costs[r] = _cost_of_w(sizes[r], degrees[r], w, mean_degree)
        moved = 0
        for i in range(n):
            random_state = (1664525 * random_state + 1013904223) & 0xFFFFFFFF
            noise_at = random_state >> (32 - _NOISE_BITS)
            home = best = np.int64(labels[i])
            highest, degree = -np.inf, np.int64(graph.offsets[i + 1] - graph.offsets[i])
            if is_tabulated and turns_since_a_move < n:  # or else its last offers still hold
                _collect_offers(graph, i, counts)
                counts.offers[i, home] = _worth(graph, i, home, join, counts)
            turns_since_a_move += 1
            for r in range(c):
                inside = np.int64(r == home)
                worth = counts.offers[i, r] if is_tabulated else _worth(graph, i, r, inside, counts)
                if inside:
                    worth += _LEAST_GAIN
                worth += temperature * noise[noise_at + r]
                if w < 1:
                    by = leave if inside else join
                    changed = _cost_of_w(sizes[r] + by, degrees[r] + by * degree, w, mean_degree)
                    worth -= by * (changed - counts.costs[r])
                if worth > highest:
                    best, highest = np.int64(r), worth
            if best != home:
                labels[i] = best
                moved += 1
                turns_since_a_move = 0
                for group, by in (home, leave), (best, join):
                    _shift(graph, i, group, by, counts)
                    counts.costs[group] = _cost_of_w(sizes[group], degrees[group], w, mean_degree)
                    if counts.changes[group] * _EXACT_SIZE >= sizes[group]:
                        _refresh(counts, group)
        if temperature == 0 and moved <= _SETTLED * n:
            break

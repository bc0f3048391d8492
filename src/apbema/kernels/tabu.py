"""`model.tabu.walk`, with a walk in each lane.

𝓛 is a sum of terms g(x) = x ln x over counts, and a move changes each count by 1 or not at all.
With g(x + 1) − g(x) = 1 + ln φ(x), the gain of a move is a sum of logarithms of ratios of φ, and so
has the form of an E-step: a constant, and a term for each of the node's links.
"""

from functools import cache

import numpy as np

from apbema.kernels.compiler import helper, inlined, kernel
from apbema.kernels.lanes import WIDTH, Lanes, if_positive, load, log_ratio, maximum, spread, store
from apbema.kernels.memory import aligned
from apbema.kernels.two_groups import Graph
from apbema.model import tabu
from apbema.model.restarts import LEAST_GAIN
from apbema.model.tabu import QUORUM, WALKS_PER_ROUND, Visited

assert WALKS_PER_ROUND == WIDTH
# The rows of `state`: group 1's size, how far 𝓛 is below the walk's record, and the next move.
_SIZE, _BEHIND, _NODE, _GAIN = range(4)
# So many ratios of φ can be multiplied in float32.
_RATIOS_PER_LOG = 8
_NEVER = -1e30


def walk(graph: Graph, labels: np.ndarray, tenures: np.ndarray, best: Visited) -> np.ndarray:
    n = labels.shape[1]
    rows = aligned((5 * n + 4, WIDTH), np.float32)
    rows[:n], rows[n:] = labels.T, 0
    by_walk, keys = np.empty((2, WIDTH)), np.zeros(WIDTH + len(best.objective), np.int64)
    _walk(graph.offsets, graph.neighbours, tenures, *_tables(n), rows, by_walk, keys, *best)
    return by_walk[1]


@cache
def _tables(n: int) -> tuple[np.ndarray, np.ndarray]:
    """g, and a key for each node. A partition's key is the exclusive or of those in group 1."""
    return tabu.g(np.arange(n + 1)), np.random.default_rng(0).integers(2**62, size=n)


@inlined
def _phi(x: Lanes) -> tuple[Lanes, Lanes]:
    """φ(x) = (x + 1)^(x + 1) / (e x^x) as a fraction, to 1 in 8000 at whole numbers from 0."""
    y = if_positive(x, x + 0.5, 0.460624)
    return y * y - 0.04272, y


@inlined
def _phi_ratio(joined: Lanes, left: Lanes) -> tuple[Lanes, Lanes]:
    """As a fraction, the factor for a move that raises the first count and lowers the second."""
    (a, b), (c, d) = _phi(joined), _phi(left - 1.0)
    return a * d, b * c


@inlined
def _terms(
    linked: Lanes, unlinked: Lanes, linked_there: Lanes, unlinked_there: Lanes
) -> tuple[Lanes, Lanes]:
    """From node j's counts: the factor without a link to j, and what a link adds to its log."""
    link, of_link = _phi_ratio(linked_there, linked)
    null, of_null = _phi_ratio(unlinked_there, unlinked)
    return null / of_null, log_ratio(link * of_null, of_link * null)


@helper
def _choose_moves(offsets: np.ndarray, neighbours: np.ndarray, step: int, rows: np.ndarray) -> None:
    n, one = len(offsets) // 2, spread(1.0)
    linked, rests_until, links, state = n, 2 * n, 3 * n, 5 * n
    size1 = load(rows, state + _SIZE)
    size0 = n - size1
    # The gain of a node without links, from group 0 and from group 1.
    bare0 = (1 - n) * log_ratio(*_phi_ratio(size1, size0))
    bare1 = (1 - n) * log_ratio(*_phi_ratio(size0, size1))
    for first in range(0, n, _RATIOS_PER_LOG):
        product0 = product1 = one
        for j in range(first, min(first + _RATIOS_PER_LOG, n)):
            linked1 = load(rows, linked + j)
            linked0 = np.int32(offsets[j + 1] - offsets[j]) - linked1
            unlinked0, unlinked1 = size0 - linked0, size1 - linked1
            null0, link0 = _terms(linked0, unlinked0, linked1, unlinked1)
            null1, link1 = _terms(linked1, unlinked1, linked0, unlinked0)
            product0, product1 = product0 * null0, product1 * null1
            store(rows, links + 2 * j, link0)
            store(rows, links + 2 * j + 1, link1)
        bare0, bare1 = bare0 + log_ratio(product0, one), bare1 + log_ratio(product1, one)

    best, node, to_a_record = spread(_NEVER), spread(0.0), load(rows, state + _BEHIND) + LEAST_GAIN
    terms = rows[links:]
    for i in range(n):
        gain0, gain1 = bare0, bare1
        for entry in range(offsets[i], offsets[i + 1]):
            gain0 += load(terms, 2 * neighbours[entry])
            gain1 += load(terms, 2 * neighbours[entry] + 1)
        gain = if_positive(load(rows, i), gain1, gain0)
        resting = if_positive(gain - to_a_record, gain, _NEVER)
        allowed = if_positive(load(rows, rests_until + i) - step, resting, gain)
        node, best = if_positive(allowed - best, i, node), maximum(allowed, best)
    store(rows, state + _NODE, node)
    store(rows, state + _GAIN, best)


@helper
def _keep(
    rows: np.ndarray,
    lane: int,
    key: int,
    value: float,
    worst: int,
    keys: np.ndarray,
    objective: np.ndarray,
    kept: np.ndarray,
) -> int:
    """A new partition takes the place of the worst. Returns which is the worst then."""
    repeats = 0
    for k in range(len(objective)):
        repeats += (keys[WIDTH + k] == key) & (objective[k] > -np.inf)
    if repeats:
        return worst
    keys[WIDTH + worst], objective[worst] = key, value
    for i in range(kept.shape[1]):
        kept[worst, i] = rows[i, lane] != rows[0, lane]
    for k in range(len(objective)):
        if objective[k] < value:
            worst, value = k, objective[k]
    return worst


@kernel
def _walk(
    offsets: np.ndarray,
    neighbours: np.ndarray,
    tenures: np.ndarray,
    g: np.ndarray,
    node_keys: np.ndarray,
    rows: np.ndarray,
    by_walk: np.ndarray,
    keys: np.ndarray,
    objective: np.ndarray,
    kept: np.ndarray,
) -> None:
    """`rows` begins with each node's group. `by_walk` gets each walk's 𝓛, and its record.

    `keys` has those of the walks' partitions, and then those of the partitions `kept`.
    """
    n, worst = len(node_keys), len(kept) - 1
    for k in range(len(kept)):
        worst = k if objective[k] < objective[worst] else worst
        key = 0
        for j in range(n):
            key ^= node_keys[j] * kept[k, j]
        keys[WIDTH + k] = key
    all_nodes = 0
    linked, rests_until, state = n, 2 * n, 5 * n
    for j in range(n):
        all_nodes ^= node_keys[j]
        count = spread(0.0)
        for entry in range(offsets[j], offsets[j + 1]):
            count += load(rows, neighbours[entry])
        store(rows, linked + j, count)
        store(rows, state + _SIZE, load(rows, state + _SIZE) + load(rows, j))
    for lane in range(WIDTH):
        size = int(rows[state + _SIZE, lane])
        value = (1 - n) * (g[size] + g[n - size]) - g[n]
        for j in range(n):
            linked1 = int(rows[linked + j, lane])
            linked0 = np.int32(offsets[j + 1] - offsets[j]) - linked1
            value += g[linked0] + g[n - size - linked0] + g[linked1] + g[size - linked1]
            keys[lane] ^= node_keys[j] * int(rows[j, lane])
        by_walk[0, lane] = by_walk[1, lane] = value

    for step in range(len(tenures)):
        record, sharing = -np.inf, 0
        for lane in range(WIDTH):
            record = max(record, by_walk[1, lane])
            if by_walk[0, lane] > objective[worst]:
                key = keys[lane] ^ all_nodes * int(rows[0, lane])  # with the first node in group 0
                worst = _keep(rows, lane, key, by_walk[0, lane], worst, keys, objective, kept)
        for lane in range(WIDTH):
            sharing += by_walk[1, lane] > record - LEAST_GAIN
        if sharing >= QUORUM:
            break
        _choose_moves(offsets, neighbours, step, rows)
        counts = rows[linked:]
        for lane in range(WIDTH):
            i, gain = int(rows[state + _NODE, lane]), rows[state + _GAIN, lane]
            if gain > _NEVER / 2:  # in a tiny network, all nodes may be resting
                change = np.float32(1 - 2 * rows[i, lane])
                rows[i, lane] += change
                rows[state + _SIZE, lane] += change
                for entry in range(offsets[i], offsets[i + 1]):
                    counts[neighbours[entry], lane] += change
                rows[rests_until + i, lane] = step + 1 + tenures[step, lane]
                keys[lane] ^= node_keys[i]
                by_walk[0, lane] += gain
                by_walk[1, lane] = max(by_walk[1, lane], by_walk[0, lane])
                rows[state + _BEHIND, lane] = by_walk[1, lane] - by_walk[0, lane]

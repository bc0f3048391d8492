"""APBEMA with two groups on one small undirected network: the kernel behind the sweeps.

Sixteen starts run side by side in float32 lanes, and a lane takes the next start as soon as its own
has ended. Lanes never mix, so a start's result does not depend on its company.

Work arrays have one row per node j and group r, at 2 j + r. Both groups' memberships are kept, and
both ρ and 1 − ρ, since float32 cannot recover a tiny one from its complement.
"""

from typing import NamedTuple

import numpy as np

from apbema.kernels.compiler import helper, inlined, kernel
from apbema.kernels.lanes import (
    WIDTH,
    Lanes,
    absolute,
    exp,
    if_positive,
    load,
    log_ratio,
    maximum,
    spread,
    store,
)
from apbema.kernels.memory import aligned
from apbema.model.settings import Climbs, Rules, Starts

# Keeps memberships, and their products with weights, clear of slow subnormal numbers.
_MAX_LOG_ODDS = 75.0
_IDLE = -1
MIN_FLOOR = 1e-30
"""A lower floor under the logarithms is beyond float32."""


class Pattern(NamedTuple):
    """Confidence weights with the structure of Fig. 10: ω_ij is a product of these factors."""

    link: float = 1.0
    null: float = 1.0
    block: float = 1.0
    """The further factor where i and j are both in the block."""

    def dense(self, adjacency: np.ndarray, in_block: np.ndarray) -> np.ndarray:
        """ω as `model` takes it. Both arguments may have leading batch axes."""
        omega = self.null + (self.link - self.null) * adjacency
        if self.block != 1:
            omega[in_block[..., None] & in_block[..., None, :]] *= self.block
        return omega


class Graph(NamedTuple):
    """Neighbour lists. List j holds node j's links outside the block, list n + j those inside."""

    offsets: np.ndarray
    neighbours: np.ndarray
    in_block: np.ndarray

    @classmethod
    def from_dense(cls, adjacency: np.ndarray, in_block: np.ndarray | None = None) -> "Graph":
        n = len(adjacency)
        if in_block is None:
            in_block = np.zeros(n, bool)
        inside = adjacency & in_block & in_block[:, None]
        entries = np.flatnonzero(np.concatenate([adjacency ^ inside, inside]))
        offsets = np.searchsorted(entries, np.arange(2 * n + 1) * n)
        return cls(offsets.astype(np.uint32), (entries % n).astype(np.uint32), in_block)


def climb(graph: Graph, starts: Starts, rules: Rules, pattern: Pattern | None = None) -> Climbs:
    """Like `model.em.climb` at w = 1, to float32 accuracy."""
    pattern = pattern or Pattern()
    q = np.array(starts.values, np.float32, order="C")
    n_starts, n, _ = q.shape
    objective, change = np.empty((2, n_starts), np.float32)
    iterations = np.zeros(n_starts, np.int64)
    _climb_all(
        graph,
        pattern,
        pattern if rules.weighted_e_step else Pattern(),
        (float(rules.tol), int(rules.max_iter), rules.floor),
        starts.are_rho,
        q.reshape(n_starts, 2 * n),
        _work_arrays(n),
        (objective, change, iterations, np.full(WIDTH, _IDLE)),
    )
    return Climbs(q, objective, iterations, change < rules.tol)


def in_float64(memberships: np.ndarray) -> np.ndarray:
    """Memberships that sum to 1 in float64 too."""
    q = memberships.astype(np.float64)
    return q / (q[..., :1] + q[..., 1:])


class _Work(NamedTuple):
    q: np.ndarray
    linked: np.ndarray
    unlinked: np.ndarray
    pull: np.ndarray
    sizes: np.ndarray
    outcome: np.ndarray


def _work_arrays(n: int) -> _Work:
    rows = aligned((7 * n + 3, WIDTH), np.float32)
    rows.fill(0.5)
    pairs = rows[: 2 * n], rows[2 * n : 4 * n], rows[4 * n : 6 * n]
    return _Work(*pairs, rows[6 * n : 7 * n], rows[7 * n : -1], rows[-1:])


@inlined
def _neighbour_memberships(graph: Graph, which: int, q: np.ndarray) -> tuple[Lanes, Lanes]:
    first = second = spread(0.0)
    for entry in range(graph.offsets[which], graph.offsets[which + 1]):
        row = 2 * graph.neighbours[entry]
        first += load(q, row)
        second += load(q, row + 1)
    return first, second


@inlined
def _neighbour_pull(graph: Graph, which: int, pull: np.ndarray) -> Lanes:
    total = spread(0.0)
    for entry in range(graph.offsets[which], graph.offsets[which + 1]):
        total += load(pull, graph.neighbours[entry])
    return total


@helper
def _count(graph: Graph, weights: Pattern, work: _Work) -> None:
    """The group sizes, and each group's weighted links and null links to each node."""
    n = graph.in_block.size
    out0 = out1 = in0 = in1 = spread(0.0)
    for j in range(n):
        if graph.in_block[j]:
            in0, in1 = in0 + load(work.q, 2 * j), in1 + load(work.q, 2 * j + 1)
        else:
            out0, out1 = out0 + load(work.q, 2 * j), out1 + load(work.q, 2 * j + 1)
    size0, size1 = out0 + in0, out1 + in1
    store(work.sizes, 0, size0)
    store(work.sizes, 1, size1)
    for j in range(n):
        linked0, linked1 = _neighbour_memberships(graph, j, work.q)
        if graph.in_block[j]:
            inner0, inner1 = _neighbour_memberships(graph, n + j, work.q)
            unlinked0 = (out0 - linked0) + weights.block * (in0 - inner0)
            unlinked1 = (out1 - linked1) + weights.block * (in1 - inner1)
            linked0, linked1 = linked0 + weights.block * inner0, linked1 + weights.block * inner1
        else:
            unlinked0, unlinked1 = size0 - linked0, size1 - linked1
        store(work.linked, 2 * j, weights.link * linked0)
        store(work.linked, 2 * j + 1, weights.link * linked1)
        store(work.unlinked, 2 * j, weights.null * maximum(unlinked0, 0.0))
        store(work.unlinked, 2 * j + 1, weights.null * maximum(unlinked1, 0.0))


@inlined
def _rates(linked: Lanes, unlinked: Lanes, floor: float) -> tuple[Lanes, Lanes]:
    """ρ and 1 − ρ by Eq. 5.4, floored. With no evidence at all, ρ is 0."""
    seen = linked + unlinked
    scale = 1.0 / seen
    rho = if_positive(seen, maximum(linked * scale, floor), floor)
    return rho, if_positive(seen, maximum(unlinked * scale, floor), 1.0)


@helper
def _update(graph: Graph, weights: Pattern, floor: float, work: _Work) -> None:
    """From the counts to new memberships (Eq. 3.6, as log-odds). The outcome is their change."""
    n = graph.in_block.size
    # First the log-odds of a node with no links; a link to j then adds pull[j].
    outside = inside = spread(0.0)
    for row in range(2 * n):
        rho, not_rho = _rates(load(work.linked, row), load(work.unlinked, row), floor)
        store(work.linked, row, rho)
        store(work.unlinked, row, not_rho)
    for j in range(n):
        link = log_ratio(load(work.linked, 2 * j + 1), load(work.linked, 2 * j))
        null = weights.null * log_ratio(load(work.unlinked, 2 * j + 1), load(work.unlinked, 2 * j))
        store(work.pull, j, weights.link * link - null)
        if graph.in_block[j]:
            inside += null
        else:
            outside += null
    least = floor * n
    outside += log_ratio(maximum(load(work.sizes, 1), least), maximum(load(work.sizes, 0), least))

    log_odds = work.linked  # free by now, and still in the cache
    for i in range(n):
        inner = inside
        if graph.in_block[i]:
            inner = weights.block * (inside + _neighbour_pull(graph, n + i, work.pull))
        store(log_odds, i, outside + inner + _neighbour_pull(graph, i, work.pull))

    change = spread(0.0)
    for i in range(n):
        x = load(log_odds, i)
        odds = exp(maximum(0.0 - absolute(x), -_MAX_LOG_ODDS))
        larger = 1.0 / (1.0 + odds)
        smaller = odds * larger
        second = if_positive(x, larger, smaller)
        change = maximum(change, absolute(second - load(work.q, 2 * i + 1)))
        store(work.q, 2 * i, if_positive(x, smaller, larger))
        store(work.q, 2 * i + 1, second)
    store(work.outcome, 0, change)


@helper
def _score(floor: float, work: _Work) -> None:
    """The outcome is 𝓛 of Eq. 5.2, from the counts."""
    n, one, total = len(work.pull), spread(1.0), spread(0.0)
    for row in range(2 * n):
        linked, unlinked = load(work.linked, row), load(work.unlinked, row)
        rho, not_rho = _rates(linked, unlinked, floor)
        total += linked * log_ratio(rho, one) + unlinked * log_ratio(not_rho, one)
    for group in range(2):
        size = load(work.sizes, group)
        total += size * log_ratio(maximum(size / n, floor), one)
    store(work.outcome, 0, total)


@helper
def _put(q: np.ndarray, start: int, rows: np.ndarray, lane: int) -> None:
    for row in range(len(rows)):
        rows[row, lane] = q[start, row]


@helper
def _take(rows: np.ndarray, lane: int, q: np.ndarray, start: int) -> None:
    for row in range(len(rows)):
        q[start, row] = rows[row, lane]


@kernel
def _climb_all(
    graph: Graph,
    weights: Pattern,
    e_step_weights: Pattern,
    limits: tuple[float, int, float],
    from_rho: bool,
    q: np.ndarray,
    work: _Work,
    records: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray],
) -> None:
    tol, max_iter, floor = limits
    objective, change, iterations, start_in = records
    n_starts = len(q)

    for first in range(0, n_starts if from_rho else 0, WIDTH):
        batch = min(WIDTH, n_starts - first)
        for lane in range(batch):
            _put(q, first + lane, work.linked, lane)
        for row in range(len(work.linked)):
            store(work.unlinked, row, maximum(1.0 - load(work.linked, row), 0.0))
        _update(graph, e_step_weights, floor, work)  # the sizes are still equal: π = 1/2
        for lane in range(batch):
            _take(work.q, lane, q, first + lane)

    begun = ended = 0
    while ended < n_starts:
        for lane in range(WIDTH):
            if start_in[lane] == _IDLE and begun < n_starts:
                _put(q, begun, work.q, lane)
                start_in[lane] = begun
                begun += 1
        _count(graph, weights, work)
        _update(graph, e_step_weights, floor, work)
        for lane in range(WIDTH):
            start = start_in[lane]
            if start != _IDLE:
                iterations[start] += 1
                change[start] = work.outcome[0, lane]
                if change[start] < tol or iterations[start] >= max_iter:
                    _take(work.q, lane, q, start)
                    start_in[lane] = _IDLE
                    ended += 1

    for first in range(0, n_starts, WIDTH):
        batch = min(WIDTH, n_starts - first)
        for lane in range(batch):
            _put(q, first + lane, work.q, lane)
        _count(graph, weights, work)
        _score(floor, work)
        for lane in range(batch):
            objective[first + lane] = work.outcome[0, lane]

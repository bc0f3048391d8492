"""`model.restarts.promising_starts` for two groups, with all its rounds in one call of a kernel.

It draws the same random numbers. A start is a row, with ρ of node j and group r at 2 j + r.
"""

from typing import NamedTuple

import numpy as np

from apbema.kernels import two_groups
from apbema.kernels.compiler import helper, kernel
from apbema.kernels.lanes import WIDTH
from apbema.kernels.two_groups import IDLE, Graph, Limits, Pattern, Records, Work, run_all
from apbema.model.restarts import (
    LEAST_GAIN,
    LEAST_RHO,
    PARTITIONS_KEPT,
    RESTARTS_PER_ROUND,
    ROUNDS_WITHOUT_GAIN,
    SHARE_REDRAWN,
    for_short_runs,
)
from apbema.model.settings import EMSettings, Starts


class _Best(NamedTuple):
    """The best distinct partitions so far, each in a slot. One slot is spare."""

    ranking: np.ndarray
    """The slots, the highest 𝓛 first."""
    objective: np.ndarray
    """−∞ in an empty slot."""
    labels: np.ndarray
    starts: np.ndarray


class _Round(NamedTuple):
    starts: np.ndarray
    q: np.ndarray
    shares: np.ndarray
    is_redrawn: np.ndarray


def promising_starts(
    graph: Graph, first: Starts, settings: EMSettings, rng: np.random.Generator, pattern: Pattern
) -> tuple[Starts, int]:
    """The `first` starts must be ρ."""
    n_first, n, _ = first.values.shape
    most, slots = max(n_first, RESTARTS_PER_ROUND), PARTITIONS_KEPT + 1
    starts, q = np.empty((2, most, 2 * n), np.float32)
    starts[:n_first] = first.values.reshape(n_first, -1)
    best = _Best(
        np.arange(slots),
        np.full(slots, -np.inf),
        np.zeros((slots, n), bool),
        np.empty((slots, 2 * n), np.float32),
    )
    objective, change = np.empty((2, most), np.float32)
    restarts = _search(
        graph,
        two_groups.weights_of([pattern], settings),
        Limits.of(for_short_runs(settings)),
        float(settings.w),
        n_first,
        _Round(starts, q, np.empty(most), np.empty((most, n), bool)),
        two_groups.work_arrays(n),
        Records(objective, change, np.empty(most, np.int64), np.full(WIDTH, IDLE)),
        best,
        rng,
    )
    finalists = best.ranking[:PARTITIONS_KEPT]
    finalists = finalists[best.objective[finalists] > -np.inf]
    return Starts(best.starts[finalists].reshape(-1, n, 2), are_rho=True), restarts


@kernel
def _search(
    graph: Graph,
    weights: np.ndarray,
    limits: Limits,
    w: float,
    n_first: int,
    this: _Round,
    work: Work,
    records: Records,
    best: _Best,
    rng: np.random.Generator,
) -> int:
    count, restarts, rounds_without_gain = n_first, 0, 0
    while True:
        record = best.objective[best.ranking[0]]
        for run in range(count):
            records.iterations[run] = 0
            for k in range(this.q.shape[1]):
                this.q[run, k] = this.starts[run, k]
        work.sizes[0, :] = work.sizes[1, :] = 0.5  # π of a start
        run_all(graph, weights, limits, w, count, this.q[:count], work, records)
        for run in range(count):
            _consider(this, run, records.objective[run], best)
        has_gained = best.objective[best.ranking[0]] > record + LEAST_GAIN
        rounds_without_gain = 0 if has_gained else rounds_without_gain + 1
        if rounds_without_gain == ROUNDS_WITHOUT_GAIN:
            return restarts

        count = RESTARTS_PER_ROUND
        restarts += count
        _inherit(graph, best, this.starts)
        for run in range(count):
            this.shares[run] = rng.uniform(SHARE_REDRAWN[0], SHARE_REDRAWN[1])
        for run in range(count):
            for j in range(this.is_redrawn.shape[1]):
                this.is_redrawn[run, j] = rng.random(dtype=np.float32) < this.shares[run]
        for run in range(count):
            for k in range(this.starts.shape[1]):
                if this.is_redrawn[run, k // 2]:
                    this.starts[run, k] = rng.random(dtype=np.float32)


@helper
def _consider(this: _Round, run: int, objective: float, best: _Best) -> None:
    """It takes the place of the same partition with a lower 𝓛, or else that of the worst."""
    ranking, n = best.ranking, best.labels.shape[1]
    if not objective > best.objective[ranking[PARTITIONS_KEPT - 1]]:
        return
    spare, in_second = ranking[PARTITIONS_KEPT], 0
    for i in range(n):
        best.labels[spare, i] = this.q[run, 2 * i + 1] > this.q[run, 2 * i]
        in_second += best.labels[spare, i]
    # As in `model.partitions`, group 0 is the larger, or else the one with the first node.
    swap = 2 * in_second > n or (2 * in_second == n and best.labels[spare, 0])
    for i in range(n):
        best.labels[spare, i] ^= swap

    place = PARTITIONS_KEPT - 1
    for rank in range(PARTITIONS_KEPT):
        slot, differ = ranking[rank], 0
        for i in range(n):
            differ += best.labels[slot, i] != best.labels[spare, i]
        if differ == 0 and best.objective[slot] > -np.inf:
            place = rank
    if not objective > best.objective[ranking[place]]:
        return
    best.objective[spare] = objective
    for k in range(2 * n):
        best.starts[spare, k] = this.starts[run, k]
    ranking[PARTITIONS_KEPT] = ranking[place]
    while place > 0 and objective > best.objective[ranking[place - 1]]:
        ranking[place] = ranking[place - 1]
        place -= 1
    ranking[place] = spare


@helper
def _inherit(graph: Graph, best: _Best, starts: np.ndarray) -> None:
    """The parents' ρ by turns, one for each restart of a round."""
    n, n_parents = best.labels.shape[1], 0
    while n_parents < PARTITIONS_KEPT and best.objective[best.ranking[n_parents]] > -np.inf:
        slot, in_second = best.ranking[n_parents], 0
        for i in range(n):
            in_second += best.labels[slot, i]
        for j in range(n):
            degree = from_second = 0
            for which in j, n + j:
                for entry in range(graph.offsets[which], graph.offsets[which + 1]):
                    degree += 1
                    from_second += best.labels[slot, graph.neighbours[entry]]
            first = (degree - from_second) / (n - in_second)
            second = from_second / max(in_second, 1)
            starts[n_parents, 2 * j] = min(max(first, LEAST_RHO), 1 - LEAST_RHO)
            starts[n_parents, 2 * j + 1] = min(max(second, LEAST_RHO), 1 - LEAST_RHO)
        n_parents += 1
    for run in range(n_parents, RESTARTS_PER_ROUND):
        for k in range(2 * n):
            starts[run, k] = starts[run - n_parents, k]

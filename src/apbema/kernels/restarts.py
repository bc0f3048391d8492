"""`model.restarts.promising_starts` for two groups, under several patterns of weights at once.

Each pattern gets the random numbers that it would draw alone. A start is a row, with ρ of node j
and group r at 2 j + r.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from apbema.kernels import two_groups
from apbema.kernels.compiler import helper, kernel
from apbema.kernels.two_groups import Graph, Pattern
from apbema.model import restarts
from apbema.model.restarts import LEAST_GAIN, LEAST_RHO, PARTITIONS_KEPT, RESTARTS_PER_ROUND
from apbema.model.settings import EMSettings, Starts

_SLOTS = PARTITIONS_KEPT + 1


class _Best(NamedTuple):
    """The best distinct partitions so far, each in a slot. Each pattern has a spare slot."""

    ranking: np.ndarray
    """A row for each pattern: its slots, the highest 𝓛 first."""
    objective: np.ndarray
    """−∞ in an empty slot."""
    labels: np.ndarray
    starts: np.ndarray


def promising_starts(
    graph: Graph,
    first: Starts,
    settings: EMSettings,
    rng: np.random.Generator,
    patterns: Sequence[Pattern],
) -> list[tuple[Starts, int]]:
    """The `first` starts must be ρ."""
    n, slots = first.values.shape[1], len(patterns) * _SLOTS
    best = _Best(
        np.arange(slots).reshape(-1, _SLOTS),
        np.full(slots, -np.inf),
        np.zeros((slots, n), bool),
        np.empty((slots, 2 * n), np.float32),
    )
    short, searching = restarts.for_short_runs(settings), np.arange(len(patterns))
    rounds, rounds_without_gain = np.zeros((2, len(patterns)), int)
    rho, parents = (
        np.asarray(first.values, np.float32),
        np.empty((PARTITIONS_KEPT, 2 * n), np.float32),
    )
    while True:
        records = best.objective[best.ranking[searching, 0]]
        own = [patterns[k] for k in searching.tolist()]
        runs = two_groups.run_side_by_side(graph, Starts(rho, are_rho=True), short, own)
        by_run = rho.reshape(-1, runs.objective.shape[1], 2 * n)
        _rank(searching, by_run, runs.memberships.reshape(-1, 2 * n), runs.objective, best)
        has_gained = best.objective[best.ranking[searching, 0]] > records + LEAST_GAIN
        rounds_without_gain[searching] = np.where(has_gained, 0, rounds_without_gain[searching] + 1)
        searching = np.flatnonzero(rounds_without_gain < restarts.ROUNDS_WITHOUT_GAIN)
        if not len(searching):
            break
        rounds[searching] += 1
        fresh = restarts.redrawn(n, 2, rng)
        rho = np.empty((len(searching), *fresh.shape), np.float32)
        _inherit(graph, searching, best, parents, fresh.reshape(-1, 2 * n), rho.reshape(-1, 2 * n))
    filled = (own[best.objective[own] > -np.inf] for own in best.ranking[:, :PARTITIONS_KEPT])
    finalists = (Starts(best.starts[own].reshape(-1, n, 2), are_rho=True) for own in filled)
    return list(zip(finalists, (rounds * RESTARTS_PER_ROUND).tolist(), strict=True))


@kernel
def _rank(
    patterns: np.ndarray, starts: np.ndarray, q: np.ndarray, objective: np.ndarray, best: _Best
) -> None:
    """`starts` and `objective` are by pattern and run. All patterns may share their starts."""
    count = objective.shape[1]
    for k in range(len(patterns)):
        for run in range(count):
            slot = _consider(q[k * count + run], objective[k, run], best, best.ranking[patterns[k]])
            if slot >= 0:
                start = starts[k % len(starts), run]
                _fill_in(start, start, best.starts[slot])


@kernel
def _inherit(
    graph: Graph,
    patterns: np.ndarray,
    best: _Best,
    parents: np.ndarray,
    fresh: np.ndarray,
    starts: np.ndarray,
) -> None:
    """Each pattern's restarts: its parents' ρ by turns, but for what is drawn afresh."""
    for k in range(len(patterns)):
        n_parents = _parents(graph, best, best.ranking[patterns[k]], parents)
        for run in range(len(fresh)):
            _fill_in(fresh[run], parents[run % n_parents], starts[k * len(fresh) + run])


@helper
def _fill_in(fresh: np.ndarray, parent: np.ndarray, start: np.ndarray) -> None:
    for entry in range(len(start)):
        own, inherited = fresh[entry], parent[entry]
        start[entry] = inherited if own < 0 else own


@helper
def _consider(q: np.ndarray, objective: float, best: _Best, ranking: np.ndarray) -> int:
    """It takes the place of the same partition with a lower 𝓛, or else that of the worst.

    Returns its slot, or −1.
    """
    if not objective > best.objective[ranking[PARTITIONS_KEPT - 1]]:
        return -1
    spare, place = ranking[PARTITIONS_KEPT], PARTITIONS_KEPT - 1
    labels, is_swapped = best.labels[spare], q[1] > q[0]
    for i in range(len(labels)):
        labels[i] = (q[np.uint64(2 * i + 1)] > q[np.uint64(2 * i)]) ^ is_swapped
    for rank in range(PARTITIONS_KEPT):
        other, i = best.labels[ranking[rank]], 0
        while i < len(labels) and other[i] == labels[i]:
            i += 1
        if i == len(labels) and best.objective[ranking[rank]] > -np.inf:
            place = rank
            break
    if not objective > best.objective[ranking[place]]:
        return -1
    best.objective[spare], ranking[PARTITIONS_KEPT] = objective, ranking[place]
    while place > 0 and objective > best.objective[ranking[place - 1]]:
        ranking[place] = ranking[place - 1]
        place -= 1
    ranking[place] = spare
    return spare


@helper
def _parents(graph: Graph, best: _Best, ranking: np.ndarray, rho: np.ndarray) -> int:
    """ρ of the best partitions. Returns their number."""
    n, count = best.labels.shape[1], 0
    while count < PARTITIONS_KEPT and best.objective[ranking[count]] > -np.inf:
        labels, size = best.labels[ranking[count]], 0
        for i in range(n):
            size += labels[i]
        # As in `model.partitions`, group 0 is the larger, or else the one with the first node.
        smaller = int(2 * size <= n)
        for j in range(n):
            degree = linked = 0
            for which in j, n + j:
                for entry in range(graph.offsets[which], graph.offsets[which + 1]):
                    degree += 1
                    linked += labels[graph.neighbours[entry]]
            unmarked, marked = (degree - linked) / (n - size), linked / max(size, 1)
            rho[count, 2 * j + 1 - smaller] = min(max(unmarked, LEAST_RHO), 1 - LEAST_RHO)
            rho[count, 2 * j + smaller] = min(max(marked, LEAST_RHO), 1 - LEAST_RHO)
        count += 1
    return count

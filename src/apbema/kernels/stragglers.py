"""One run of `two_groups` alone, with its nodes side by side in the lanes.

When the last few runs of a network are left, most lanes would stand idle. Here a run takes about a
sixth of the time of all sixteen. Every sum adds the same numbers in the same order, with zeros in
between, so the result is the same to the last bit.
"""

from typing import NamedTuple

import numpy as np

from apbema.kernels.compiler import helper, inlined
from apbema.kernels.lane_equations import memberships, rates
from apbema.kernels.lanes import WIDTH, absolute, load, log_ratio, maximum, spread, store
from apbema.kernels.memory import aligned

_ROWS = 5
_MAX_NODES = _ROWS * WIDTH
_Q0, _Q1, _SUMS0, _SUMS1 = (k * _ROWS for k in range(4))


class Work(NamedTuple):
    adjacency: np.ndarray
    """`_ROWS` rows for each node, or none if the network is not for this kernel."""
    rows: np.ndarray
    numbers: np.ndarray
    """The same memory as `rows`, number by number."""

    @classmethod
    def of(cls, adjacency: np.ndarray) -> "Work":
        rows = np.zeros((4 * _ROWS, WIDTH), np.float32)
        return cls(adjacency.reshape(-1, WIDTH), rows, rows.ravel())


def padded(n: int) -> np.ndarray:
    """Zeros for the adjacency matrix, or no rows if it is too large."""
    rows = aligned((n if n <= _MAX_NODES else 0, _MAX_NODES), np.float32)
    rows.fill(0)
    return rows


@helper
def _sum_over_neighbours(work: Work, n: int, source: int, target: int) -> np.float32:
    """Also returns the sum over all nodes."""
    a = b = c = d = e = spread(0.0)
    total = np.float32(0)
    for j in range(n):
        value, row = work.numbers[np.uint64(source * WIDTH + j)], _ROWS * j
        total += value
        a += value * load(work.adjacency, row)
        b += value * load(work.adjacency, row + 1)
        c += value * load(work.adjacency, row + 2)
        d += value * load(work.adjacency, row + 3)
        if n > 4 * WIDTH:
            e += value * load(work.adjacency, row + 4)
    store(work.rows, target, a)
    store(work.rows, target + 1, b)
    store(work.rows, target + 2, c)
    store(work.rows, target + 3, d)
    store(work.rows, target + 4, e)
    return total


@inlined
def _step(work: Work, n: int, floor: float) -> float:
    rows, used = work.rows, (n + WIDTH - 1) // WIDTH
    q0, q1, sums0, sums1 = np.int64(_Q0), np.int64(_Q1), np.int64(_SUMS0), np.int64(_SUMS1)
    size0 = spread(_sum_over_neighbours(work, n, q0, sums0))
    size1 = spread(_sum_over_neighbours(work, n, q1, sums1))
    for k in range(used):
        linked0, linked1 = load(rows, sums0 + k), load(rows, sums1 + k)
        rho0, not_rho0 = rates(linked0, maximum(size0 - linked0, 0.0), floor)
        rho1, not_rho1 = rates(linked1, maximum(size1 - linked1, 0.0), floor)
        null = log_ratio(not_rho1, not_rho0)
        store(rows, q0 + k, log_ratio(rho1, rho0) - null)
        store(rows, sums1 + k, null)
    nulls, change = np.float32(0), np.float32(0)
    for j in range(n):
        nulls += work.numbers[_SUMS1 * WIDTH + j]
    _sum_over_neighbours(work, n, q0, sums0)
    alone = nulls + log_ratio(maximum(size1, floor * n), maximum(size0, floor * n))
    for k in range(used):
        first, second = memberships(alone + load(rows, sums0 + k))
        store(rows, sums0 + k, absolute(second - load(rows, q1 + k)))
        store(rows, q0 + k, first)
        store(rows, q1 + k, second)
    for j in range(n):
        change = max(change, work.numbers[_SUMS0 * WIDTH + j])
    return change  # type: ignore[return-value]


@helper
def finish(
    work: Work, q: np.ndarray, run: int, done: int, limits: tuple[float, int, float]
) -> tuple[int, float]:
    """Go on from row `run` of q, after `done` iterations. Returns their number and last change."""
    (tol, max_iter, floor), n, change = limits, q.shape[1] // 2, np.inf
    for j in range(n):
        work.numbers[j], work.numbers[_Q1 * WIDTH + j] = q[run, 2 * j], q[run, 2 * j + 1]
    while change >= tol and done < max_iter:
        change = _step(work, n, floor)
        done += 1
    for j in range(n):
        q[run, 2 * j], q[run, 2 * j + 1] = work.numbers[j], work.numbers[_Q1 * WIDTH + j]
    return done, change

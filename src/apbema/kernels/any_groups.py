"""EM for any number of groups and every variant of the model, in float64.

An iteration costs O(c · (links + n)). Arrays have c columns, so ρ is stored transposed. Loops over
all their entries run flat, since c is too short to vectorise.
"""

import math
from typing import NamedTuple

import numpy as np

from apbema.kernels import interruption
from apbema.kernels.adjacency import Adjacency
from apbema.kernels.compiler import helper, kernel
from apbema.kernels.degree_constraint import constrain
from apbema.kernels.elementary import exp, log
from apbema.kernels.memory import aligned
from apbema.kernels.sparse_rows import add_product
from apbema.model.equations import log_likelihood
from apbema.model.settings import LEAST_GROWTH, EMSettings, Runs, Starts

# Memberships below e to this power become 0, before they turn into slow subnormal numbers.
_VANISHING = -600.0


class Parameters(NamedTuple):
    """What an M-step makes of given memberships."""

    pi: np.ndarray
    rho: np.ndarray
    """A row for each group, as wide as the `Adjacency`. θ for Newman–Leicht."""
    objective: float
    log_likelihood: float
    linked: np.ndarray
    """The transpose of `model.equations.link_counts`."""
    unlinked: np.ndarray


class _Work(NamedTuple):
    linked: np.ndarray
    unlinked: np.ndarray
    rho: np.ndarray
    log_odds: np.ndarray
    log_null: np.ndarray
    spare: np.ndarray
    """For the M-step. It shares its memory with `joint`."""
    joint: np.ndarray
    of_row: np.ndarray
    """For the E-step. It shares its memory with `log_odds`."""
    pi: np.ndarray
    totals: np.ndarray
    beta: np.ndarray
    """For each pattern and group."""

    @classmethod
    def of_size(cls, adjacency: Adjacency, c: int) -> "_Work":
        n, width = adjacency.shape
        arrays = aligned((6, max(n, width), c))
        beta = np.empty((len(adjacency.mean_degrees), c))
        pi, totals = np.empty((2, c))
        linked, unlinked, rho, log_odds, log_null, spare = arrays[:, :width]
        joint, of_row = arrays[5, :n], arrays[3, :n]
        return cls(
            linked, unlinked, rho, log_odds, log_null, spare, joint, of_row, pi, totals, beta
        )


def run_em(
    adjacency: Adjacency, starts: Starts, settings: EMSettings, unweighted: Adjacency | None = None
) -> Runs:
    """Like `model.em.climb`. The printed E-step needs the network without weights too."""
    for_e_step = adjacency if settings.weighted_e_step or unweighted is None else unweighted
    return _run(adjacency, for_e_step, starts, settings)[0]


def parameters(adjacency: Adjacency, q: np.ndarray, settings: EMSettings) -> Parameters:
    start = Starts(q[None], are_rho=False)
    runs, work = _run(adjacency, adjacency, start, settings._replace(max_iter=0))
    scores = float(runs.objective[0]), float(log_likelihood(work.joint))
    return Parameters(work.pi, work.rho.T, *scores, work.linked, work.unlinked)


def _run(
    adjacency: Adjacency, for_e_step: Adjacency, starts: Starts, settings: EMSettings
) -> tuple[Runs, _Work]:
    (n_starts, _, c), (n, width) = starts.values.shape, adjacency.shape
    q, first_rho = aligned((n_starts, n, c)), np.empty((0, width, c))
    if starts.are_rho:
        first_rho = np.array(starts.values, np.float64, order="C")
    q[:] = 0 if starts.are_rho else starts.values
    runs = Runs(q, np.empty(n_starts), np.zeros(n_starts, np.int64), np.zeros(n_starts, bool))
    work = _Work.of_size(adjacency, c)
    # An int in place of a float would compile the kernel a second time.
    w, tol, max_iter = float(settings.w), float(settings.tol), int(settings.max_iter)
    settings = settings._replace(w=w, tol=tol, max_iter=max_iter)
    piece = max(interruption.WORK_PER_PIECE // (c * (adjacency.links.indices.size + 5 * n)), 1)
    start, is_begun = 0, False
    while start < n_starts:
        interruption.check()
        arguments = adjacency, for_e_step, settings, first_rho, runs, work
        start, is_begun = _run_piece(*arguments, start, is_begun, piece)
    return runs, work


@helper
def _fill(rows: np.ndarray, row: np.ndarray, factor: float) -> None:
    """Every row becomes factor · row. The filled part is doubled until it is the whole."""
    flat, done = rows.flat, np.uint64(len(row))
    for r in range(len(row)):
        rows[0, r] = factor * row[r]
    while done < rows.size:
        more = min(done, np.uint64(rows.size) - done)
        for k in range(more):
            flat[done + np.uint64(k)] = flat[k]
        done += more


@helper
def _column_sums(rows: np.ndarray, sums: np.ndarray) -> None:
    n = len(rows)
    for r in range(len(sums)):
        a = b = c = d = 0.0  # four sums, so that no addition waits for the last
        for quarter in range(n // 4):
            i = 4 * quarter
            a, b, c, d = a + rows[i, r], b + rows[i + 1, r], c + rows[i + 2, r], d + rows[i + 3, r]
        for i in range(n - n % 4, n):
            a += rows[i, r]
        sums[r] = (a + b) + (c + d)


@helper
def _m_step(adjacency: Adjacency, settings: EMSettings, q: np.ndarray, work: _Work) -> None:
    n, c = q.shape
    totals = work.totals
    _column_sums(q, totals)
    for r in range(c):
        work.pi[r] = totals[r] / n
    _fill(work.linked, totals, 0.0)
    add_product(adjacency.links_in, q, 1.0, work.linked)
    n_patterns = len(adjacency.mean_degrees)
    width = len(work.linked) // n_patterns
    for pattern in range(n_patterns):
        first, stop = pattern * width, (pattern + 1) * width
        if settings.newman_leicht:  # θ is a share of the group's links, where ρ is one of its nodes
            _column_sums(work.linked[first:stop], totals)
        _fill(work.unlinked[first:stop], totals, adjacency.default)
    add_product(adjacency.deficits_in, q, -1.0, work.unlinked)
    linked, unlinked, rho = work.linked.flat, work.unlinked.flat, work.rho.flat
    for k in range(work.rho.size):
        unlinked[k] = max(unlinked[k] - linked[k], 0.0)
        seen = linked[k] + unlinked[k]
        rho[k] = linked[k] / seen if seen > 0 else 0.0
    if settings.w < 1:
        spare = work.log_odds, work.log_null, work.spare  # the E-step's arrays are free by now
        for pattern in range(n_patterns):
            first, stop = pattern * width, (pattern + 1) * width
            counts = work.linked[first:stop], work.unlinked[first:stop]
            degree, betas = adjacency.mean_degrees[pattern], work.beta[pattern]
            for r in range(c):
                constrain(counts, settings.w, degree, r, betas, work.rho[first:stop], spare)


@helper
def _log_joint(adjacency: Adjacency, settings: EMSettings, work: _Work) -> None:
    """Every entry first counts as a null link; a link to j then adds log_odds[j]."""
    rho, log_odds, log_null = work.rho.flat, work.log_odds.flat, work.log_null.flat
    floor = settings.floor
    if settings.newman_leicht:  # which ignores null links
        for k in range(work.rho.size):
            log_null[k] = 0.0
    else:
        for k in range(work.rho.size):
            log_null[k] = log(max(1 - rho[k], floor))
    for k in range(work.rho.size):
        log_odds[k] = log(max(rho[k], floor)) - log_null[k]
    _column_sums(work.log_null, work.totals)
    for r in range(len(work.pi)):
        work.totals[r] = adjacency.default * work.totals[r] + math.log(max(work.pi[r], floor))
    _fill(work.joint, work.totals, 1.0)
    add_product(adjacency.links, work.log_odds, 1.0, work.joint)
    add_product(adjacency.deficits, work.log_null, -1.0, work.joint)


@helper
def _e_step(settings: EMSettings, q: np.ndarray, work: _Work) -> bool:
    """Replaces q from the log joint, and returns whether it has converged."""
    n, c = q.shape
    joint, of_row = work.joint, work.of_row
    for i in range(n):
        top = joint[i, 0]
        for r in range(c):
            top = max(top, joint[i, r])
        for r in range(c):
            of_row[i, r] = top
    odds, tops = joint.flat, of_row.flat
    for k in range(q.size):
        gap = odds[k] - tops[k]
        value = exp(max(gap, _VANISHING))  # for every entry, or the loop would not be vectorised
        odds[k] = value if gap > _VANISHING else 0.0
    for i in range(n):
        total = 0.0
        for r in range(c):
            total += joint[i, r]
        for r in range(c):
            of_row[i, r] = total
    shares, totals, unsettled = q.flat, of_row.flat, 0
    tol, unseen = settings.tol, settings.floor if settings.leaves_plateaus else 1.0
    for k in range(q.size):
        share = odds[k] / totals[k]
        if (abs(share - shares[k]) >= tol) | (share > LEAST_GROWTH * shares[k] + unseen):
            unsettled += 1
        shares[k] = share
    return unsettled == 0


@kernel
def _run_piece(
    adjacency: Adjacency,
    for_e_step: Adjacency,
    settings: EMSettings,
    first_rho: np.ndarray,
    runs: Runs,
    work: _Work,
    first: int,
    is_begun: bool,
    piece: int,
) -> tuple[int, bool]:
    """Up to `piece` iterations. Returns the start to go on with, and whether that one is begun.

    `first_rho` is empty if the starts are memberships.
    """
    n_starts, n, c = runs.memberships.shape
    from_rho = len(first_rho) > 0
    for start in range(first, n_starts):
        q = runs.memberships[start]
        if is_begun and start == first:
            iterations, converged = runs.iterations[start], runs.converged[start]
        else:
            for r in range(c):
                work.pi[r] = 1 / c
                for pattern in range(len(work.beta)):
                    work.beta[pattern, r] = 0.0
            if from_rho:
                for j in range(len(work.rho)):
                    for r in range(c):
                        work.rho[j, r] = first_rho[start, j, r]
            # A start from ρ begins with an E-step alone, which counts as iteration −1.
            iterations, converged = -1 if from_rho else 0, False
        # Each step is called in one place only, which shortens the compilation.
        while True:
            if piece == 0:
                runs.iterations[start], runs.converged[start] = iterations, converged
                return start, True
            piece -= 1
            if iterations >= 0:
                _m_step(adjacency, settings, q, work)
            last = converged or iterations >= settings.max_iter
            _log_joint(adjacency if last else for_e_step, settings, work)
            if last:
                break
            converged = _e_step(settings, q, work) and iterations >= 0
            iterations += 1
        runs.iterations[start], runs.converged[start] = iterations, converged
        objective = 0.0
        for i in range(n):
            for r in range(c):
                objective += q[i, r] * work.joint[i, r]
        runs.objective[start] = objective
    return n_starts, False

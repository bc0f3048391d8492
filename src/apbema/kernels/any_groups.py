"""EM for any number of groups and every variant of the model, in float64.

An iteration costs O(c · (links + n)). Arrays are (n, c), so ρ is stored transposed.
"""

import math
from typing import NamedTuple

import numpy as np

from apbema.kernels.compiler import helper, kernel
from apbema.kernels.degree_constraint import constrain
from apbema.kernels.evidence import Evidence
from apbema.kernels.lists import add_product
from apbema.kernels.memory import aligned
from apbema.model.equations import log_likelihood
from apbema.model.settings import Climbs, Rules, Starts

# Memberships below e to this power become 0, before they turn into slow subnormal numbers.
_VANISHING = -600.0


class Parameters(NamedTuple):
    """What an M-step makes of given memberships."""

    pi: np.ndarray
    rho: np.ndarray
    """(c, n). θ for Newman–Leicht."""
    objective: float
    log_likelihood: float
    linked: np.ndarray
    """(n, c): the transpose of `model.equations.link_counts`."""
    unlinked: np.ndarray


class _Work(NamedTuple):
    linked: np.ndarray
    unlinked: np.ndarray
    rho: np.ndarray
    pull: np.ndarray
    log_null: np.ndarray
    joint: np.ndarray
    pi: np.ndarray
    beta: np.ndarray
    totals: np.ndarray

    @classmethod
    def of_size(cls, n: int, c: int) -> "_Work":
        return cls(*aligned((6, n, c)), *np.empty((3, c)))


def climb(
    evidence: Evidence, starts: Starts, rules: Rules, unweighted: Evidence | None = None
) -> Climbs:
    """Like `model.em.climb`. The printed E-step needs the network without weights too."""
    seen_by_e_step = evidence if rules.weighted_e_step or unweighted is None else unweighted
    return _run(evidence, seen_by_e_step, starts, rules)[0]


def parameters(evidence: Evidence, q: np.ndarray, rules: Rules) -> Parameters:
    ends, work = _run(evidence, evidence, Starts(q[None], False), rules._replace(max_iter=0))
    scores = float(ends.objective[0]), float(log_likelihood(work.joint))
    return Parameters(work.pi, work.rho.T, *scores, work.linked, work.unlinked)


def _run(
    evidence: Evidence, seen_by_e_step: Evidence, starts: Starts, rules: Rules
) -> tuple[Climbs, _Work]:
    q = aligned(starts.values.shape)
    q[:] = starts.values
    n_starts, n, c = q.shape
    ends = Climbs(q, np.empty(n_starts), np.zeros(n_starts, np.int64), np.zeros(n_starts, bool))
    work = _Work.of_size(n, c)
    # An int in place of a float would compile the kernel a second time.
    rules = rules._replace(w=float(rules.w), tol=float(rules.tol), max_iter=int(rules.max_iter))
    _climb_all(evidence, seen_by_e_step, rules, starts.are_rho, ends, work)
    return ends, work


@helper
def _fill(rows: np.ndarray, row: np.ndarray, factor: float) -> None:
    for i in range(rows.shape[0]):
        for r in range(rows.shape[1]):
            rows[i, r] = factor * row[r]


@helper
def _column_sums(rows: np.ndarray, sums: np.ndarray) -> None:
    for r in range(len(sums)):
        sums[r] = 0.0
    for i in range(len(rows)):
        for r in range(len(sums)):
            sums[r] += rows[i, r]


@helper
def _m_step(evidence: Evidence, rules: Rules, q: np.ndarray, work: _Work) -> None:
    n, c = q.shape
    linked, unlinked, totals = work.linked, work.unlinked, work.totals
    _column_sums(q, totals)
    for r in range(c):
        work.pi[r] = totals[r] / n
    _fill(linked, totals, 0.0)
    add_product(evidence.links_in, q, 1.0, linked)
    _fill(unlinked, totals, evidence.default)
    add_product(evidence.doubts_in, q, -1.0, unlinked)
    if rules.newman_leicht:
        _column_sums(linked, totals)
    for j in range(n):
        for r in range(c):
            unlinked[j, r] = max(unlinked[j, r] - linked[j, r], 0.0)
            whole = totals[r] if rules.newman_leicht else linked[j, r] + unlinked[j, r]
            work.rho[j, r] = linked[j, r] / whole if whole > 0 else 0.0
    for r in range(c if rules.w < 1 else 0):
        work.beta[r] = constrain(
            linked[:, r],
            unlinked[:, r],
            rules.w,
            evidence.mean_degree,
            work.beta[r],
            work.rho[:, r],
        )


@helper
def _log_joint(evidence: Evidence, rules: Rules, work: _Work) -> None:
    """Every entry first counts as a null link; a link to j then adds pull[j]."""
    n, c = work.rho.shape
    log_floor = math.log(rules.floor)
    for j in range(n):
        for r in range(c):
            rho, log_null = work.rho[j, r], 0.0
            if rho > 1e-17 and not rules.newman_leicht:
                log_null = math.log(max(1 - rho, rules.floor))
            work.log_null[j, r] = log_null
            work.pull[j, r] = (math.log(rho) if rho > rules.floor else log_floor) - log_null
    _column_sums(work.log_null, work.totals)
    for r in range(c):
        work.totals[r] = evidence.default * work.totals[r] + math.log(max(work.pi[r], rules.floor))
    _fill(work.joint, work.totals, 1.0)
    add_product(evidence.links, work.pull, 1.0, work.joint)
    add_product(evidence.doubts, work.log_null, -1.0, work.joint)


@helper
def _e_step(evidence: Evidence, rules: Rules, q: np.ndarray, work: _Work) -> float:
    """Replaces q, and returns its largest change."""
    _log_joint(evidence, rules, work)
    n, c = q.shape
    joint, odds, change = work.joint, work.totals, 0.0
    for i in range(n):
        top, total = joint[i, 0], 0.0
        for r in range(1, c):
            top = max(top, joint[i, r])
        for r in range(c):
            gap = joint[i, r] - top
            odds[r] = math.exp(gap) if gap > _VANISHING else 0.0
            total += odds[r]
        for r in range(c):
            change = max(change, abs(odds[r] / total - q[i, r]))
            q[i, r] = odds[r] / total
    return change


@kernel
def _climb_all(
    evidence: Evidence,
    seen_by_e_step: Evidence,
    rules: Rules,
    from_rho: bool,
    ends: Climbs,
    work: _Work,
) -> None:
    n_starts, n, c = ends.memberships.shape
    for start in range(n_starts):
        q = ends.memberships[start]
        for r in range(c):
            work.pi[r], work.beta[r] = 1 / c, 0.0
        if from_rho:
            for j in range(n):
                for r in range(c):
                    work.rho[j, r] = q[j, r]
            _e_step(seen_by_e_step, rules, q, work)
        _m_step(evidence, rules, q, work)
        while ends.iterations[start] < rules.max_iter and not ends.converged[start]:
            ends.converged[start] = _e_step(seen_by_e_step, rules, q, work) < rules.tol
            ends.iterations[start] += 1
            _m_step(evidence, rules, q, work)
        _log_joint(evidence, rules, work)
        objective = 0.0
        for i in range(n):
            for r in range(c):
                objective += q[i, r] * work.joint[i, r]
        ends.objective[start] = objective

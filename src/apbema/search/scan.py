"""Continuation: following maxima of 𝓛 as w changes, as in the paper's Figs. 7 and 8."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from apbema import metrics
from apbema.kernels import any_groups
from apbema.model.partitions import partitions
from apbema.model.settings import EMSettings, Starts
from apbema.search.branches import Branch, Change, Crossing
from apbema.search.maxima import Run, by_partition
from apbema.search.multistart import run_from, search
from apbema.search.options import (
    DEFAULT_DIFFERENCE,
    SearchOptions,
)
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.workers import Workers

__all__ = ["Branch", "Change", "Crossing", "ScanPlan", "follow_maxima", "plan_scan"]

# Two runs of EM may end this far apart at one maximum.
_LEAST_LEAD = 1e-3


class ScanPlan(NamedTuple):
    n_maxima: int
    """How many maxima to take at each end."""
    min_difference: float
    """The share of the nodes that each must place otherwise than the better ones."""
    grid: np.ndarray
    max_iter: int
    has_own_max_iter: bool


def plan_scan(step: float, n_maxima: int, min_difference: float, max_iter: int) -> ScanPlan:
    """No two values of w are more than `step` apart."""
    grid = np.round(np.linspace(0, 1, math.ceil(1 / step - 1e-9) + 1), 12)
    return ScanPlan(n_maxima, min_difference, grid, max_iter, has_own_max_iter=True)


def follow_maxima(
    network: PreparedNetwork, options: SearchOptions, plan: ScanPlan, workers: Workers
) -> tuple[list[Branch], int]:
    """Find the best maxima at w = 1 and at w = 0, and follow each to the other end.

    Returns the distinct branches, and how many of their steps fell short of converging.
    """

    def follow(end: tuple[float, Run]) -> tuple[Branch, int]:
        w, run = end
        settings = options.em_settings._replace(w=w, max_iter=plan.max_iter)
        return _follow(network, run, settings, plan.grid)

    ends = [
        (w, run)
        for w in (1.0, 0.0)
        for run in _best_maxima(network, replace(options, w=w), plan, workers)
    ]
    branches: list[Branch] = []
    stalled = 0

    def keep(branch: Branch, unsettled: int) -> None:
        nonlocal stalled
        if not any(_adds_nothing(branch, other) for other in branches):
            branches.append(branch)
            # A caller who has set `max_iter` hears of any shortfall, however small.
            stalled += int((~branch.converged).sum()) if plan.has_own_max_iter else unsettled

    for followed in workers.map(follow, ends, len(ends), "branches"):
        keep(*followed)

    # A maximum that a branch has jumped onto was followed only onwards, but may lead before too.
    landings = [
        (float(plan.grid[k]), network.in_sorted_order(labels))
        for k, labels in _leading_landings(branches)[: len(ends)]
    ]
    between = [(w, run_from(network, labels, replace(options, w=w))) for w, labels in landings]
    for followed in workers.map(follow, between, len(between), "branches"):
        keep(*followed)
    return branches, stalled


def _leading_landings(branches: list[Branch]) -> list[tuple[int, np.ndarray]]:
    """The step and the partition at which the best branch has just jumped, the farthest first."""
    jumps = []
    for k, top in enumerate(np.argmax([each.objective for each in branches], axis=0)):
        labels, before = branches[top].labels, k + (1 if branches[top].found_at == 1 else -1)
        if 0 <= before < len(labels) and not np.array_equal(labels[before], labels[k]):
            moved = metrics.share_moved(metrics.confusion(*labels[[before, k]].astype(int)))
            jumps += [(moved, k, labels[k])] if moved >= DEFAULT_DIFFERENCE else []
    return [(k, labels) for _, k, labels in sorted(jumps, key=lambda jump: -jump[0])]


def _best_maxima(
    network: PreparedNetwork, options: SearchOptions, plan: ScanPlan, workers: Workers
) -> list[Run]:
    """Most of the next best are the best but for a node or two, and would only cross it."""
    count = plan.n_maxima
    found = [same[0] for same in search(network, options, workers, count).runs]
    if options.refine and count > 1:
        # Moves carry a start off any maximum of EM that is one node away from a better one.
        plain = search(network, replace(options, refine=False), workers, count).runs
        found = [same[0] for same in by_partition(found + [same[0] for same in plain])]
    taken: list[Run] = []

    def is_new(run: Run) -> bool:
        moved = (metrics.share_moved(metrics.confusion(each.labels, run.labels)) for each in taken)
        return all(share > 0 and share >= plan.min_difference for share in moved)

    for run in filter(is_new, found):
        has_ended = run.converged or run.iterations >= options.max_iter
        is_finished = has_ended and run.memberships is not None
        finished = run if is_finished else run_from(network, run.labels, options)
        taken += [finished] if is_new(finished) else []
        if len(taken) == count:
            break
    return taken


def _follow(
    network: PreparedNetwork, run: Run, settings: EMSettings, grid: np.ndarray
) -> tuple[Branch, int]:
    """Each step starts EM from the memberships of the step before.

    Returns the branch, and how many of its steps were still far from converging.
    """
    assert run.memberships is not None
    origin = int(np.abs(grid - settings.w).argmin())
    smallest_type = np.min_scalar_type(-run.memberships.shape[1])  # signed, and just wide enough
    q = at_origin = run.memberships[None]
    steps, unsettled = {}, 0
    for k in [*range(origin, len(grid)), *reversed(range(origin))]:
        here = settings._replace(w=float(grid[k]))
        end = network.run_em(Starts(at_origin if k == origin - 1 else q, are_rho=False), here)
        q = end.memberships
        if k == origin:
            at_origin = q
        if not (end.converged[0] or network.has_settled(q[0], here)):
            unsettled += 1
        fitted = any_groups.parameters(network.kernel_form, q[0], here)
        labels = network.in_given_order(partitions(q)[0]).astype(smallest_type)
        steps[k] = fitted.objective, fitted.log_likelihood, labels, end.converged[0]
    columns = zip(*(steps[k] for k in range(len(grid))), strict=True)
    return Branch(settings.w, *map(np.array, columns)), unsettled


def _adds_nothing(branch: Branch, other: Branch) -> bool:
    """Another branch may fall onto this maximum near its end, and still lie below it elsewhere."""
    is_apart = (branch.labels != other.labels).any(axis=1)
    is_higher = branch.objective > other.objective + _LEAST_LEAD
    return not is_apart[branch.origin] and not (is_apart & is_higher).any()

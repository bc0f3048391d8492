"""Continuation: following maxima of 𝓛 as w changes, as in the paper's Figs. 7 and 8."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from apbema import metrics
from apbema.kernels import any_groups
from apbema.model.settings import EMSettings, Starts
from apbema.search.branches import Branch, Change, Crossing
from apbema.search.maxima import Run, by_partition, runs_of
from apbema.search.multistart import run_from, search
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.workers import Workers

__all__ = ["Branch", "Change", "Crossing"]  # the Python reference shows them here

# Two runs of EM may end this far apart at one maximum.
LEAST_LEAD = 1e-3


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


class Followed(NamedTuple):
    branch: Branch
    stalled: int
    """How many of its steps fell short of converging."""


def follow_maxima(
    network: PreparedNetwork, options: SearchOptions, plan: ScanPlan, workers: Workers
) -> list[Followed]:
    """Find the best maxima at w = 1 and at w = 0, and follow each to the other end."""
    ends = [
        (k, run)
        for k, w in ((len(plan.grid) - 1, 1.0), (0, 0.0))
        for run in _best_maxima(network, replace(options, w=w), plan, workers)
    ]

    def from_end(end: tuple[int, Run]) -> Followed:
        return follow(network, *end, options.em_settings, plan)

    kept: list[Followed] = []
    for followed in workers.map(from_end, ends, len(ends), "branches"):
        if not any(_adds_nothing(followed.branch, other.branch) for other in kept):
            kept.append(followed)
    return kept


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


def follow(
    network: PreparedNetwork,
    origin: int,
    run: Run,
    settings: EMSettings,
    plan: ScanPlan,
    start_of: Callable[[int, Run], Run] = lambda step, last: last,
) -> Followed:
    """Both ways from the step `origin`. By default each step starts EM where the last one ended."""
    assert run.memberships is not None
    smallest_type = np.min_scalar_type(-run.memberships.shape[1])  # signed, and just wide enough
    steps, stalled, at_origin = {}, 0, run
    for k in [*range(origin, len(plan.grid)), *reversed(range(origin))]:
        here = settings._replace(w=float(plan.grid[k]), max_iter=plan.max_iter)
        run = continued(network, start_of(k, at_origin if k == origin - 1 else run), here)
        assert run.memberships is not None
        if k == origin:
            at_origin = run
        # A caller who has set `max_iter` hears of any shortfall, however small.
        if not run.converged:
            stalled += plan.has_own_max_iter or not network.has_settled(run.memberships, here)
        fitted = any_groups.parameters(network.kernel_form, run.memberships, here)
        labels = network.in_given_order(run.labels).astype(smallest_type)
        steps[k] = fitted.objective, fitted.log_likelihood, labels, run.converged
    columns = zip(*(steps[k] for k in range(len(plan.grid))), strict=True)
    return Followed(Branch(float(plan.grid[origin]), *map(np.array, columns)), stalled)


def continued(network: PreparedNetwork, run: Run, settings: EMSettings) -> Run:
    """EM under these settings, from where the run has ended."""
    assert run.memberships is not None
    [further] = runs_of(network.run_em(Starts(run.memberships[None], are_rho=False), settings))
    return further


def _adds_nothing(branch: Branch, other: Branch) -> bool:
    """Another branch may fall onto this maximum near its end, and still lie below it elsewhere."""
    is_apart = (branch.labels != other.labels).any(axis=1)
    is_higher = branch.objective > other.objective + LEAST_LEAD
    return not is_apart[branch.origin] and not (is_apart & is_higher).any()

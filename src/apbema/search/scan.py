"""Continuation: following maxima of 𝓛 as w changes, as in the paper's Figs. 7 and 8."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from apbema.kernels import any_groups
from apbema.model.settings import EMSettings, Starts
from apbema.search.branches import Branch, Change, Crossing
from apbema.search.maxima import Run, runs_of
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


def follow_ends(
    network: PreparedNetwork,
    maxima_at: Callable[[float], list[Run]],
    settings: EMSettings,
    plan: ScanPlan,
    workers: Workers,
) -> list[Followed]:
    """Follow the maxima at w = 1 and at w = 0, each to the other end."""
    ends = [(k, run) for k, w in ((len(plan.grid) - 1, 1.0), (0, 0.0)) for run in maxima_at(w)]
    every = workers.map(
        lambda end: follow(network, *end, settings, plan), ends, len(ends), "branches"
    )
    kept: list[Followed] = []
    for followed in every:
        if not any(_adds_nothing(followed.branch, other.branch) for other in kept):
            kept.append(followed)
    return kept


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

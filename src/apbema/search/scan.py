"""`scan_heterogeneity`: following maxima in w, as in the paper's Figs. 7 and 8."""

import math
import warnings
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError, SearchWarning
from apbema.kernels import any_groups
from apbema.model.settings import Rules, Starts
from apbema.search.maxima import Peak, partitions
from apbema.search.multistart import search, with_progress
from apbema.search.plan import DEFAULT_STEP, Plan, make_plan, whole_number
from apbema.search.problem import Problem

_LEAST_STEP = 1e-4


class Branch(NamedTuple):
    """One maximum, followed over the whole range. Each array has a row for each w."""

    found_at: float
    """The end, 0 or 1, from which it was followed."""
    objective: np.ndarray
    log_likelihood: np.ndarray
    labels: np.ndarray
    converged: np.ndarray


class Crossing(NamedTuple):
    """Two branches change order, at a w interpolated between two steps."""

    w: float
    objective: float
    before: int
    """The position in `Scan.branches` of the branch that is higher at smaller w."""
    after: int
    leading: bool
    """Whether the best partition changes here."""


@dataclass(frozen=True, eq=False)
class Scan:
    """Branches of 𝓛 over w, in the order of their 𝓛 at w = 1, and where they cross."""

    nodes: Sequence[Hashable] = field(repr=False)
    w: np.ndarray = field(repr=False)
    branches: list[Branch] = field(repr=False)
    crossings: list[Crossing]
    settings: dict[str, Any] = field(repr=False)


def scan_heterogeneity(
    network: Any,
    n_groups: int = 2,
    seed: int = 0,
    *,
    step: float = DEFAULT_STEP,
    n_maxima: int = 1,
    confidence: Any = None,
    progress: bool = False,
    **search_settings: Any,
) -> Scan:
    """Find the best maxima at w = 0 and at w = 1, and follow each to the other end.

    Each step starts EM from the memberships of the step before.

    Args:
        step: the largest distance between two values of w.
        n_maxima: how many maxima to take at each end. One that is reached from both is one branch.
        search_settings: `n_starts`, `start`, `refine`, `tol`, `max_iter` and `weighted_e_step`.
            These and the other arguments are as in `fit`.

    >>> import networkx as nx
    >>> [round(crossing.w, 3) for crossing in scan_heterogeneity(nx.karate_club_graph()).crossings]
    [0.369]
    """
    if not (isinstance(step, Real) and _LEAST_STEP <= float(step) <= 1):
        raise InputError(f"step must be a number from {_LEAST_STEP} to 1, not {step!r}")
    n_maxima = whole_number("the number of maxima", n_maxima, least=1)
    problem = Problem(network, confidence)
    plan = make_plan(problem, n_groups, seed=seed, model="apbema", w=1.0, **search_settings)
    grid = np.round(np.linspace(0, 1, math.ceil(1 / step - 1e-9) + 1), 12)

    branches: list[Branch] = []
    for end in -1, 0:
        at_end = replace(plan, w=float(grid[end]))
        peaks = search(problem, at_end, n_maxima, progress)
        if plan.refine and n_maxima > 1:
            peaks = _with_lesser_peaks(problem, at_end, peaks, n_maxima, progress)
        for peak in peaks[:n_maxima]:
            labels = problem.in_given_order(peak.labels)
            if not any(np.array_equal(branch.labels[end], labels) for branch in branches):
                branches.append(_follow(problem, peak, at_end.rules, grid, progress))
    branches.sort(key=lambda branch: -branch.objective[-1])

    if stalled := sum(int((~branch.converged).sum()) for branch in branches):
        message = f"{stalled} of the steps had not converged after {plan.max_iter} iterations"
        warnings.warn(f"{message}; raise max_iter", SearchWarning, stacklevel=2)
    settings = {**plan.as_dict(), "step": step, "n_maxima": n_maxima}
    del settings["w"]
    return Scan(problem.nodes, grid, branches, sorted(_crossings(grid, branches)), settings)


def _with_lesser_peaks(
    problem: Problem, plan: Plan, refined: list[Peak], keep: int, progress: bool
) -> list[Peak]:
    """Moves carry a start off any maximum of EM that is one node away from a better one."""
    plain = search(problem, replace(plan, refine=False), keep, progress)
    rising = sorted(refined[:keep] + plain[:keep], key=lambda peak: peak.objective)
    distinct = {peak.labels.tobytes(): peak for peak in rising}
    return sorted(distinct.values(), key=lambda peak: -peak.objective)


def _follow(problem: Problem, peak: Peak, rules: Rules, grid: np.ndarray, progress: bool) -> Branch:
    assert peak.memberships is not None
    direction = 1 if rules.w == 0 else -1
    q, steps = peak.memberships[None], []
    for w in with_progress(grid[::direction], f"from w = {rules.w:g}", progress):
        here = rules._replace(w=float(w))
        end = problem.climb(Starts(q, are_rho=False), here)
        q = end.memberships
        fitted = any_groups.parameters(problem.evidence, q[0], here)
        labels = problem.in_given_order(partitions(q)[0]).astype(np.min_scalar_type(-q.shape[2]))
        steps.append((fitted.objective, fitted.log_likelihood, labels, end.converged[0]))
    return Branch(rules.w, *map(np.array, zip(*steps[::direction], strict=True)))


def _crossings(grid: np.ndarray, branches: list[Branch]) -> Iterator[Crossing]:
    heights = np.array([branch.objective for branch in branches])
    for a, b in combinations(range(len(branches)), 2):
        lead = heights[a] - heights[b]
        # Where two branches have merged, their order is rounding noise.
        apart = (branches[a].labels != branches[b].labels).any(axis=1) & (np.abs(lead) > 1e-9)
        for k in np.flatnonzero(apart[:-1] & apart[1:] & (lead[:-1] * lead[1:] < 0)):
            part = lead[k] / (lead[k] - lead[k + 1])
            there = (1 - part) * heights[:, k] + part * heights[:, k + 1]
            w = float((1 - part) * grid[k] + part * grid[k + 1])
            before, after = (a, b) if lead[k] > 0 else (b, a)
            yield Crossing(w, float(there[a]), before, after, bool(there.argmax() in (a, b)))

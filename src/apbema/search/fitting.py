"""`fit`: the best partition of a network."""

import warnings
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np

from apbema.errors import InputError, SearchWarning
from apbema.kernels import any_groups
from apbema.search.group_count import choose_count
from apbema.search.maxima import Peak, size_ranks
from apbema.search.multistart import search
from apbema.search.plan import (
    DEFAULT_MAX_GROUPS,
    DEFAULT_START,
    DEFAULT_TOL,
    Plan,
    make_plan,
    whole_number,
)
from apbema.search.problem import Problem
from apbema.search.result import FitResult, Maximum


def fit(
    network: Any,
    n_groups: int | Literal["auto"] = 2,
    seed: int = 0,
    *,
    model: str = "apbema",
    w: float = 1.0,
    confidence: Any = None,
    weighted_e_step: bool = True,
    n_starts: int | None = None,
    start: str = DEFAULT_START,
    refine: bool = True,
    tol: float = DEFAULT_TOL,
    max_iter: int | None = None,
    max_groups: int = DEFAULT_MAX_GROUPS,
    progress: bool = False,
) -> FitResult:
    """Divide the nodes into groups that link to the same nodes, by maximising 𝓛 (Eq. 3.5).

    An iteration costs O(n_groups · (links + nodes)) in time and memory.

    Args:
        network: a NetworkX graph, a SciPy sparse matrix, an array or a `Network`. Any weight but 0
            is a link. In a directed network, groups share their *outgoing* links.
        n_groups: a number, or "auto" for the one with the best integrated likelihood.
        seed: the same seed gives the same result, in whatever order the nodes come.
        model: "apbema", or "newman-leicht" for the algorithm of the paper's Section 2.
        w: how much groups may differ in degree, from 0 (HSA) to 1 (APBEMA).
        confidence: how far each entry of the adjacency matrix is trusted, 0 meaning unknown: a
            `Confidence`, a dict by pair of nodes (others are 1), or an (n, n) matrix.
        weighted_e_step: if false, confidence stays out of the E-step, as the paper prints it.
        n_starts: by default from 200 on small networks down to 2 on large ones.
        start: "uniform-rho", "random", "near-flat", "spectral", or "mixed" for all four.
        refine: after EM, try moving single nodes.
        tol: a start has converged when no membership changes by this much.
        max_iter: by default from 1000 on small networks down to 50 on very large ones.
        max_groups: the most groups that "auto" tries.
        progress: show progress bars, if standard error is a terminal.

    Raises:
        InputError: the network or a setting cannot be used.

    Warns:
        SearchWarning: the best maximum did not converge, or only one start of several reached it.

    >>> import networkx as nx
    >>> result = fit(nx.karate_club_graph(), n_groups=2)
    >>> sorted(result.communities()[1]), round(result.objective, 3)
    ([0, 1, 2, 3, 32, 33], -333.175)
    """
    problem = Problem(network, confidence)
    plan_for = partial(
        make_plan,
        problem,
        seed=seed,
        model=model,
        w=w,
        weighted_e_step=weighted_e_step,
        n_starts=n_starts,
        start=start,
        refine=refine,
        tol=tol,
        max_iter=max_iter,
    )
    if not isinstance(n_groups, str):
        plan = plan_for(n_groups)
        result = _result(problem, plan, search(problem, plan, progress=progress))
    elif n_groups != "auto":
        raise InputError(f"the number of groups must be a number or 'auto', not {n_groups!r}")
    else:
        most = min(whole_number("max_groups", max_groups, least=1), problem.n)
        plan, peaks, scores = choose_count(problem, map(plan_for, range(1, most + 1)), progress)
        if plan.n_groups == most < problem.n:
            _warn(f"the score was still rising at {most} groups; raise max_groups")
        settings = {**plan.as_dict(), "n_groups": "auto", "max_groups": max_groups}
        result = replace(_result(problem, plan, peaks), group_scores=scores, settings=settings)

    starts = result.settings["n_starts"]
    if not result.converged:
        limit = result.settings["max_iter"]
        _warn(f"the best start had not converged after {limit} iterations; raise max_iter")
    if starts > 1 and result.maxima[0].n_starts == 1:
        _warn(f"only 1 of {starts} starts reached the best maximum; more may find a better one")
    return result


def _warn(message: str) -> None:
    warnings.warn(message, SearchWarning, stacklevel=3)


def _result(problem: Problem, plan: Plan, peaks: list[Peak]) -> FitResult:
    best = peaks[0]
    assert best.memberships is not None
    ranks = size_ranks(best.memberships.argmax(axis=1)[None], plan.n_groups)[0]
    q = best.memberships[:, np.argsort(ranks)]
    fitted = any_groups.parameters(problem.evidence, q, plan.rules)
    labels = problem.in_given_order(np.array([peak.labels for peak in peaks]), axis=1)
    maxima = [
        Maximum(row, peak.objective, peak.count, peak.converged)
        for row, peak in zip(labels, peaks, strict=True)
    ]
    return FitResult(
        nodes=problem.nodes,
        labels=maxima[0].labels,
        memberships=problem.in_given_order(q),
        pi=fitted.pi,
        rho=problem.in_given_order(fitted.rho, axis=1),
        objective=best.objective,
        log_likelihood=fitted.log_likelihood,
        converged=best.converged,
        iterations=best.iterations,
        maxima=maxima,
        settings=plan.as_dict(),
    )

"""Choosing the number of groups, which the paper leaves open."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from apbema.kernels import any_groups
from apbema.model.settings import Rules
from apbema.search.maxima import Peak
from apbema.search.multistart import search
from apbema.search.plan import Plan
from apbema.search.problem import Problem

# The Beta prior's strength a + b is the best of these multiples of 1 / density.
_STRENGTHS = np.logspace(-4, 4, 161)
# The search stops after this many counts in a row that do not beat the best.
_PATIENCE = 3
# On a large network a wrong count converges very slowly, so a trial gets only this much work.
_TRIAL_WORK = 200_000_000
_LEAST_TRIAL_ITERATIONS = 20


def choose_count(
    problem: Problem, plans: Iterable[Plan], progress: bool
) -> tuple[Plan, list[Peak], dict[int, float]]:
    """Of plans for ever more groups, the best one with its peaks, and the score of each count."""
    scores: dict[int, float] = {}
    for plan in plans:
        limit = max(_TRIAL_WORK // problem.work(plan.n_groups), _LEAST_TRIAL_ITERATIONS)
        trial = replace(plan, max_iter=min(plan.max_iter, limit))
        peaks = search(problem, trial, progress=progress)
        scores[plan.n_groups] = integrated_score(problem, peaks[0].labels)
        if plan.n_groups == max(scores, key=scores.__getitem__):
            best, best_peaks, cut_short = plan, peaks, trial != plan and not peaks[0].converged
        if plan.n_groups - best.n_groups >= _PATIENCE:
            break
    return best, search(problem, best, progress=progress) if cut_short else best_peaks, scores


def integrated_score(problem: Problem, labels: np.ndarray) -> float:
    """ln Pr(A, partition), with π and ρ integrated out. Groups are numbered without gaps.

    π has a flat prior. Every ρ_rj has the same Beta prior, whose mean is the network's density and
    whose strength is fitted. Empty groups do not count.
    """
    from scipy.special import betaln, gammaln

    n, sizes = problem.n, np.bincount(labels)
    c = len(sizes)
    counts = any_groups.parameters(problem.evidence, np.eye(c)[labels], Rules())
    pairs, repeats = np.unique(counts.linked + 1j * counts.unlinked, return_counts=True)
    linked, unlinked = pairs.real, pairs.imag
    density = np.clip(repeats @ linked / (repeats @ (linked + unlinked)), 1e-12, 1 - 1e-12)

    def links_given_partition(strength: float) -> float:
        a, b = strength * density, strength * (1 - density)
        return float(repeats @ (betaln(linked + a, unlinked + b) - betaln(a, b)))

    strengths = _STRENGTHS / max(min(density, 1 - density), 1 / n**2)
    # c! because the groups' numbers mean nothing.
    partition = gammaln(sizes + 1).sum() + math.lgamma(c) - math.lgamma(n + c) + math.lgamma(c + 1)
    return max(map(links_given_partition, strengths)) + float(partition)

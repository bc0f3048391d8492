"""Choosing the number of groups, which the paper leaves open."""

import math

import numpy as np

from apbema.kernels import any_groups
from apbema.model.settings import Rules
from apbema.search.problem import Problem

# The Beta prior's strength a + b is the best of these multiples of 1 / density.
_STRENGTHS = np.logspace(-4, 4, 161)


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

"""Alternating EM with single-node moves."""

import numpy as np

from apbema.kernels import moves
from apbema.model.settings import Climbs, Rules, Starts
from apbema.search.problem import Problem
from apbema.search.starts import from_partitions

_MAX_ROUNDS = 5
# On a large network EM settles the last few nodes far more slowly than moves do, so it hands over
# once it has done this much work.
_FIRST_LEG_WORK = 50_000_000
_FIRST_LEG_LEAST = 3


def climb_and_refine(problem: Problem, starts: Starts, rules: Rules) -> Climbs:
    """Moves only propose: a partition is kept if EM, run from it, ends at a higher 𝓛.

    So the same moves serve every w, confidence weights and Newman–Leicht.
    """
    c = starts.values.shape[2]
    first_leg = min(max(_FIRST_LEG_WORK // problem.work(c), _FIRST_LEG_LEAST), rules.max_iter)
    ends = problem.climb(starts, rules._replace(max_iter=first_leg))

    rising = np.arange(len(ends.objective))
    for _ in range(_MAX_ROUNDS):
        before = ends.memberships[rising].argmax(axis=-1)
        after = moves.improve(problem.evidence.neighbours, before, c)
        moved = (after != before).any(axis=1)
        if not moved.any():
            break
        tried = problem.climb(from_partitions(after[moved], c), rules)
        better = tried.objective > ends.objective[rising[moved]] + 1e-9
        rising = rising[moved][better]
        _adopt(ends, rising, Climbs(*(values[better] for values in tried)))

    cut_short = np.flatnonzero(~ends.converged & (ends.iterations < rules.max_iter))
    if cut_short.size:
        rest = rules._replace(max_iter=rules.max_iter - first_leg)
        _adopt(ends, cut_short, problem.climb(Starts(ends.memberships[cut_short], False), rest))
    return ends


def _adopt(ends: Climbs, which: np.ndarray, later: Climbs) -> None:
    later = later._replace(iterations=later.iterations + ends.iterations[which])
    for values, new in zip(ends, later, strict=True):
        values[which] = new

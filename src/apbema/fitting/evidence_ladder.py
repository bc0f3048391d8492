"""The number of groups by EM alone: fit ever more groups, until the evidence falls."""

import math
from dataclasses import replace

import numpy as np

from apbema.fitting.blocks.merge_pass import Level
from apbema.fitting.integrated_likelihood import filled, integrated_score
from apbema.search.em_fit import maximise
from apbema.search.options import MAX_MEMBERSHIPS, SearchRequest
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.workers import Workers

# Each rung has this many times the groups of the one below, and at least one more.
_STEP = 1.3
_RUNGS_PAST_THE_BEST = 2
# A rung needs only a rough fit.
_SHARE_OF_STARTS, _TOL, _MOST_ITERATIONS = 1 / 12, 1e-3, 100


def climb(
    network: PreparedNetwork, request: SearchRequest, most: int, workers: Workers
) -> dict[int, Level]:
    """The best partition for each number of groups that was tried and filled."""
    request = SearchRequest(request.seed, request.model, request.w, tol=_TOL)
    ceiling = min(most, network.n, MAX_MEMBERSHIPS // network.n)
    together = np.zeros(network.n, int)
    levels, tried = {1: Level(together, integrated_score(network, together))}, {1}

    def try_count(count: int) -> None:
        tried.add(count)
        options = request.options_for(network, count)
        starts = max(math.ceil(_SHARE_OF_STARTS * options.n_starts), 2)
        rough = replace(options, n_starts=starts, max_iter=min(options.max_iter, _MOST_ITERATIONS))
        result = maximise(network, rough, workers)
        q = filled(network.in_sorted_order(result.memberships))
        level, found = Level(q.argmax(axis=1), integrated_score(network, q)), q.shape[1]
        if found not in levels or level.score > levels[found].score:
            levels[found] = level

    def best() -> int:
        return max(levels, key=lambda count: levels[count].score)

    while max(tried) < ceiling and sum(k > best() for k in tried) < _RUNGS_PAST_THE_BEST:
        try_count(min(max(int(_STEP * max(tried)), max(tried) + 1), ceiling))
    while gaps := _gaps_beside(best(), tried):
        try_count(gaps[0])
    return dict(sorted(levels.items()))


def _gaps_beside(best: int, tried: set[int]) -> list[int]:
    """The counts halfway to its nearest neighbours that were tried.

    >>> _gaps_beside(13, {1, 10, 13, 14})
    [11]
    """
    below = max((count for count in tried if count < best), default=best)
    above = min((count for count in tried if count > best), default=best)
    halves = (below + best) // 2, (above + best) // 2
    return [count for count in halves if count not in tried]

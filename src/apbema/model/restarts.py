"""`starts: auto` wherever `tabu` does not apply: at w < 1, with weights, or with more groups.

1. Each first start gets a short run of EM.
2. Restarts get short runs too. Each is the ρ of one of the best partitions so far, drawn afresh at
   some of the nodes. They come in rounds, until these stop raising 𝓛.
3. Plain EM runs to the end from the starts that led to the best partitions. The largest 𝓛 wins.

The constants were chosen by 𝓛 and by cost. `benchmarks/search.py` measures both.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from apbema.model.equations import share
from apbema.model.partitions import partitions
from apbema.model.settings import EMSettings, Runs, Starts

FIRST_STARTS = 128
_SHORT_RUN = 20
_SHORT_TOL = 0.01
PARTITIONS_KEPT = 8
RESTARTS_PER_ROUND = 64
SHARE_REDRAWN = 0.15, 0.45
# At ρ = 0 or 1, no node could ever change its group.
LEAST_RHO = 0.02
LEAST_GAIN = 0.02
ROUNDS_WITHOUT_GAIN = 2

Climb = Callable[[Starts, EMSettings], Runs]
"""EM on one network: `em.climb`, or a kernel that does the same."""


class _Candidate(NamedTuple):
    objective: float
    labels: np.ndarray
    start: np.ndarray


def promising_starts(
    A: Any, first: Starts, settings: EMSettings, rng: np.random.Generator, climb: Climb
) -> tuple[Starts, int]:
    """Steps 1 and 2. Also returns the number of restarts that were made."""
    short, starts = for_short_runs(settings), as_rho(A, first)
    best = _best_partitions([], starts, climb(starts, short))
    groups = np.eye(first.values.shape[-1], dtype=np.float32)

    restarts = rounds_without_gain = 0
    while rounds_without_gain < ROUNDS_WITHOUT_GAIN:
        record = best[0].objective
        parents = groups[[each.labels for each in best]]
        inherited = _rho(A, parents).clip(LEAST_RHO, 1 - LEAST_RHO)
        fresh = redrawn(A.shape[0], len(groups), rng)
        starts = Starts(np.where(fresh < 0, np.resize(inherited, fresh.shape), fresh), are_rho=True)
        best = _best_partitions(best, starts, climb(starts, short))
        restarts += RESTARTS_PER_ROUND
        has_gained = best[0].objective > record + LEAST_GAIN
        rounds_without_gain = 0 if has_gained else rounds_without_gain + 1
    return Starts(np.array([each.start for each in best]), are_rho=True), restarts


def for_short_runs(settings: EMSettings) -> EMSettings:
    tol, max_iter = max(settings.tol, _SHORT_TOL), min(settings.max_iter, _SHORT_RUN)
    return settings._replace(tol=tol, max_iter=max_iter, leaves_plateaus=False)


def as_rho(A: Any, starts: Starts) -> Starts:
    """A start from memberships gives way to their ρ, so that all starts are of one kind."""
    return starts if starts.are_rho else Starts(_rho(A, starts.values), are_rho=True)


def _rho(A: Any, q: np.ndarray) -> np.ndarray:
    """Eq. 3.10 without weights, transposed as starts are. A may be sparse."""
    linked = np.array([A.T @ memberships for memberships in q])
    return share(linked, q.sum(axis=1, keepdims=True))


def redrawn(n: int, c: int, rng: np.random.Generator) -> np.ndarray:
    """ρ of a round's restarts: uniform at a random share of the nodes j, and −1 where inherited."""
    rho = np.full((RESTARTS_PER_ROUND * n, c), -1, np.float32)
    shares = rng.uniform(*SHARE_REDRAWN, (RESTARTS_PER_ROUND, 1))
    nodes = np.flatnonzero(rng.random((RESTARTS_PER_ROUND, n), np.float32) < shares)
    rho[nodes] = rng.random((len(nodes), c), np.float32)
    return rho.reshape(RESTARTS_PER_ROUND, n, c)


def _best_partitions(so_far: list[_Candidate], starts: Starts, runs: Runs) -> list[_Candidate]:
    """The best few that differ from each other, the highest 𝓛 first."""
    new = map(_Candidate, runs.objective.tolist(), partitions(runs.memberships), starts.values)
    distinct: dict[bytes, _Candidate] = {}
    for each in sorted([*so_far, *new], key=lambda each: -each.objective):
        distinct.setdefault(each.labels.tobytes(), each)
        if len(distinct) == PARTITIONS_KEPT:
            break
    return list(distinct.values())

"""`starts: auto` for two groups at w = 1 without weights: a tabu search chooses where EM starts.

There 𝓛 of a hard partition has a closed form, and no memberships score above the best one.

1. Several walks set out from random partitions. In each step a walk moves the node that raises 𝓛
   most, or lowers it least. A node that has moved then rests for 2 to 9 steps, unless its move
   would give the walk a new record.
2. The walks come in rounds, until four of them share the best record.
3. The best partitions that any walk has visited are the finalists. Plain EM runs from them, which
   softens them and so changes their order. The largest 𝓛 wins.

The constants were chosen by 𝓛 and by cost. `benchmarks/depth.py` measures both.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from apbema.model.restarts import LEAST_GAIN, Climb
from apbema.model.settings import EMSettings, Runs, Starts

WALKS_PER_ROUND = 16
_SHARES = np.linspace(0.03, 0.34, WALKS_PER_ROUND, dtype=np.float32)
"""Of the nodes, in the smaller group of each walk's first partition."""
QUORUM = 12
"""A round ends early once so many walks share its record."""
# From a hard partition, EM would take a saddle for a fixed point.
_BLURRED = np.array([[0.999, 0.001], [0.001, 0.999]], np.float32)
_SURE_FINALISTS = 16
MOST_NODES = 500
"""A round takes n times the work of an iteration of EM, so beyond this `restarts` serves."""


class Effort(NamedTuple):
    steps_per_node: int = 1
    rounds: int = 8
    agreeing_walks: int = 4
    finalists: int = 48


class Visited(NamedTuple):
    """The best distinct partitions, in any order. 𝓛 is −∞ in an empty place.

    The first node is in group 0.
    """

    objective: np.ndarray
    labels: np.ndarray


Walk = Callable[[np.ndarray, np.ndarray, Visited], np.ndarray]
"""One round on one network: `walk`, or a kernel that does the same."""


def g(x: np.ndarray) -> np.ndarray:
    """x ln x, of counts."""
    return x * np.log(np.maximum(x, 1))


def hard_objective(A: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Eq. 3.5 at partitions (..., n) into two groups, with their own π and ρ."""
    members = np.stack([~labels, labels]).astype(float)
    size, linked = members.sum(axis=-1, keepdims=True), members @ A
    of_pi = (g(size) - size * np.log(len(A)))[..., 0]
    return (of_pi + (g(linked) + g(size - linked) - g(size)).sum(axis=-1)).sum(axis=0)


def walk(A: np.ndarray, labels: np.ndarray, tenures: np.ndarray, best: Visited) -> np.ndarray:
    """Step 1 from partitions (walks, n). It adds to `best`, and returns each walk's record.

    `tenures` (steps, walks) says for how many steps the node that moves will rest.
    """
    walks, rests_until = np.arange(len(labels)), np.zeros(labels.shape)
    records = objective = hard_objective(A, labels)
    for step, tenure in enumerate(tenures):
        for value, partition in zip(objective, labels ^ labels[:, :1], strict=True):
            is_known = (best.labels == partition).all(axis=1) & (best.objective > -np.inf)
            if value > best.objective[worst := best.objective.argmin()] and not is_known.any():
                best.objective[worst], best.labels[worst] = value, partition
        if _sharing_the_best(records.tolist()) >= QUORUM:
            break
        moved = labels[:, None] ^ np.eye(len(A), dtype=bool)
        after = hard_objective(A, moved)
        is_free = (rests_until <= step) | (after > records[:, None] + LEAST_GAIN)
        node = np.where(is_free, after, -np.inf).argmax(axis=1)
        labels, objective = moved[walks, node], after[walks, node]
        records, rests_until[walks, node] = np.maximum(records, objective), step + 1 + tenure
    return records


def _sharing_the_best(records: list[float]) -> int:
    least = max(records) - LEAST_GAIN
    return sum(record > least for record in records)


def finalists(walk: Walk, n: int, rng: np.random.Generator, effort: Effort) -> tuple[Visited, int]:
    """Steps 1 and 2: the finalists, the best first, and the number of walks that were made."""
    best = Visited(np.full(effort.finalists, -np.inf), np.zeros((effort.finalists, n), bool))
    records: list[float] = []
    for _ in range(effort.rounds):
        drawn = rng.random(((1 + effort.steps_per_node) * n, WALKS_PER_ROUND), np.float32)
        labels, tenures = (drawn[:n] < _SHARES).T, (2 + 8 * drawn[n:]).astype(np.uint8)
        records += walk(labels, tenures, best).tolist()
        if _sharing_the_best(records) >= effort.agreeing_walks:
            break
    order = (-best.objective).argsort(kind="stable")[: np.count_nonzero(best.objective > -np.inf)]
    return Visited(best.objective[order], best.labels[order]), len(records)


def blurred(labels: np.ndarray) -> Starts:
    return Starts(_BLURRED.take(labels, axis=0), are_rho=False)


def softened(finalists: Visited, settings: EMSettings, climb: Climb) -> tuple[Starts, Runs]:
    """Step 3. EM seldom ends above its finalist, so most of the later ones need no run."""
    starts = blurred(finalists.labels)
    runs = climb(starts._replace(values=starts.values[:_SURE_FINALISTS]), settings)
    may_win = np.count_nonzero(finalists.objective > runs.objective.max() + LEAST_GAIN)
    if may_win > _SURE_FINALISTS:
        later = climb(starts._replace(values=starts.values[_SURE_FINALISTS:may_win]), settings)
        runs = Runs(*map(np.concatenate, zip(runs, later, strict=True)))
    return starts, runs

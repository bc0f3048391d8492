"""Where each start stands, and the distinct partitions among them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from apbema.model.partitions import partitions, size_ranks
from apbema.model.settings import Runs
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import Maximum


@dataclass(slots=True)
class Run:
    """Where one start stands."""

    labels: np.ndarray
    objective: float
    iterations: int
    converged: bool
    memberships: np.ndarray | None
    """Kept for the best runs only, as it takes c times the room. Its columns are in any order."""


def runs_of(batch: Runs) -> list[Run]:
    outcomes = batch.objective.tolist(), batch.iterations.tolist(), batch.converged.tolist()
    return list(map(Run, partitions(batch.memberships), *outcomes, batch.memberships))


def by_partition(runs: Iterable[Run]) -> list[list[Run]]:
    """The runs that reached each partition, best first. One that converged speaks for the rest."""
    found: dict[bytes, list[Run]] = {}
    for run in sorted(runs, key=lambda run: (not run.converged, -run.objective)):
        found.setdefault(run.labels.tobytes(), []).append(run)
    return sorted(found.values(), key=lambda same: -same[0].objective)


def are_tied(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-6)


def commonest_first(found: list[list[Run]]) -> list[list[Run]]:
    """Of the partitions that tie for the best, the one that most starts reached comes first."""
    best = found[0][0].objective
    tied = [k for k, same in enumerate(found) if are_tied(same[0].objective, best)]
    usable = [k for k in tied if k == 0 or found[k][0].memberships is not None]
    first = max(usable, key=lambda k: len(found[k]))
    return [found[first], *found[:first], *found[first + 1 :]]


def largest_first(q: np.ndarray) -> np.ndarray:
    [ranks] = size_ranks(q.argmax(axis=1)[None], q.shape[1])
    return q[:, np.argsort(ranks)]


def as_maxima(network: PreparedNetwork, found: list[list[Run]]) -> list[Maximum]:
    labels = network.in_given_order(np.array([same[0].labels for same in found]), axis=1)
    return [
        Maximum(row, same[0].objective, len(same), same[0].converged)
        for row, same in zip(labels, found, strict=True)
    ]

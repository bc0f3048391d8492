"""The search of the paper's sweeps: plain EM from many starts, and the largest 𝓛 wins.

`fit(refine=False)` does the same, but draws its own starts and chooses its winner in float64.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from apbema.kernels import two_groups
from apbema.kernels.choice import runs_in_lanes
from apbema.kernels.two_groups import Pattern
from apbema.model.settings import EMSettings, Runs, Starts
from apbema.search.result import Winner


def run_starts(
    adjacency: Any,
    starts: Starts,
    settings: EMSettings,
    patterns: Sequence[Pattern] = (Pattern(),),
    in_block: np.ndarray | None = None,
    counts_diagonal: bool = True,
) -> list[Runs]:
    """Under each pattern of confidence weights. `adjacency` is of booleans, dense or sparse."""
    _, n, c = starts.values.shape
    is_dense, is_symmetric = isinstance(adjacency, np.ndarray), not (adjacency != adjacency.T).sum()
    departures = settings.w < 1, any(each != Pattern() for each in patterns), not counts_diagonal
    if runs_in_lanes(settings, n, c, plain=is_symmetric and sum(departures) <= 1):
        dense = adjacency if is_dense else adjacency.toarray()
        graph = two_groups.Graph.from_dense(dense, in_block, counts_diagonal)
        return two_groups.run_em(graph, starts, settings, patterns)
    # Imported here, since the paper's own sweeps never come this way.
    from apbema.search.prepared import PreparedNetwork

    weights = (confidence(adjacency, in_block, each, counts_diagonal) for each in patterns)
    return [PreparedNetwork(adjacency, omega).run_em(starts, settings) for omega in weights]


def confidence(A: Any, in_block: Any, pattern: Pattern, counts_diagonal: bool) -> Any:
    """ω as `model` takes it, or None if it is 1 throughout."""
    if not counts_diagonal:
        return 1 - np.eye(A.shape[-1])
    return None if pattern == Pattern() else pattern.dense(A, in_block)


def best_of(runs: Runs, n_starts: int, count_starts: bool = False) -> Winner:
    """Of the first `n_starts`."""
    q, best = runs.memberships[:n_starts], int(runs.objective[:n_starts].argmax())
    reached = None
    if count_starts:
        from apbema.model.partitions import partitions

        labels = partitions(q)
        reached = int((labels == labels[best]).all(axis=1).sum()), n_starts
    return Winner(q[best].copy(), runs.iterations[best], runs.converged[best], reached)

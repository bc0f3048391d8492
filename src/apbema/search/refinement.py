"""Alternating EM with single-node moves."""

import numpy as np

from apbema.kernels import moves
from apbema.model.settings import EMSettings
from apbema.search.maxima import Run, runs_of
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.starts import from_partitions


def refine(
    network: PreparedNetwork,
    runs: list[Run],
    c: int,
    settings: EMSettings,
    temperatures: np.ndarray | None = None,
    rng: np.random.Generator | None = None,
) -> list[Run]:
    """Moves only propose: a partition is kept if EM, run from it, ends at a higher 𝓛.

    So the same moves serve confidence weights, which they do not see, and Newman–Leicht, which
    they take for w = 0.
    """
    w = 0 if settings.newman_leicht else settings.w
    before = np.array([run.labels for run in runs])
    links = network.kernel_form
    after = moves.improve(links.neighbours, before, c, w, temperatures, rng, links.shape[1])
    moved = np.flatnonzero((after != before).any(axis=1))
    better = list(runs)
    if not moved.size:
        return better
    tried = runs_of(network.run_em(from_partitions(after[moved], c), settings))
    for k, run in zip(moved, tried, strict=True):
        if run.objective > runs[k].objective + 1e-9:
            better[k] = run
    return better

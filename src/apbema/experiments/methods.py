"""The built-in methods. Each is f(adjacency, n_groups, rng, **options), and returns the groups."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from apbema.errors import SearchWarning


def _model(
    model: str, adjacency: Any, n_groups: int, rng: np.random.Generator, **options: Any
) -> Any:
    from apbema.search.fitting import fit

    seed = int(rng.integers(2**32))
    with warnings.catch_warnings(action="ignore", category=SearchWarning):
        return fit(adjacency, n_groups, seed, model=model, threads=1, **options)


def louvain(adjacency: Any, n_groups: int, rng: np.random.Generator, resolution: float = 1) -> Any:
    """NetworkX's. It chooses its own number of groups."""
    import networkx as nx

    kind = nx.DiGraph if (adjacency != adjacency.T).nnz else nx.Graph
    graph = nx.from_scipy_sparse_array(adjacency, create_using=kind)
    return nx.community.louvain_communities(graph, None, resolution, seed=int(rng.integers(2**32)))


METHODS: dict[str, Callable[..., Any]] = {
    **{m: partial(_model, m) for m in ("apbema", "newman-leicht", "block", "degree-corrected")},
    "louvain": louvain,
}

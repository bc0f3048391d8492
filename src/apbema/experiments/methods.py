"""The built-in methods. Each is f(adjacency, n_groups, rng, **options), and returns the groups."""

import inspect
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import SearchWarning
from apbema.model.names import MODELS
from apbema.model.settings import EMSettings
from apbema.search.result import FitResult


class BestOfStarts(NamedTuple):
    labels: np.ndarray
    starts: tuple[int, int]


def starts_at_best(answer: Any) -> tuple[int, int] | None:
    """How many starts reached a method's partition, and how many there were, if it tells."""
    if isinstance(answer, BestOfStarts):
        return answer.starts
    if isinstance(answer, FitResult):
        return answer.maxima[0].n_starts, sum(maximum.n_starts for maximum in answer.maxima)
    return None


def _model(
    model: str, adjacency: Any, n_groups: int, rng: np.random.Generator, /, **options: Any
) -> Any:
    """The options are those of `fit`. With `n_groups` among them, the number is not told."""
    from apbema.search.fitting import fit

    arguments: dict[str, Any] = {"n_groups": n_groups, "threads": 1, "diagnose": False} | options
    with warnings.catch_warnings(action="ignore", category=SearchWarning):
        return fit(adjacency, seed=int(rng.integers(2**32)), model=model, **arguments)


def paper(
    adjacency: Any,
    n_groups: int,
    rng: np.random.Generator,
    /,
    starts: int,
    start: str,
    tol: float,
    max_iter: int,
    log_floor: float,
) -> BestOfStarts:
    """The search of the paper's sweeps: plain EM from many starts, and the largest 𝓛 wins."""
    from apbema.kernels import two_groups
    from apbema.kernels.choice import runs_in_lanes
    from apbema.search.maxima import starts_reaching
    from apbema.search.prepared import PreparedNetwork
    from apbema.search.starts import random_starts

    n, links = adjacency.shape[0], adjacency != 0
    settings = EMSettings(weighted_e_step=False, tol=tol, max_iter=max_iter, floor=log_floor)
    drawn = random_starts(start, starts, n, n_groups, rng)
    if runs_in_lanes(settings, n, n_groups, plain=not (links != links.T).nnz):
        # As in the sweeps, the winner is chosen in float32.
        [runs] = two_groups.run_em(two_groups.Graph.from_dense(links.toarray()), drawn, settings)
    else:
        runs = PreparedNetwork(links).run_em(drawn, settings)
    best = int(runs.objective.argmax())
    labels = runs.memberships[best].argmax(axis=1)
    return BestOfStarts(labels, starts_reaching(runs.memberships, best))


def louvain(
    adjacency: Any, n_groups: int, rng: np.random.Generator, /, resolution: float = 1
) -> Any:
    """NetworkX's. It chooses its own number of groups."""
    import networkx as nx

    kind = nx.DiGraph if (adjacency != adjacency.T).nnz else nx.Graph
    graph = nx.from_scipy_sparse_array(adjacency, create_using=kind)
    seed = int(rng.integers(2**32))
    return nx.community.louvain_communities(graph, resolution=resolution, seed=seed)


METHODS: dict[str, Callable[..., Any]] = {
    **{model: partial(_model, model) for model in MODELS},
    "paper": paper,
    "louvain": louvain,
}


def options_of(method: str) -> list[str]:
    """The options that a built-in method takes."""
    if method not in MODELS:
        parameters = inspect.signature(METHODS[method]).parameters.values()
        return [each.name for each in parameters if each.kind != each.POSITIONAL_ONLY]
    from apbema.search.fitting import fit

    ours = "network", "seed", "model"
    return [name for name in inspect.signature(fit).parameters if name not in ours]

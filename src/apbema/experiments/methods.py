"""The built-in methods. Each is f(adjacency, n_groups, rng, **options), and returns the groups."""

import inspect
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from apbema.configs import Config
from apbema.errors import InputError, SearchWarning
from apbema.experiments.calls import Call
from apbema.experiments.functions import look_up
from apbema.model.settings import EMSettings
from apbema.search.models import MODELS
from apbema.search.result import FitResult, Winner
from apbema.search.starts import RANDOM_KINDS, random_starts
from apbema.search.whole_number import whole_number


def starts_at_best(answer: Any) -> tuple[int, int] | None:
    """How many starts reached a method's partition, and how many there were, if it tells."""
    if isinstance(answer, FitResult):
        return answer.maxima[0].n_starts, answer.n_runs
    return answer.starts if isinstance(answer, Winner) else None


def _model(
    model: str, adjacency: Any, n_groups: int, rng: np.random.Generator, /, **options: Any
) -> Any:
    """The options are those of `fit`. With `n_groups` among them, the number is not told."""
    from apbema.fitting.fit import fit

    arguments: dict[str, Any] = {"n_groups": n_groups, "threads": 1, "diagnose": False} | options
    with warnings.catch_warnings(action="ignore", category=SearchWarning):
        return fit(adjacency, seed=int(rng.integers(2**32)), model=model, **arguments)


def paper(
    adjacency: Any,
    n_groups: int,
    rng: np.random.Generator,
    /,
    starts: int | str,
    start: str,
    tol: float,
    max_iter: int,
    log_floor: float,
    w: float = 1,
    confidence: Any = None,
    weighted_e_step: bool = False,
) -> Winner:
    """The search of the paper's sweeps. `starts` is a number, or "auto"."""
    from apbema.kernels.two_groups import Pattern
    from apbema.search.auto_starts import best_with_auto_starts
    from apbema.search.best_start import Climber, best_of

    settings = EMSettings(
        float(w), weighted_e_step=weighted_e_step, tol=tol, max_iter=max_iter, floor=log_floor
    )
    pattern = Pattern(confidence.links, confidence.default) if confidence else Pattern()
    climber = Climber(adjacency != 0, confidence=confidence)
    if starts == "auto":
        return best_with_auto_starts(climber, n_groups, start, settings, rng, [pattern])[pattern]
    count = _number_of(starts)
    drawn = random_starts(start, count, adjacency.shape[0], n_groups, rng)
    return best_of(drawn, climber.climb(drawn, settings, pattern), count, count_starts=True)


def _number_of(starts: int | str) -> int:
    return whole_number("starts, unless auto,", starts, 1)


def check_options_of_paper(options: Config) -> None:
    for name, value in options.items():
        if name == "start" and value not in RANDOM_KINDS:
            raise InputError(f"start must be one of {', '.join(RANDOM_KINDS)}, not {value!r}")
        if name == "starts" and value != "auto":
            _number_of(value)
        if name == "max_iter":
            whole_number(name, value, least=1)
        if name in ("w", "tol", "log_floor") and not (
            type(value) in (int, float) and 0 <= value <= 1
        ):
            raise InputError(f"{name} must be a number from 0 to 1, not {value!r}")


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


def method_for(call: str, defaults: Config, confidence: Any) -> Callable[..., Any]:
    """With its options, and the benchmark's `confidence` unless the call sets that itself."""
    function = look_up(call, METHODS)
    options = defaults | function.keywords
    if "confidence" in options:
        if options["confidence"] is None and not _takes_confidence(call):
            del options["confidence"]
    elif confidence is not None:
        if not _takes_confidence(call):
            raise InputError(
                "it takes no confidence, which the benchmark gives to its links or unknown pairs; "
                "to fit without that, give the method the option confidence=None"
            )
        from apbema.network.confidence import EntryWeights

        options["confidence"] = EntryWeights(*confidence).by_position()
    return partial(function.func, *function.args, **options)


def _takes_confidence(call: str) -> bool:
    """Only by a parameter of that name: one of `**options` might be dropped unseen."""
    file, name, _ = Call.of(call)
    if not file and name in MODELS:
        return "confidence" in MODELS[name].options
    return "confidence" in inspect.signature(look_up(call, METHODS).func).parameters


def options_of(method: str) -> list[str]:
    """The options that a built-in method takes."""
    if method not in MODELS:
        parameters = inspect.signature(METHODS[method]).parameters.values()
        named = [each.name for each in parameters if each.kind != each.POSITIONAL_ONLY]
        return list(dict.fromkeys([*named, "confidence"]))
    from apbema.fitting.fit import fit

    ours = "network", "seed", "model"
    return [name for name in inspect.signature(fit).parameters if name not in ours]

"""The arguments of `fit` and `scan_heterogeneity`, checked once and kept in one record."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.fitting.input_network import input_network
from apbema.fitting.messages import Message
from apbema.fitting.two_sides import default_counts, side_counts
from apbema.inputs.input_options import InputOptions
from apbema.network.labels import given_labels
from apbema.search.models import APBEMA, COUNT_WORDS, DEGREE_CORRECTED, EMModel, Model
from apbema.search.options import (
    DEFAULT_START,
    DEFAULT_TOL,
    START_KINDS,
    SearchOptions,
    SearchRequest,
)
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.whole_number import whole_number


class Request(NamedTuple):
    network: PreparedNetwork
    n_groups: Any
    """A number, a pair of them for two sides, or one of `COUNT_WORDS`."""
    max_groups: int
    search: SearchRequest
    input_settings: dict[str, Any]
    """The arguments that give the same network again."""
    messages: list[Message]

    @classmethod
    def of(
        cls,
        graph: Any,
        n_groups: Any,
        input_options: InputOptions,
        *,
        confidence: Any,
        direction: str | None,
        model: Model = APBEMA,
        max_groups: int | None = None,
        **search: Any,
    ) -> "Request":
        counts = side_counts(n_groups)
        model, messages = _model_for(n_groups, model)
        network, settings, on_the_input = input_network(
            graph, input_options, confidence, direction, model, needs_sides=bool(counts)
        )
        if n_groups == "coarse" and (search.get("w", 1) != 1 or network.confidence is not None):
            raise InputError(
                "coarse uses the degree-corrected model, so it takes no w or confidence"
            )
        checked = _checked_search(network, model, **search)
        if n_groups is None and checked.partition is None and (usual := default_counts(network)):
            n_groups = usual if isinstance(model, EMModel) else sum(usual)
        n_groups = _checked_count(counts or n_groups, checked.partition)
        most = network.n if max_groups is None else whole_number("max_groups", max_groups, least=1)
        return cls(network, n_groups, most, checked, settings, messages + on_the_input)

    @property
    def is_by_side(self) -> bool:
        return isinstance(self.n_groups, tuple)

    @property
    def keeps_sides_apart(self) -> bool:
        """Whether each side has its own number of groups, given or to be chosen."""
        if self.n_groups != "auto":
            return self.is_by_side
        has_sides = self.network.network.is_column is not None
        return has_sides and isinstance(self.search.model, EMModel) and self.max_groups > 1

    @property
    def chooses_count(self) -> bool:
        return isinstance(self.n_groups, str)

    def options_for(self, n_groups: int) -> SearchOptions:
        return self.search.options_for(self.network, n_groups)

    def with_seed(self, seed: int) -> "Request":
        return self._replace(search=self.search._replace(seed=seed))


def _model_for(n_groups: Any, model: Model) -> tuple[Model, list[Message]]:
    """For "coarse", any other model would trade the communities for groups such as the hubs."""
    if n_groups != "coarse" or model is DEGREE_CORRECTED:
        return model, []
    text = f"coarse uses the model {DEGREE_CORRECTED.name}"
    was_asked_for = model is not APBEMA  # which is the default
    if was_asked_for:
        text += f", not {model.name}"
    return DEGREE_CORRECTED, [Message(text, is_warning=was_asked_for)]


def _checked_search(
    network: PreparedNetwork,
    model: Model,
    seed: Any,
    w: float = 1.0,
    weighted_e_step: bool = True,
    n_starts: int | None = None,
    stop_early: bool | None = None,
    start: Any = DEFAULT_START,
    refine: bool = True,
    tol: float = DEFAULT_TOL,
    max_iter: int | None = None,
) -> SearchRequest:
    kind, partition = _checked_start(start, network)
    if not (isinstance(w, Real) and 0 <= float(w) <= 1):
        raise InputError(f"w must be a number from 0 to 1, not {w!r}")
    if not (isinstance(tol, Real) and 0 <= float(tol) < 1):
        raise InputError(f"tol must be at least 0 and below 1, not {tol!r}")
    is_given = {
        "w": w != 1,
        "confidence": network.confidence is not None,
        "weighted_e_step": not weighted_e_step,
        "refine": not refine,
        "tol": tol != DEFAULT_TOL,
        "max_iter": max_iter is not None,
    }
    if foreign := [name for name in is_given if is_given[name] and name not in model.options]:
        raise InputError(model.refusal(foreign))
    return SearchRequest(
        seed=_whole_seed(seed),
        model=model,
        w=float(w),
        weighted_e_step=bool(weighted_e_step),
        n_starts=None if n_starts is None else whole_number("the number of starts", n_starts, 1),
        stop_early=None if stop_early is None else bool(stop_early),
        start=kind,
        partition=partition,
        refine=bool(refine),
        tol=float(tol),
        max_iter=None if max_iter is None else whole_number("max_iter", max_iter, least=1),
    )


def _whole_seed(seed: Any) -> int:
    """None and a NumPy generator give a number, with which the fit can be repeated."""
    if seed is None or isinstance(seed, np.random.Generator):
        return int(np.random.default_rng(seed).integers(2**32))
    return whole_number("seed", seed, least=0)


def _checked_start(start: Any, network: PreparedNetwork) -> tuple[str, np.ndarray | None]:
    if not (start is None or np.isscalar(start)):
        labels = network.in_sorted_order(given_labels("start", start, network.nodes))
        return DEFAULT_START, labels
    if start not in START_KINDS:
        raise InputError(f"start must be one of {', '.join(START_KINDS)}, or labels, not {start!r}")
    return str(start), None


def _checked_count(n_groups: Any, partition: np.ndarray | None) -> Any:
    in_start = None if partition is None else int(partition.max()) + 1
    if n_groups is None:
        return in_start or 2
    if isinstance(n_groups, str):
        _check_count_word(n_groups, has_labels=bool(in_start))
        return n_groups
    if isinstance(n_groups, tuple):
        total = sum(n_groups)
    else:
        total = n_groups = whole_number("the number of groups", n_groups, least=1)
    if in_start not in (None, total):
        raise InputError(
            f"the start has {in_start} groups, but {total} were asked for; leave the number out"
        )
    return n_groups


def _check_count_word(word: str, has_labels: bool) -> None:
    if word not in COUNT_WORDS:
        raise InputError(f"the number of groups must be a number, 'auto' or 'coarse', not {word!r}")
    if has_labels:
        raise InputError(f"a start from labels has its own number of groups, so leave out {word!r}")

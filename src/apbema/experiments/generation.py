"""Drawing one network from a benchmark, built in or a user's."""

import warnings
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError, ReadWarning
from apbema.experiments.benchmarks import BENCHMARKS
from apbema.experiments.calls import Call
from apbema.experiments.functions import cause_of, look_up
from apbema.sweeps.ensemble import Ensemble, Names, Realization


class OwnNetworks(NamedTuple):
    """A `NetworkGenerator` for an ensemble of any benchmark."""

    ensemble: Ensemble
    is_packed: bool = False

    def draw(self, point: Any, index: int) -> tuple[Realization, Names]:
        return _with_names(self.ensemble, point, index)


def generate(ensemble: Ensemble, point: Any, index: int) -> Realization:
    return _with_names(ensemble, point, index)[0]


def _with_names(ensemble: Ensemble, point: Any, index: int) -> tuple[Realization, Names]:
    try:
        rng = ensemble.random_stream(point, index, "network")
        sources = {"sources": ensemble.sources} if ensemble.sources else {}
        function, is_built_in = _benchmark(ensemble.benchmark)
        made = function(rng, **ensemble.at(point), **sources)
        network, planted = made if is_built_in else _checked(made)
        is_matrix = not hasattr(network, "nodes")  # a bare one, of 0 and 1
        confidence = None if is_matrix else network.confidence_weights()
    except (Exception, SystemExit) as error:
        where = ensemble.place(point, index)
        raise InputError(f"{ensemble.benchmark} failed at {where}: {cause_of(error)}") from error
    if is_matrix:
        return Realization(point, index, network, planted), None
    if ensemble.weighted is None and network.link_weights is not None:
        warnings.warn(
            f"the links of {ensemble.benchmark} have weights, which no method sees; say "
            "`weighted: true` to hand them on, or `weighted: false` to go without",
            ReadWarning,
            stacklevel=1,  # from one place, so that it is shown once
        )
    adjacency = network.weighted_adjacency() if ensemble.weighted else network.adjacency
    are_numbers = list(network.nodes) == list(range(network.n_nodes))
    names = None if are_numbers else network.nodes
    if confidence and confidence.are_equal:  # which any method can take
        confidence = None
    return Realization(point, index, adjacency, planted, confidence), names


@cache
def _benchmark(text: str) -> tuple[Callable[..., Any], bool]:
    return look_up(text, BENCHMARKS), Call.of(text).file is None


def _checked(made: Any) -> tuple[Any, np.ndarray]:
    """What a user's benchmark returned, as a `Network` and its labels."""
    # Here, since the workflow should not wait for SciPy.
    from apbema.inputs.convert import as_network
    from apbema.network.labels import as_labels, goes_by_position

    if not isinstance(made, tuple | list) or len(made) != 2:
        raise InputError("it must return a network and its planted labels")
    network = as_network(made[0], "ignore")
    labels = list(made[1]) if isinstance(made[1], Iterator) else made[1]
    nodes, numbers = list(network.nodes), list(range(network.n_nodes))
    if nodes != numbers and set(nodes) == set(numbers) and goes_by_position(labels, nodes):
        raise InputError(
            "its nodes are numbered, but do not come in that order, so a list of labels could "
            "follow either; return a dict by node"
        )
    # A benchmark may name each group by a parameter, such as its density.
    return network, as_labels(labels, nodes, allow_fractions=True)

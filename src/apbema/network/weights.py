"""From weighted links to the links that a model sees, which have no weights."""

import math
from numbers import Real
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.network.network import Network

_OPTIONS = 'use --weights strong or --min-weight X (weights="strong" or min_weight=X)'
# A network is dense from this share of its pairs, and this many links for each node.
_DENSE, _LEAST_MEAN_DEGREE = 0.25, 5
_ROUNDING = 1e-6


def uses_weights(weights: Any, min_weight: Any) -> bool:
    """Also checks both options."""
    if weights is not None and not (isinstance(weights, str) and weights in ("ignore", "strong")):
        raise InputError(f"weights must be 'ignore' or 'strong', not {weights!r}")
    if min_weight is not None and not (isinstance(min_weight, Real) and math.isfinite(min_weight)):
        raise InputError(f"min_weight must be a finite number, not {min_weight!r}")
    return weights == "strong" or min_weight is not None


def choose_links(
    network: Network, weights: str | None = None, min_weight: float | None = None
) -> tuple[Network, str | None]:
    """The network that the options leave, and any doubt about ignoring its weights."""
    choice = weights, min_weight
    if not uses_weights(*choice):
        if network.link_choice or network.link_weights is None or _are_alike(network.link_weights):
            return network, None
        doubt = None if weights else _doubt(network)
        note = doubt or f"repeats and weights were ignored; {_OPTIONS}"
        return network.changed(notes=(*network.notes, note), link_choice=choice), doubt
    if network.link_choice == choice:
        return network, None

    arcs = network.weighted_adjacency().tocoo()
    kept = arcs.data >= max(min_weight or 0, 0) * (1 - 1e-12)
    if weights == "strong":
        kept[kept] = _are_strong(arcs.row[kept], arcs.col[kept], arcs.data[kept], network.n_nodes)
    if arcs.nnz and not kept.any():
        raise InputError(
            f"no link is heavy enough to keep: the heaviest weighs {arcs.data.max():g}"
        )
    once = network.directed | (arcs.row <= arcs.col)
    sources, targets, values = (each[kept & once] for each in (*arcs.coords, arcs.data))
    chosen = Network.from_links(network.nodes, sources, targets, network.directed, values)
    notes = [note for note in network.notes if _OPTIONS not in note]
    if negative := int((arcs.data[once] < 0).sum()):
        notes.append(f"left out the links of negative weight, {negative:,} in all")
    rules = [f"weigh at least {min_weight:g}"] if min_weight is not None else []
    rules += ["are at least as heavy as the mean of one of their ends"] * (weights == "strong")
    why = " and ".join(rules) + "; all have the weight 1" * (network.link_weights is None)
    notes.append(f"kept {chosen.n_links:,} of {network.n_links:,} links: those that {why}")
    links = {"adjacency": chosen.adjacency, "link_weights": chosen.link_weights}
    return network.changed(**links, notes=tuple(notes), link_choice=choice), None


def _are_alike(weights: np.ndarray) -> bool:
    return bool(0 < weights.min() == weights.max())


def _are_strong(sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, n: int) -> Any:
    """Whether each arc reaches its source's mean outwards, or its target's mean inwards.

    Self-loops stay out of the means, so that every node keeps its heaviest link to another.
    """
    others = sources != targets

    def means(ends: np.ndarray) -> np.ndarray:
        totals = np.bincount(ends, weights * others, n)
        return (totals / np.maximum(np.bincount(ends, others, n), 1))[ends]

    return weights >= np.minimum(means(sources), means(targets)) * (1 - _ROUNDING)


def _doubt(network: Network) -> str | None:
    assert network.link_weights is not None
    weights, n, adjacency = network.link_weights, network.n_nodes, network.adjacency
    if weights.min() < 0:
        return f"some weights are negative, but every link counts alike; {_OPTIONS}"
    arcs = adjacency.nnz - network.n_self_loops
    if arcs < _LEAST_MEAN_DEGREE * n:
        return None
    # Between two kinds of node, those of the rarer kind hold half of the ends.
    degrees = np.sort(np.diff(adjacency.indptr))
    typical_end = degrees[np.searchsorted(np.cumsum(degrees), 0.51 * adjacency.nnz)]
    density = max(arcs / n, typical_end / 2) / (n - 1)
    if density >= _DENSE and weights.std() > max((1 - density) / 2, _ROUNDING) * weights.mean():
        return (
            f"the network is dense, and its weights run from {weights.min():g} to "
            f"{weights.max():g}, but all links count alike, which may hide the groups; {_OPTIONS}"
        )
    return None

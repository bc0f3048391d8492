"""From weighted links to the links that a model sees, which have no weights."""

from collections.abc import Iterator

import numpy as np

from apbema.errors import InputError
from apbema.inputs.headings import suggests_distance
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links, to_network
from apbema.inputs.questions import ask, question
from apbema.network.network import Network

_KEEP_HIGH = 'use --weights strong or --min-weight X (weights="strong" or min_weight=X)'
_KEEP_LOW = 'use --weights low or --max-weight X (weights="low" or max_weight=X)'
# A network is dense from this share of its pairs, and this many links for each node.
_DENSE, _LEAST_MEAN_DEGREE = 0.25, 5
_ROUNDING = 1e-6
# From this share of so many pairs on, the links alone say next to nothing.
_NEARLY_ALL, _ENOUGH_PAIRS = 0.9, 12


def network_from(links: Links, options: InputOptions) -> tuple[Network, list[str]]:
    """The network and the warnings about it, unless there are questions."""
    network = to_network(links, options)
    if not (options.chooses_links or options.weights):
        links.questions += filter(None, [_about_all_pairs(network)])
    ask(links.questions + (links.weight_doubts if options.chooses_links else []))
    network, messages = choose_links(network, options)
    return network, [*links.warnings, *messages]


def _about_all_pairs(network: Network) -> str | None:
    weights, n = network.link_weights, network.n_nodes
    if weights is None or weights.min() < 0:  # of signs we have asked already
        return None
    pairs = n * (n - 1) // 2
    if network.is_column is not None:
        pairs = int(network.is_column.sum()) * int((~network.is_column).sum())
        pairs *= min(network.is_column.sum(), (~network.is_column).sum()) > 1
    elif network.directed:
        pairs *= 2
    if network.unknown is not None:
        pairs -= network.changed(adjacency=network.unknown).n_links
    linked = network.n_links - network.n_self_loops
    if pairs < _ENOUGH_PAIRS or linked < _NEARLY_ALL * pairs:
        return None
    low, high = weights.min(), weights.max()
    readings: dict[str, dict[str, object]] = {
        "each node's heavier links count": {"weights": "strong"},
        "its lighter ones do, as for distances": {"weights": "low"},
        "links begin at some weight X": {"min_weight": "X"},
        "every pair is a link after all": {"weights": "ignore"},
    }
    doubt = f"{linked:,} of its {pairs:,} pairs have a weight, from {low:g} to {high:g}."
    return question(f"{doubt} Which are links?", readings) if low < high else None


def choose_links(network: Network, options: InputOptions) -> tuple[Network, list[str]]:
    """The network that the options leave, and what the user must be warned of."""
    if not options.chooses_links:
        return _ignoring_weights(network, options)
    if network.link_choice == options.link_choice:
        return network, []
    ask(network.weight_warnings)
    if network.link_weights is None and network.weight_name is None:
        raise InputError(
            "there are no weights to choose the links by: no column or attribute holds numbers, "
            "and no link is repeated"
        )

    arcs = network.weighted_adjacency().tocoo()
    kept = _are_kept(arcs.row, arcs.col, arcs.data, network.n_nodes, options)
    if arcs.nnz and not kept.any():
        raise InputError(
            f"no link is left to keep: the lightest weighs {arcs.data.min():g}, and the heaviest "
            f"weighs {arcs.data.max():g}"
        )
    once = network.directed | (arcs.row <= arcs.col)  # an undirected link is two arcs
    sources, targets, values = (each[kept & once] for each in (*arcs.coords, arcs.data))
    chosen = Network.from_links(network.nodes, sources, targets, network.directed, values)

    notes = [note for note in network.notes if _KEEP_HIGH not in note and _KEEP_LOW not in note]
    negative = int((arcs.data[once] < 0).sum())
    if negative and not options.low_is_strong:
        notes.append(f"left out the links of negative weight, {negative:,} in all")
    messages = list(_warnings_about_choice(network, options))
    rule = " and ".join(_rules_in_words(options))
    notes += [*messages, f"kept {chosen.n_links:,} of {network.n_links:,} links: those that {rule}"]
    thinned = network.changed(
        adjacency=chosen.adjacency,
        link_weights=chosen.link_weights,
        notes=tuple(notes),
        link_choice=options.link_choice,
    )
    return thinned, messages


def _are_kept(
    sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, n: int, options: InputOptions
) -> np.ndarray:
    kept = np.ones(len(weights), bool)
    if options.min_weight is not None or not options.low_is_strong:
        kept &= weights >= max(options.min_weight or 0, 0) * (1 - 1e-12)
    if options.max_weight is not None:
        kept &= weights <= options.max_weight + abs(options.max_weight) * 1e-12
    if options.weights in ("strong", "low"):
        strengths = -weights[kept] if options.weights == "low" else weights[kept]
        kept[kept] = _reach_a_mean(sources[kept], targets[kept], strengths, n)
    return kept


def _reach_a_mean(
    sources: np.ndarray, targets: np.ndarray, strengths: np.ndarray, n: int
) -> np.ndarray:
    """Whether each arc reaches the mean of its source's outgoing or its target's incoming arcs.

    Self-loops stay out of the means, so that every node keeps its strongest link to another.
    """
    others = sources != targets

    def means(endpoints: np.ndarray) -> np.ndarray:
        totals = np.bincount(endpoints[others], strengths[others], minlength=n)
        degrees = np.bincount(endpoints[others], minlength=n)
        return (totals / np.maximum(degrees, 1))[endpoints]

    least = np.minimum(means(sources), means(targets))
    return strengths >= least - _ROUNDING * abs(least)


def _rules_in_words(options: InputOptions) -> Iterator[str]:
    if options.min_weight is not None:
        yield f"weigh at least {options.min_weight:g}"
    if options.max_weight is not None:
        yield f"weigh at most {options.max_weight:g}"
    if options.weights == "strong":
        yield "weigh at least as much as the mean link of one of their endpoints"
    if options.weights == "low":
        yield "weigh at most as much as the mean link of one of their endpoints"


def _warnings_about_choice(network: Network, options: InputOptions) -> Iterator[str]:
    if network.link_weights is None:
        yield "all links have the weight 1, so there was nothing to choose them by"
    keeps_high = not options.low_is_strong and options.max_weight is None
    if keeps_high and suggests_distance(network.weight_name or ""):
        yield (
            f"the links with the highest {network.weight_name!r} were kept; if low values mean "
            f"close ties, {_KEEP_LOW}"
        )


def _ignoring_weights(network: Network, options: InputOptions) -> tuple[Network, list[str]]:
    weights = network.link_weights
    if network.link_choice or weights is None or 0 < weights.min() == weights.max():
        return network, []
    advice = _KEEP_LOW if suggests_distance(network.weight_name or "") else _KEEP_HIGH
    reason = None if options.weights == "ignore" else _reason_to_use_weights(network, weights)
    note = f"{reason or 'parallel links and weights were ignored'}; {advice}"
    noted = network.changed(notes=(*network.notes, note), link_choice=options.link_choice)
    return noted, [note] if reason else []


def _reason_to_use_weights(network: Network, weights: np.ndarray) -> str | None:
    n, adjacency = network.n_nodes, network.adjacency
    arcs = adjacency.nnz - network.n_self_loops
    if arcs < _LEAST_MEAN_DEGREE * n:
        return None
    # A bipartite network can be dense with a low mean degree, so look at a typical endpoint too.
    degrees = np.sort(np.diff(adjacency.indptr))
    typical_degree = degrees[np.searchsorted(np.cumsum(degrees), 0.51 * adjacency.nnz)]
    density = max(arcs / n, typical_degree / 2) / (n - 1)
    # The denser it is, the less the links say, and the less the weights need to vary to say more.
    least_variation = max((1 - density) / 2, _ROUNDING)
    if density >= _DENSE and weights.std() > least_variation * weights.mean():
        return (
            f"the network is dense, and its weights run from {weights.min():g} to "
            f"{weights.max():g}, but all links count alike, which may hide the groups"
        )
    return None

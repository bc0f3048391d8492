"""Whatever a caller hands in, to a `Network`. No library is imported to recognise its types."""

import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from scipy import sparse

from apbema.errors import InputError, ReadWarning
from apbema.inputs.frames import from_frame
from apbema.inputs.headings import heading
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links, to_network
from apbema.inputs.matrices import from_adjacency, from_incidence
from apbema.inputs.weight_column import take_attribute
from apbema.inputs.weights import choose_links
from apbema.network.network import Network, check_finite, check_signs
from apbema.network.sides import marked_columns


def as_network(graph: Any, *options: Any, **named_options: Any) -> Network:
    """`convert`, with the fields of `InputOptions` as arguments."""
    return convert(graph, InputOptions(*options, **named_options))


def convert(graph: Any, options: InputOptions) -> Network:
    """A NetworkX or igraph graph, a DataFrame, a SciPy sparse matrix or an array.

    Unless the options say otherwise, a matrix is directed if it is not symmetric, and a DataFrame
    of links is undirected.
    """
    options = options.checked()
    given = graph if isinstance(graph, Network) else _links_of(graph, options)
    if not len(given.nodes):
        raise InputError("the network has no nodes")
    if isinstance(given, Network):
        network = _with_direction(given, options.directed)
        _warn(_warnings_about_earlier_reading(network, options))
    else:
        if not (options.chooses_links or given.zeros_are_links):
            check_signs(np.asarray(given.weights))
        network = to_network(given, options)
        _warn(given.warnings)
    network, messages = choose_links(network, options)
    _warn(messages)
    return network


def _with_direction(network: Network, directed: bool | None) -> Network:
    """An undirected link becomes an arc each way."""
    if directed is None or directed == network.directed:
        return network
    if directed:
        return network.changed(directed=True)
    sources, targets = network.links()
    weights = network.weighted_adjacency()[sources, targets]
    links = Network.from_links(network.nodes, sources, targets, False, weights)
    unknown = network.unknown
    if unknown is not None:
        unknown = sparse.csr_array(unknown.multiply(unknown.T))
    return network.changed(
        directed=False, adjacency=links.adjacency, link_weights=links.link_weights, unknown=unknown
    )


def _warn(messages: Iterable[str]) -> None:
    for warning in messages:
        warnings.warn(warning, ReadWarning, stacklevel=4)


def _warnings_about_earlier_reading(network: Network, options: InputOptions) -> Iterator[str]:
    """A `Network` has one weight for each link, and no longer knows its columns or its repeats."""
    wanted = options.weight_column
    if wanted is not None and heading(str(wanted)) != heading(network.weight_name or ""):
        raise InputError(f"this Network was not read with the weights {wanted!r}; read it again")
    if options.gaps_are_unknown and network.unknown is None:
        raise InputError("this Network was not read with missing='unknown'; read it again")
    if options.low_is_strong and network.link_choice != options.link_choice:
        lost = [note for note in network.notes if "as no link" in note or "repeated link" in note]
        if lost:
            yield f"low weights are strong, but the network has {lost[0]}; tell read_network too"


def _links_of(graph: Any, options: InputOptions) -> Links:
    if hasattr(graph, "is_directed") and hasattr(graph, "edges"):
        return _from_networkx(graph, options)
    if hasattr(graph, "is_directed") and hasattr(graph, "get_edgelist"):
        return _from_igraph(graph, options)
    if hasattr(graph, "collect") and hasattr(graph, "collect_schema"):
        raise InputError("this is a lazy frame; call its .collect() first")
    if hasattr(graph, "columns"):
        return from_frame(_in_pandas(graph), options)
    return from_incidence(graph, options) if options.two_mode else from_adjacency(graph, options)


def _in_pandas(frame: Any) -> Any:
    import pandas as pd

    if hasattr(frame, "iloc"):
        return frame
    if hasattr(frame, "to_pydict"):  # of Arrow
        return pd.DataFrame(frame.to_pydict())
    if hasattr(frame, "get_columns"):  # of polars, whose own conversion needs Arrow
        return pd.DataFrame({column.name: column.to_list() for column in frame.get_columns()})
    raise InputError(f"convert this {type(frame).__name__} to a pandas DataFrame first")


def _from_networkx(graph: Any, options: InputOptions) -> Links:
    position = {node: i for i, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    pairs = [(position[u], position[v]) for u, v, _ in edges]
    attributes = [about for _, _, about in edges]
    marks = [mark for _, mark in graph.nodes(data="bipartite")]
    return _from_graph(list(position), pairs, attributes, marks, graph.is_directed(), options)


def _from_igraph(graph: Any, options: InputOptions) -> Links:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    nodes = names if len(set(names)) == graph.vcount() else range(graph.vcount())
    attributes = [edge.attributes() for edge in graph.es] if graph.es.attributes() else []
    marks = graph.vs["type"] if "type" in graph.vs.attributes() else []
    return _from_graph(nodes, graph.get_edgelist(), attributes, marks, graph.is_directed(), options)


def _from_graph(
    nodes: Sequence[Hashable],
    pairs: Any,
    attributes: list[Mapping[Any, Any]],
    side_marks: list[Any],
    directed: bool,
    options: InputOptions,
) -> Links:
    sources, targets = np.reshape(pairs, (-1, 2)).T
    links = Links(nodes, sources, targets, directed=directed)
    # An undirected graph lists the ends of its links in no meaningful order.
    links.columns = marked_columns(side_marks) or (targets if directed else [])
    if options.directed and not directed:
        links.directed, links.two_way = True, list(range(len(sources)))
    if (key := take_attribute(links, attributes, options)) == "weight":
        # A link whose weight is None or a word still exists. NaN is more likely a slip.
        given = [about.get(key) for about in attributes]
        numbers = np.array([value for value in given if isinstance(value, Real)], float)
        check_finite(numbers, options.gaps_are_unknown)
    return links

"""Whatever a caller hands in, to a `Network`. No library is imported to recognise its types."""

import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from scipy import sparse

from apbema.errors import InputError, ReadWarning
from apbema.inputs.arrays import from_matrix
from apbema.inputs.headings import heading
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.inputs.tables.frames import frame_table, is_frame
from apbema.inputs.tables.layouts import read_table
from apbema.inputs.tables.ties import take_attribute
from apbema.inputs.weights import choose_links, network_from
from apbema.network.network import Network, check_finite, check_signs
from apbema.network.sides import marked_columns


def as_network(graph: Any, *options: Any, **named_options: Any) -> Network:
    """`convert`, with the fields of `InputOptions` as arguments."""
    return convert(graph, InputOptions(*options, **named_options))


def convert(graph: Any, options: InputOptions) -> Network:
    """A `Network`, a NetworkX or igraph graph, a DataFrame, a SciPy sparse matrix or an array."""
    options = options.checked()
    if not is_frame(graph):
        options.refuse_table_options(f"a {type(graph).__name__}", hasattr(graph, "is_directed"))
    given = graph if isinstance(graph, Network) else _links_of(graph, options)
    if not len(given.nodes):
        raise InputError("the network has no nodes")
    if isinstance(given, Network):
        network = _with_direction(given, options.directed)
        _warn(_warnings_about_earlier_reading(network, options))
        if options.missing == "absent":
            network = network.changed(unknown=None)
        network, messages = choose_links(network, options)
    else:
        network, messages = network_from(given, options)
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
    if options.missing == "unknown" and network.unknown is None:
        raise InputError("this Network was not read with missing='unknown'; read it again")
    if options.low_is_strong and network.link_choice != options.link_choice:
        lost = [note for note in network.notes if "as no link" in note or "repeated link" in note]
        if lost:
            yield f"low weights are strong, but the network has {lost[0]}; tell read_network too"


def _links_of(graph: Any, options: InputOptions) -> Links:
    if is_frame(graph):
        links = read_table(frame_table(graph), options)
        links.keeps_order |= links.weight_name == ""  # a matrix, whose rows the caller can see
        return links
    if hasattr(graph, "is_directed") and hasattr(graph, "edges"):
        links = _from_networkx(graph, options)
    elif hasattr(graph, "is_directed") and hasattr(graph, "get_edgelist"):
        links = _from_igraph(graph, options)
    else:
        links = from_matrix(graph, options)
    if not (options.chooses_links or links.zeros_are_links):
        check_signs(links.weights[np.isfinite(links.weights)])
    links.keeps_order = True
    return links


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
        check_finite(numbers, options.missing is not None)
    return links

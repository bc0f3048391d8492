"""Whatever a caller hands in, to a `Network`. No library is imported to recognise its types."""

import warnings
from collections.abc import Hashable, Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from apbema.errors import InputError, ReadWarning
from apbema.network.headings import NOT_A_QUANTITY, end_columns, heading, weight_column
from apbema.network.links import Links, to_network
from apbema.network.network import Network, check_finite, check_signs, is_symmetric, weight_matrix
from apbema.network.weights import choose_links, uses_weights


def as_network(
    graph: Any, weights: str | None = None, min_weight: float | None = None, two_mode: bool = False
) -> Network:
    """Convert a NetworkX or igraph graph, a DataFrame, a SciPy sparse matrix or an array.

    The options are those of `fit`. A matrix is directed unless it is symmetric.
    """
    weighted = uses_weights(weights, min_weight)
    if not isinstance(graph, Network):
        links = _listed(graph, two_mode)
        if not (weighted or links.zeros_are_links):
            check_signs(links.weights)
        graph = to_network(links, None, weighted) if len(links.nodes) else None
        _warn(links.doubts)
    if not (graph and graph.n_nodes):
        raise InputError("the network has no nodes")
    network, doubt = choose_links(graph, weights, min_weight)
    _warn(filter(None, [doubt]))
    return network


def _warn(doubts: Iterable[str]) -> None:
    for doubt in doubts:
        warnings.warn(doubt, ReadWarning, stacklevel=4)


def _listed(graph: Any, two_mode: bool) -> Links:
    if hasattr(graph, "is_directed") and hasattr(graph, "edges"):
        return _from_networkx(graph)
    if hasattr(graph, "is_directed") and hasattr(graph, "get_edgelist"):
        return _from_igraph(graph)
    if hasattr(graph, "columns") and hasattr(graph, "iloc"):
        return _from_frame(graph, two_mode)
    return _from_incidence(graph) if two_mode else _from_matrix(graph)


def _from_matrix(matrix: Any, nodes: Sequence[Hashable] | None = None) -> Links:
    entries = weight_matrix(matrix)
    if entries.shape[0] != entries.shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, but the shape is {entries.shape}; if its rows "
            "and columns are two kinds of node, say two_mode=True"
        )
    listed, directed = entries.tocoo(), not is_symmetric(entries != 0)
    nodes = nodes or range(entries.shape[0])
    return Links(nodes, listed.row, listed.col, listed.data, directed, mirrored=True)


def _from_incidence(matrix: Any, down: Any = None, across: Any = None) -> Links:
    entries = weight_matrix(matrix).tocoo()
    down, across = down or range(entries.shape[0]), across or range(entries.shape[1])
    if not set(map(str, down)).isdisjoint(map(str, across)):
        down, across = [f"row {name}" for name in down], [f"column {name}" for name in across]
    return Links([*down, *across], entries.row, entries.col + len(down), entries.data, False)


def _from_ends(nodes: Sequence[Hashable], ends: Any, weights: Any, directed: bool) -> Links:
    """A link whose weight is no number, such as None or a word, still exists."""
    numbers = np.array([x if isinstance(x, Real | np.bool_) else None for x in weights], float)
    check_finite(numbers[[isinstance(x, Real) for x in weights]])
    sources, targets = np.reshape(ends, (-1, 2)).T
    return Links(nodes, sources, targets, numbers, directed)


def _from_networkx(graph: Any) -> Links:
    position = {node: i for i, node in enumerate(graph)}
    edges = list(graph.edges(data="weight", default=1))
    ends = [(position[u], position[v]) for u, v, _ in edges]
    return _from_ends(list(position), ends, [edge[2] for edge in edges], graph.is_directed())


def _from_igraph(graph: Any) -> Links:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    nodes = names if len(set(names)) == graph.vcount() else range(graph.vcount())
    weights = graph.es["weight"] if graph.is_weighted() else []
    return _from_ends(nodes, graph.get_edgelist(), weights, graph.is_directed())


def _from_frame(frame: Any, two_mode: bool) -> Links:
    # As text, since read_csv gives numbered nodes as numbers down and as text across.
    down, across = list(map(str, frame.index)), list(map(str, frame.columns))
    if sorted(down) == sorted(across) and not two_mode:
        if len(set(down)) < len(down):
            raise InputError("the DataFrame has two rows with the same label")
        column_of = {name: k for k, name in enumerate(across)}
        ordered = frame.iloc[:, [column_of[name] for name in down]]
        return _from_matrix(_numbers(ordered), frame.index.tolist())
    if ends := end_columns(across):
        return _from_link_frame(frame, ends, weight_column(across), two_mode)

    unlabelled = frame.index.dtype.kind in "iu"
    binary = bool(frame.isin([0, 1]).all(axis=None))
    numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    counts_rows = down == list(map(str, range(len(across)))) and not two_mode
    if counts_rows and numeric and (binary or len(down) > 3) and len(set(across)) == len(across):
        return _from_matrix(_numbers(frame), frame.columns.tolist())
    weighted = len(across) == 3 and frame.dtypes.iloc[2].kind in "biuf"
    is_matrix = numeric and len(down) == len(across) and not counts_rows
    if two_mode:  # which a frame of links would show by its headings, and by its plain index
        is_matrix = numeric and (frame.columns.dtype.kind in "iu" or frame.index.name is not None)
    if unlabelled and not (binary or is_matrix) and (len(across) == 2 or weighted):
        return _from_link_frame(frame, (0, 1), 2 if weighted else None, two_mode)
    if two_mode:
        return _from_incidence(_numbers(frame), frame.index.tolist(), frame.columns.tolist())
    raise InputError(
        "the DataFrame's rows and columns have different labels, so it is no adjacency matrix. If "
        "its rows are links, call two columns source and target; if it is an incidence matrix, "
        "say two_mode=True"
    )


def _from_link_frame(
    frame: Any, ends: tuple[int, int], weight: int | None, two_mode: bool
) -> Links:
    columns = [frame.iloc[:, k] for k in ends]
    if any(column.isna().any() for column in columns):
        raise InputError("a link in the DataFrame lacks one of its ends")
    position: dict[Hashable, int] = {}
    pairs = zip(*(column.tolist() for column in columns), strict=True)
    codes = [position.setdefault(node, len(position)) for pair in pairs for node in pair]
    links = _from_ends(list(position), codes, [], directed=False)
    numeric = [k for k, dtype in enumerate(frame.dtypes) if dtype.kind in "biuf" and k not in ends]
    spare = [k for k in numeric if not NOT_A_QUANTITY.fullmatch(heading(str(frame.columns[k])))]
    if weight in numeric:
        check_finite(weights := _numbers(frame.iloc[:, weight]))
        links.weights = weights
    elif len(spare) == 1:  # under a heading that we do not know, so a 0 may be a link
        links.weights, links.zeros_are_links = _numbers(frame.iloc[:, spare[0]]), True
    if two_mode:
        links.separate_sides(f"{columns[0].name} ", f"{columns[1].name} ")
    return links


def _numbers(frame: Any) -> np.ndarray:
    try:
        return frame.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"the DataFrame must hold numbers only: {error}") from None

"""The links of an array or a SciPy sparse matrix."""

from typing import Any

import numpy as np
from scipy import sparse

from apbema.errors import InputError
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.network.network import is_symmetric, weight_matrix


def from_matrix(matrix: Any, options: InputOptions) -> Links:
    if options.weight_column is not None:
        raise InputError("a matrix has no weight_column: its entries are the weights")
    matrix, gaps = _without_gaps(matrix, options)
    entries = _entries(matrix, options.low_is_strong)
    links = matrix_links(entries, np.ones(entries.nnz, bool), bool(options.two_mode), first=0)
    links.directed = bool(links.directed)
    if options.missing == "unknown":
        links.sources = np.r_[links.sources, gaps[0]]
        links.targets = np.r_[links.targets, gaps[1] + len(links.nodes) - entries.shape[1]]
        links.weights = np.r_[links.weights, np.full(gaps.shape[1], np.nan)]
    return links


def matrix_links(entries: sparse.coo_array, is_link: Any, two_mode: bool, first: int) -> Links:
    """Nodes are numbered from `first`. With one mode it is directed, unless it is symmetric."""
    if entries.shape[0] != entries.shape[1] and not two_mode:
        raise InputError(
            f"an adjacency matrix must be square, but the shape is {entries.shape}; if the "
            "network is bipartite, with rows for one side, use --two-mode (two_mode=True)"
        )
    down, across = (range(first, first + size) for size in entries.shape)
    if two_mode:
        links = Links.of_two_sides(down, across)
    else:
        present = sparse.csr_array((is_link, entries.coords), entries.shape)
        links = Links(down, directed=not is_symmetric(present), mirrored=True, weight_name="")
    links.sources, links.targets = entries.row, entries.col + len(down) * two_mode
    links.weights = entries.data
    return links


def _without_gaps(matrix: Any, options: InputOptions) -> tuple[Any, np.ndarray]:
    """If the caller has said what NaN means: the matrix without them, and their places."""
    none = matrix, np.empty((2, 0), int)
    if options.missing is None:
        return none
    if sparse.issparse(matrix):
        cells = sparse.coo_array(matrix, dtype=float)
        values, places = cells.data, np.array(cells.coords)
    else:
        try:
            cells = np.ma.filled(np.ma.array(matrix, dtype=float), np.nan)
        except (TypeError, ValueError):
            return none  # and `weight_matrix` names the fault
        places = np.array(np.nonzero((cells != 0) | options.low_is_strong))
        values = cells[tuple(places)]
    if cells.ndim != 2:
        return none
    is_gap = np.isnan(values)
    known = sparse.coo_array((values[~is_gap], tuple(places[:, ~is_gap])), cells.shape)
    return known, places[:, is_gap]


def _entries(matrix: Any, low_is_strong: bool) -> sparse.coo_array:
    """Without the zeros, unless low is strong: then only those that are not stored are no links."""
    nonzero = weight_matrix(matrix)
    if not low_is_strong:
        return nonzero.tocoo()
    if sparse.issparse(matrix):
        return sparse.csr_array(matrix, dtype=float).tocoo()
    every_pair = np.indices(nonzero.shape).reshape(2, -1)
    return sparse.coo_array((nonzero.toarray().ravel(), tuple(every_pair)), nonzero.shape)

"""The links of an array or a SciPy sparse matrix."""

from typing import Any

import numpy as np
from scipy import sparse

from apbema.errors import InputError
from apbema.inputs.input_options import InputOptions
from apbema.inputs.links import Links
from apbema.network.network import is_symmetric, weight_matrix


def from_adjacency(matrix: Any, options: InputOptions) -> Links:
    """It is directed unless it is symmetric."""
    matrix, gaps = _without_gaps(matrix, options)
    entries = _entries(matrix, options)
    if entries.shape[0] != entries.shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, but the shape is {entries.shape}; if the "
            "network is bipartite, with rows for one side and columns for the other, say "
            "two_mode=True"
        )
    present = sparse.csr_array((np.ones(entries.nnz, bool), entries.coords), entries.shape)
    directed = not is_symmetric(present)
    links = Links(range(entries.shape[0]), directed=directed, mirrored=True, weight_name="")
    return _filled(links, entries, gaps, 0, options)


def from_incidence(matrix: Any, options: InputOptions) -> Links:
    matrix, gaps = _without_gaps(matrix, options)
    entries = _entries(matrix, options)
    links = Links.of_two_sides(*map(range, entries.shape))
    links.directed = False
    return _filled(links, entries, gaps, entries.shape[0], options)


def _filled(
    links: Links, entries: sparse.coo_array, gaps: np.ndarray, offset: int, options: InputOptions
) -> Links:
    gaps = gaps if options.missing == "unknown" else gaps[:, :0]
    links.sources, links.targets = np.r_[entries.row, gaps[0]], np.r_[entries.col, gaps[1]] + offset
    links.weights = np.r_[entries.data, np.full(gaps.shape[1], np.nan)]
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


def _entries(matrix: Any, options: InputOptions) -> sparse.coo_array:
    """Without the zeros, unless low is strong: then only those that are not stored are no links."""
    if options.weight_column is not None:
        raise InputError("a matrix has no weight_column: its entries are the weights")
    nonzero = weight_matrix(matrix)
    if not options.low_is_strong:
        return nonzero.tocoo()
    if sparse.issparse(matrix):
        return sparse.csr_array(matrix, dtype=float).tocoo()
    every_pair = np.indices(nonzero.shape).reshape(2, -1)
    return sparse.coo_array((nonzero.toarray().ravel(), tuple(every_pair)), nonzero.shape)

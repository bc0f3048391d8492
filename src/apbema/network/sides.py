"""The two sides of a bipartite network, which are called its rows and its columns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from apbema.errors import InputError

SIDE_NAMES = "rows", "columns"


def listed_sides(n: int, endpoints: np.ndarray, columns: Any) -> np.ndarray | None:
    """Whether each node is a column, or None unless every link joins a row to one of `columns`."""
    is_column = np.zeros(n, bool)
    is_column[np.asarray(columns, int)] = True
    sources, targets = is_column[endpoints]
    return is_column if len(sources) and (sources != targets).all() else None


def marked_columns(marks: Sequence[Any]) -> list[int] | None:
    """The nodes marked 1 or true, if all others are marked 0 or false."""
    words = [str(mark).lower() for mark in marks]
    if not set(words) <= {"0", "1", "false", "true"}:
        return None
    return [i for i, word in enumerate(words) if word in ("1", "true")]


def found_sides(adjacency: sparse.csr_array) -> np.ndarray:
    """From the links alone. The columns are the smaller side, and isolated nodes are rows."""
    from scipy.sparse.csgraph import connected_components

    # Each node stands in it twice, and only a cycle of odd length joins the two.
    doubled = sparse.block_array([[None, adjacency], [adjacency, None]])
    as_row, as_column = connected_components(doubled, directed=False)[1].reshape(2, -1)
    is_linked = (adjacency.sum(axis=0) + adjacency.sum(axis=1)) > 0
    if (as_row == as_column).any() or not is_linked.any():
        raise InputError(
            "a number of groups for each side needs a bipartite network, and this one is not; if "
            "a source and a target of one name are two nodes, use --two-mode (two_mode=True)"
        )
    if len(np.unique(as_row[is_linked])) > 2:
        raise InputError(
            "the network has several components, so its links do not say which nodes are on one "
            "side; list every link from row to column, or give the nodes an attribute 'bipartite'"
        )
    is_column = is_linked & (as_row != as_row[is_linked][0])
    return is_column if 2 * is_column.sum() <= is_linked.sum() else is_linked & ~is_column

"""The one network type, and the conversion of whatever a caller hands in."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import sparse

from apbema.confidence import Confidence
from apbema.errors import InputError


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes and unweighted links. Build one with `from_links` or `apbema.read_network`.

    Attributes:
        adjacency: (n, n) of 0 and 1. Row i lists the nodes that i links to.
        nodes: the names, in the order of the rows.
        directed: if false, `adjacency` is symmetric.
        confidence: weights that `fit` uses unless it is given others.
        notes: what was merged, ignored or assumed in reading the network.
    """

    adjacency: sparse.csr_array
    nodes: Sequence[Hashable] = field(repr=False)
    directed: bool = False
    confidence: Confidence | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()

    @classmethod
    def from_links(
        cls, nodes: Sequence[Hashable], sources: Any, targets: Any, directed: bool = False
    ) -> "Network":
        """Build from the positions in `nodes` of each link's ends. Repeats are merged.

        >>> Network.from_links(["a", "b", "c"], [0, 1, 1], [1, 0, 2]).n_links
        2
        """
        ends = np.asarray(sources, np.int32), np.asarray(targets, np.int32)
        links = sparse.csr_array((np.ones(len(ends[0]), bool), ends), shape=(len(nodes),) * 2)
        return cls((links if directed else links + links.T).astype(np.float32), nodes, directed)

    @property
    def n_nodes(self) -> int:
        return len(self.nodes)

    @property
    def n_self_loops(self) -> int:
        return int(np.count_nonzero(self.adjacency.diagonal()))

    @property
    def n_links(self) -> int:
        """Distinct links, or arcs if directed. A self-loop counts once."""
        entries = int(self.adjacency.nnz)
        return entries if self.directed else (entries + self.n_self_loops) // 2

    def links(self) -> tuple[np.ndarray, np.ndarray]:
        """The positions of each link's two ends, every link once."""
        entries = (self.adjacency if self.directed else sparse.triu(self.adjacency)).tocoo()
        return entries.row, entries.col

    def reordered(self, order: np.ndarray) -> "Network":
        """The same network, with node `order[k]` at position k."""
        if np.array_equal(order, np.arange(self.n_nodes)):
            return self
        adjacency = self.adjacency[order][:, order]
        adjacency.sort_indices()
        return replace(self, adjacency=adjacency, nodes=[self.nodes[i] for i in order])

    def sorted_by_name(self) -> "Network":
        return self.reordered(name_order(self.nodes))


def name_order(nodes: Sequence[Hashable]) -> np.ndarray:
    """The positions of `nodes` sorted by name, whole numbers first and by value.

    >>> name_order(["b", "10", "9", "a"]).tolist()
    [2, 1, 3, 0]
    """
    if isinstance(nodes, range) and nodes.step > 0:
        return np.arange(len(nodes))
    names = list(map(str, nodes))
    by_text = np.array(sorted(range(len(names)), key=names.__getitem__), dtype=np.intp)
    digits = np.array([len(name) if name.isdecimal() else np.inf for name in names])
    return by_text[np.argsort(digits[by_text], kind="stable")]


def as_network(graph: Any) -> Network:
    """Convert a NetworkX graph, a SciPy sparse matrix or an array.

    Any weight but 0 is a link. A matrix is directed unless it is symmetric.
    """
    if isinstance(graph, Network):
        network = graph
    elif hasattr(graph, "is_directed") and hasattr(graph, "edges"):
        position = {node: i for i, node in enumerate(graph)}
        edges = graph.edges(data="weight", default=1)
        ends = np.array([(position[u], position[v]) for u, v, weight in edges if weight != 0])
        sources, targets = ends.reshape(-1, 2).T
        network = Network.from_links(list(position), sources, targets, graph.is_directed())
    else:
        network = _from_matrix(graph)
    if network.n_nodes == 0:
        raise InputError("the network has no nodes")
    return network


def _from_matrix(matrix: Any) -> Network:
    if not sparse.issparse(matrix):
        given, matrix = type(matrix).__name__, np.asarray(matrix)
        if matrix.dtype.kind not in "biuf":
            raise InputError(
                "expected a NetworkX graph, a SciPy sparse matrix, an array of numbers or a "
                f"Network, not this {given}; for a file, call apbema.read_network first"
            )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, but the shape is {matrix.shape}")
    entries = sparse.csr_array(matrix, dtype=np.float64, copy=True)
    if not np.isfinite(entries.data).all():
        raise InputError("the adjacency matrix holds NaN or infinity; use confidence 0 for unknown")
    if (entries.data < 0).any():
        raise InputError("the adjacency matrix holds negative entries; the model has no signs")
    links = (entries != 0).astype(np.float32)
    return Network(links, range(links.shape[0]), directed=bool((links != links.T).nnz))

"""The one network type."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from apbema.errors import InputError
from apbema.network.confidence import Confidence, EntryWeights, entry_weights
from apbema.network.sides import found_sides

_MANY_LINKS = 100_000


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes and links. Build one with `from_links` or `apbema.read_network`.

    Attributes:
        adjacency: (n, n) of 0 and 1. Row i lists the nodes that i links to. Any square matrix may
            be given, in which any weight but 0 is a link.
        nodes: the names, in the order of the rows.
        directed: if false, `adjacency` is symmetric.
        confidence: weights that `fit` uses unless it is given others.
        notes: what was merged, ignored or assumed in reading the network.
        attributes: by name, what the file says of each node, with its `id` there.
        link_weights: the summed weight behind each entry of `adjacency.data`, or None if all are 1.
            Only the options `weights`, `min_weight` and `max_weight` use them.
        link_choice: those options, once they are applied.
        weight_name: the column or attribute that the weights came from. It is empty for a matrix,
            and None if there was none.
        weight_warnings: questions about the weights, which are asked if those are used.
        side_prefixes: what was put before the names on each side of a bipartite network.
        is_column: (n,) for a network that was given as bipartite, which nodes are on its second
            side: the columns of its matrix, or the targets of its links. Otherwise None.
        unknown: (n, n), 1 for the pairs whose cell was NA or empty, or else None. Every fit gives
            them the confidence 0.
    """

    adjacency: sparse.csr_array
    nodes: Sequence[Hashable] = field(repr=False)
    directed: bool = False
    confidence: Confidence | None = field(default=None, repr=False)
    notes: tuple[str, ...] = ()
    attributes: Mapping[Hashable, Mapping[str, str]] = field(default_factory=dict, repr=False)
    link_weights: np.ndarray | None = field(default=None, repr=False)
    link_choice: tuple[Any, ...] | None = field(default=None, repr=False)
    weight_name: str | None = field(default="", repr=False)
    weight_warnings: tuple[str, ...] = field(default=(), repr=False)
    side_prefixes: tuple[str, ...] = field(default=(), repr=False)
    is_column: np.ndarray | None = field(default=None, repr=False)
    unknown: sparse.csr_array | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        entries = weight_matrix(self.adjacency)
        if entries.shape[0] != entries.shape[1]:
            raise InputError(
                f"an adjacency matrix must be square, but the shape is {entries.shape}"
            )
        if entries.shape[0] != len(self.nodes):
            raise InputError(f"the matrix has {entries.shape[0]} rows for {len(self.nodes)} nodes")
        check_signs(entries.data)
        check_names(self.nodes)
        if not self.directed and not is_symmetric(entries != 0):
            raise InputError(
                "the matrix is not symmetric; if its links are arcs, say directed=True"
            )
        fields = _link_fields(entries if self.directed else both_ways(entries))
        # `dataclasses.replace` hands over a matrix of 0 and 1, with its weights beside it.
        if self.link_weights is not None and len(self.link_weights) == entries.nnz:
            del fields["link_weights"]
        vars(self).update(fields)

    @classmethod
    def from_links(
        cls,
        nodes: Sequence[Hashable],
        sources: Any,
        targets: Any,
        directed: bool = False,
        weights: Any = None,
    ) -> "Network":
        """Build from the positions in `nodes` of each link's endpoints. Repeats add up.

        >>> Network.from_links(["a", "b", "c"], [0, 1, 1], [1, 0, 2]).n_links
        2
        """
        check_names(nodes)
        try:
            endpoints = np.asarray(sources, np.int32), np.asarray(targets, np.int32)
            ones = np.ones(len(endpoints[0]), np.float32)
            values = ones if weights is None else np.asarray(weights, float)
            summed = _summed(values, endpoints, len(nodes), directed)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                "sources and targets must be two equally long lists of positions among the "
                f"{len(nodes)} nodes"
            ) from None
        if weights is not None and (values <= 0).any():  # SciPy drops a sum of 0
            listed = _summed(ones, endpoints, len(nodes), directed)
            listed.data = summed[listed.nonzero()]
            summed = listed
        return cls(np.zeros((0, 0)), [], directed).changed(nodes=nodes, **_link_fields(summed))

    def changed(self, **fields: Any) -> "Network":
        """A copy, without the checks, which take seconds on a large network."""
        changed = copy(self)
        vars(changed).update(fields)
        return changed

    def weighted_adjacency(self) -> sparse.csr_array:
        """`adjacency` with each link's weight in place of 1."""
        links = self.adjacency
        if self.link_weights is None:
            return links
        return sparse.csr_array((self.link_weights, links.indices, links.indptr), links.shape)

    @property
    def n_nodes(self) -> int:
        return len(self.nodes)

    @property
    def ids(self) -> Sequence[Hashable]:
        """Each node's id in its file. Where that gives no labels, they are the names."""
        if not self.attributes:
            return self.nodes
        return [self.attributes[node]["id"] for node in self.nodes]

    @property
    def degrees(self) -> np.ndarray:
        """Each node's links, incoming and outgoing."""
        out = np.diff(self.adjacency.indptr)
        if not self.directed:
            return out
        return out + np.bincount(self.adjacency.indices, minlength=self.n_nodes)

    @property
    def n_self_loops(self) -> int:
        return int(np.count_nonzero(self.adjacency.diagonal()))

    @property
    def n_links(self) -> int:
        """Distinct links, or arcs if directed. A self-loop counts once."""
        entries = int(self.adjacency.nnz)
        return entries if self.directed else (entries + self.n_self_loops) // 2

    @property
    def has_unknown_pairs(self) -> bool:
        return self.unknown is not None and self.unknown.nnz > 0

    def confidence_weights(self, given: Any = None) -> EntryWeights | None:
        """The `given` confidence or else its own, with 0 for its unknown pairs."""
        confidence = self.confidence if given is None else given
        if confidence is None and not self.has_unknown_pairs:
            return None
        return entry_weights(Confidence() if confidence is None else confidence, self)

    def components(self) -> np.ndarray:
        """Each node's component, whatever the direction of the links."""
        from scipy.sparse.csgraph import connected_components

        links, degrees = self.adjacency, np.diff(self.adjacency.indptr)
        if self.directed or links.nnz < _MANY_LINKS:
            return connected_components(links, directed=False)[1]

        def joined_by_the_first(counts: np.ndarray) -> np.ndarray:
            """The components if each node keeps only so many of its links."""
            offsets = np.r_[0, np.cumsum(counts)]
            entries = np.arange(offsets[-1]) + np.repeat(links.indptr[:-1] - offsets[:-1], counts)
            some = sparse.csr_array(
                (np.ones(offsets[-1]), links.indices[entries], offsets), links.shape
            )
            return connected_components(some, directed=False)[1]

        # Two links of each node find most of a giant component, whose other links then add nothing.
        few = np.minimum(degrees, 2)
        rough = joined_by_the_first(few)
        in_giant = rough == np.bincount(rough).argmax()
        return rough if in_giant.all() else joined_by_the_first(np.where(in_giant, few, degrees))

    def links(self) -> tuple[np.ndarray, np.ndarray]:
        """The positions of each link's two endpoints, every link once."""
        entries = (self.adjacency if self.directed else sparse.triu(self.adjacency)).tocoo()
        return entries.row, entries.col

    def reordered(self, order: np.ndarray) -> "Network":
        """The same network, with node `order[k]` at position k."""
        if np.array_equal(order, np.arange(self.n_nodes)):
            return self
        entries = self.weighted_adjacency()[order][:, order]
        entries.sort_indices()
        return self.changed(
            nodes=[self.nodes[i] for i in order],
            is_column=None if self.is_column is None else self.is_column[order],
            unknown=None if self.unknown is None else self.unknown[order][:, order],
            **_link_fields(entries),
        )

    def with_unknown(self, confidence: Any) -> "Network":
        """For describing groups: a pair that is listed with the confidence 0 becomes unknown."""
        if confidence is None:
            return self
        rows, columns, values, *_ = entry_weights(confidence, self)  # which has our own too
        pairs, shape = (rows[values == 0], columns[values == 0]), self.adjacency.shape
        unknown = sparse.csr_array((np.ones(len(pairs[0]), np.float32), pairs), shape)
        links = self.weighted_adjacency()
        return self.changed(unknown=unknown, **_link_fields(links - links.multiply(unknown)))

    def with_sides(self) -> "Network":
        """If it was not given as bipartite, its sides are found from its links."""
        if self.is_column is not None:
            return self
        order = name_order(self.nodes)  # which decides between two sides of one size
        is_column = found_sides(self.reordered(order).adjacency)
        return self.changed(is_column=is_column[order.argsort()])

    def sorted_by_name(self) -> "Network":
        return self.reordered(name_order(self.nodes))


def network_of(matrix: Any) -> Network:
    """The nodes are numbered, and the links are arcs unless the matrix is symmetric."""
    entries = weight_matrix(matrix)
    return Network(entries, range(entries.shape[0]), directed=not is_symmetric(entries != 0))


def name_order(nodes: Sequence[Hashable]) -> np.ndarray:
    """The positions of `nodes` sorted by name, whole numbers first and by value.

    >>> name_order(["b", "10", "9", "a"]).tolist()
    [2, 1, 3, 0]
    >>> name_order(["10", "007", "9", "07"]).tolist()
    [2, 3, 0, 1]
    """
    if isinstance(nodes, range) and nodes.step > 0:
        return np.arange(len(nodes))
    names = list(map(str, nodes))
    joined = "".join(names)
    if joined.isdecimal() and joined.isascii() and all(names):
        lengths = np.fromiter(map(len, names), int, len(names))
        if lengths.max() < 19:  # they fit in 64 bits, which sort several times faster than text
            return np.lexsort((np.fromiter(map(int, names), np.int64, len(names)), lengths))
    by_text = np.array(sorted(range(len(names)), key=names.__getitem__), dtype=np.intp)
    digits = np.array([len(name) if name.isdecimal() else np.inf for name in names])
    return by_text[np.argsort(digits[by_text], kind="stable")]


def _summed(values: np.ndarray, endpoints: Any, n: int, directed: bool) -> sparse.csr_array:
    if directed:
        return sparse.csr_array((values, endpoints), shape=(n, n))
    halved_loops = values.copy()
    halved_loops[endpoints[0] == endpoints[1]] /= 2
    arcs = sparse.csr_array((halved_loops, endpoints), shape=(n, n))
    return arcs + arcs.T


def _link_fields(entries: sparse.csr_array) -> dict[str, Any]:
    ones = np.ones(entries.nnz, np.float32)
    return {
        "adjacency": sparse.csr_array((ones, entries.indices, entries.indptr), entries.shape),
        "link_weights": None if (entries.data == 1).all() else entries.data,
    }


def both_ways(entries: sparse.csr_array) -> sparse.csr_array:
    """A matrix as undirected links. If its two triangles differ, they add up."""
    total = entries + entries.T
    return total / 2 if is_symmetric(entries) else total - sparse.diags_array(entries.diagonal())


def weight_matrix(matrix: Any) -> sparse.csr_array:
    """Any matrix of numbers, with its zeros left out."""
    if not sparse.issparse(matrix):
        given = type(matrix).__name__
        try:
            matrix = np.asarray(matrix)
        except ValueError:
            raise InputError(
                "an adjacency matrix must be square, but its rows differ in length"
            ) from None
        if matrix.dtype.kind not in "biuf":
            raise InputError(
                "expected a Network, a NetworkX or igraph graph, a DataFrame, a SciPy sparse "
                f"matrix or an array of numbers, not this {given}; for a file, call "
                "apbema.read_network first"
            )
        matrix = matrix.astype(np.float64, copy=False)
    if matrix.ndim != 2:
        raise InputError(f"an adjacency matrix must be square, but the shape is {matrix.shape}")
    entries = sparse.csr_array(matrix, dtype=np.float64, copy=True)
    check_finite(entries.data)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    return entries


def check_finite(weights: np.ndarray, allow_nan: bool = False) -> None:
    if (np.isinf(weights) if allow_nan else ~np.isfinite(weights)).any():
        raise InputError(
            "the weights hold NaN or infinity; missing='unknown' gives NaN the confidence 0"
        )


def check_signs(weights: np.ndarray) -> None:
    if (weights < 0).any():
        raise InputError(
            "the weights hold negative numbers, and the model has no signs; to leave those links "
            'out, give `fit` weights="strong" or min_weight=0'
        )


def check_names(nodes: Sequence[Hashable]) -> None:
    if not isinstance(nodes, range) and len(set(nodes)) < len(nodes):
        raise InputError(f"two nodes have the name {Counter(nodes).most_common(1)[0][0]!r}")


def is_symmetric(entries: sparse.csr_array) -> bool:
    """To within rounding, as of a matrix of correlations."""
    if entries.dtype == bool:
        return not (entries != entries.T).nnz
    return not (abs(entries - entries.T) > 1e-6 * abs(entries)).nnz

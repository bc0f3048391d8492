"""Confidence weights, ω_ij of Eq. 5.2, and the conversion of whatever a caller hands in."""

from collections.abc import Hashable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from apbema.errors import InputError


@dataclass(frozen=True)
class Confidence:
    """How far each entry of the adjacency matrix is trusted.

    Only ratios matter, and 0 means unknown. The typical weight counts as 1: it is the larger of
    the median positive weight of the links, and that of the null links.

    Attributes:
        pairs: ω by (source, target) node names. In an undirected network a pair covers both
            directions.
        default: ω of every other pair.
        links: ω of every other *linked* pair, if that differs from `default`.
    """

    pairs: Mapping[tuple[Hashable, Hashable], float] = field(default_factory=dict)
    default: float = 1.0
    links: float | None = None


class EntryWeights(NamedTuple):
    """`Confidence` by position in the adjacency matrix, in units of the typical weight."""

    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray
    default: float
    links: float

    def reordered(self, order: np.ndarray) -> "EntryWeights":
        position = np.argsort(order)
        return self._replace(rows=position[self.rows], columns=position[self.columns])

    @property
    def are_equal(self) -> bool:
        return self.default == self.links == 1 and bool((self.values == 1).all())

    def by_position(self) -> Confidence:
        """For nodes that are named 0, 1, 2, …"""
        pairs = zip(self.rows.tolist(), self.columns.tolist(), strict=True)
        weights = dict(zip(pairs, self.values.tolist(), strict=True))
        return Confidence(weights, self.default, self.links)


def entry_weights(confidence: Any, network: Any) -> EntryWeights:
    """Convert a `Confidence`, a dict of pairs, a DataFrame, or a matrix in the order of the nodes.

    The `Network`'s own unknown pairs get 0, whatever is given for them.
    """
    nodes = network.nodes
    if isinstance(confidence, EntryWeights):
        return confidence
    if hasattr(confidence, "columns") and hasattr(confidence, "iloc"):
        confidence = _aligned(confidence, nodes)
    if isinstance(confidence, Mapping):
        confidence = Confidence(confidence)
    if isinstance(confidence, Confidence):
        weights = _from_pairs(confidence, nodes, network.directed)
    else:
        weights = _from_matrix(confidence, len(nodes))
    every = np.append(weights.values, [weights.default, weights.links])
    wrong = every[~(np.isfinite(every) & (every >= 0))]
    if wrong.size:
        raise InputError(f"confidence weights must be finite and at least 0, but one is {wrong[0]}")
    if network.unknown is not None:
        weights = _with_zeros(weights, network.unknown)
    unit = _typical(weights, network.adjacency)
    if unit == 0:
        raise InputError("every confidence weight is 0, so nothing is known about the network")
    return weights._replace(
        values=weights.values / unit,
        default=weights.default / unit,
        links=weights.links / unit,
    )


def _with_zeros(weights: EntryWeights, pairs: sparse.csr_array) -> EntryWeights:
    n, (rows, columns) = np.int64(pairs.shape[0]), pairs.nonzero()
    kept = ~np.isin(weights.rows * n + weights.columns, rows * n + columns)
    return weights._replace(
        rows=np.r_[weights.rows[kept], rows],
        columns=np.r_[weights.columns[kept], columns],
        values=np.r_[weights.values[kept], np.zeros(len(rows))],
    )


def _typical(weights: EntryWeights, adjacency: sparse.csr_array) -> float:
    n, n_links = adjacency.shape[0], int(adjacency.nnz)
    linked = np.zeros(0, bool)
    if len(weights.values):
        linked = adjacency[weights.rows, weights.columns] != 0
    on_links, on_nulls = weights.values[linked], weights.values[~linked]
    return max(
        _positive_median(on_links, weights.links, n_links - len(on_links)),
        _positive_median(on_nulls, weights.default, n * n - n_links - len(on_nulls)),
    )


def _positive_median(listed: np.ndarray, other: float, repeats: int) -> float:
    """Of the listed weights and so many repeats of one other. 0 if none is positive."""
    values = np.append(listed, other)
    counts = np.append(np.ones(len(listed), np.int64), repeats)
    counts[values <= 0] = 0
    order = np.argsort(values)
    below = np.cumsum(counts[order])
    if not below[-1]:
        return 0.0
    middle = np.searchsorted(below, [(below[-1] + 1) // 2, below[-1] // 2 + 1])
    return float(values[order[middle]].mean())


def _from_pairs(confidence: Confidence, nodes: Sequence[Hashable], directed: bool) -> EntryWeights:
    position = {node: i for i, node in enumerate(nodes)} if confidence.pairs else {}
    listed: dict[tuple[int, int], float] = {}
    for pair, weight in confidence.pairs.items():
        if not (isinstance(pair, tuple) and len(pair) == 2 and isinstance(weight, Real | np.bool_)):
            raise InputError(
                f"confidence takes pairs of nodes to numbers, as in {{(a, b): 0.5}}, not {pair!r} "
                f"to {weight!r}"
            )
        for node in pair:
            if node not in position:
                raise InputError(f"the confidence weights name {node!r}, which is not a node")
        i, j = position[pair[0]], position[pair[1]]
        if (i, j) in listed and listed[i, j] != weight:
            raise InputError(
                f"the network is undirected, but the pair {pair} has two confidence weights: "
                f"{listed[i, j]} and {weight}"
            )
        listed[i, j] = weight
        if not directed:
            listed[j, i] = weight
    rows, columns = np.array(list(listed), np.intp).reshape(-1, 2).T
    links = confidence.default if confidence.links is None else confidence.links
    values = np.array(list(listed.values()), float)
    return EntryWeights(rows, columns, values, float(confidence.default), float(links))


def _aligned(frame: Any, nodes: Sequence[Hashable]) -> np.ndarray:
    """By name. Only an axis that merely counts from 0, beside other names, goes by position."""
    names, orders = list(map(str, nodes)), []
    for kind, labels in ("rows", frame.index), ("columns", frame.columns):
        position = {str(label): k for k, label in enumerate(labels)}
        if position.keys() == set(names) and len(labels) == len(names):
            orders.append([position[name] for name in names])
        elif labels.tolist() != list(range(len(names))):
            odd = sorted(position.keys() ^ set(names)) or ["one that is repeated"]
            raise InputError(f"the confidence's {kind} and the nodes differ in names: {odd[0]}")
    if orders:  # an axis without names is in the order of the other
        frame = frame.iloc[orders[0], orders[-1]]
    return frame.to_numpy()


def _from_matrix(matrix: Any, n: int) -> EntryWeights:
    if np.shape(matrix) != (n, n):
        raise InputError(
            f"confidence must be a Confidence, a dict of pairs or a matrix of shape {(n, n)}, "
            f"but its shape is {np.shape(matrix)}"
        )
    if sparse.issparse(matrix):
        entries = sparse.csr_array(matrix, dtype=float).tocoo()
        return EntryWeights(entries.row, entries.col, entries.data, 0.0, 0.0)
    try:
        matrix = np.asarray(matrix, float)
    except (TypeError, ValueError) as error:
        raise InputError(f"confidence must hold numbers only: {error}") from None
    # The least weight is the default. Kernels then only add to it, and lose nothing to rounding.
    least = float(matrix.min())
    rows, columns = np.nonzero(matrix != least)
    return EntryWeights(rows, columns, matrix[rows, columns], least, least)


class GivenConfidence(str):
    """In a result's `settings`. It reads "given", so that they stay JSON, and keeps the weights."""

    weights: Any


def recorded_confidence(confidence: Any, network: Any) -> GivenConfidence | None:
    """From the argument of `fit`, which may have come from a result's settings or their JSON."""
    if isinstance(confidence, GivenConfidence):
        return confidence
    if confidence is None or (isinstance(confidence, str) and confidence == "given"):
        if confidence and network.confidence is None:
            raise InputError(
                "these settings are of a fit with confidence weights, which they do not hold; "
                "put those weights in place of 'given'"
            )
        confidence = network.confidence
    if confidence is None:
        return None
    record = GivenConfidence("given")
    record.weights = deepcopy(confidence)  # the caller may go on to change its own
    return record

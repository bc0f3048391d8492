"""Gibbs sampling of `model.block_models`, at O(c · (links + n)) a sweep at most.

A sweep draws the blocks' rates and the prior on the groups' shares, given the partition, and then
each node's group given the rest. Those shares stay integrated out. A node's neighbours are
counted by group, so its links are read only when it moves.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import gammaln

from apbema.kernels import interruption
from apbema.kernels.compiler import helper, inlined, kernel
from apbema.kernels.elementary import exp
from apbema.kernels.sparse_rows import SparseRows
from apbema.model.block_models import CONCENTRATIONS, PRIOR_SHARES, BlockCounts, BlockModel

_NEGLIGIBLE = -50.0
_NO_RECORD = np.empty((0, 0, 0), np.float32)


class Graph(NamedTuple):
    out: SparseRows
    into: SparseRows
    """Empty if the network is undirected."""
    log_gamma: np.ndarray
    """At each whole number, with 0 at 0, which serves an empty group."""
    log_shares: np.ndarray
    """(2, n + 1): ln(size + concentration)"""

    @classmethod
    def of(cls, adjacency: sparse.csr_array, model: BlockModel) -> "Graph":
        n, links = adjacency.shape[0], adjacency
        if adjacency.diagonal().any():
            links = (sparse.triu(adjacency, 1) + sparse.tril(adjacency, -1)).tocsr()
        into = SparseRows.of(links.T if model.directed else sparse.csr_array((n, n)))
        most_stubs = links.nnz if model.degree_corrected else 0
        table = gammaln(np.arange(most_stubs + 2).clip(1))
        shares = np.log(np.add.outer(CONCENTRATIONS, np.arange(n + 1)))
        return cls(SparseRows.of(links), into, table, shares)


class _State(NamedTuple):
    labels: np.ndarray
    sizes: np.ndarray
    arcs: np.ndarray
    stubs: np.ndarray
    """(2, c): each group's outgoing and incoming arcs."""
    neighbours: np.ndarray
    """(n, c): each node's arcs to each group. If directed (n, 2c), with those from each group."""
    link: np.ndarray
    """At [column of `neighbours`, r], what such an arc adds to the log-odds of group r."""
    null: np.ndarray
    """(c, c): at [s, r], what a node of group s adds to them if there is no link."""
    all_nulls: np.ndarray
    """(c,): that, summed over all nodes."""
    odds: np.ndarray
    """(c,): of each group, for the node whose turn it is."""


class Chain:
    """A partition into c groups, which sweeps move on."""

    def __init__(self, graph: Graph, model: BlockModel, labels: np.ndarray, c: int) -> None:
        columns = 2 * c if model.directed else c
        state = _State(
            labels=np.array(labels, np.int32),
            sizes=np.zeros(c, np.int64),
            arcs=np.zeros((c, c), np.int64),
            stubs=np.zeros((2, c), np.int64),
            neighbours=np.zeros((len(labels), columns), np.int32),
            link=np.zeros((columns, c)),
            null=np.zeros((c, c)),
            all_nulls=np.zeros(c),
            odds=np.zeros(c),
        )
        self.labels, self.counts = state.labels, BlockCounts(state.sizes, state.arcs)
        self._arguments = graph, model, state
        _count_all(*self._arguments)

    def sweep(
        self,
        temperatures: np.ndarray,
        tied: bool,
        rng: np.random.Generator,
        record: np.ndarray = _NO_RECORD,
    ) -> None:
        """Once at each temperature; at 1 it samples the posterior, with tied or with free blocks.

        The probabilities that nodes are drawn with are added to `record` (any, n, c), whose rows
        share the sweeps in order. Their mean has less noise than that of the groups drawn.
        """
        c = len(self.counts.sizes)
        work = c * (5 * len(self.labels) + c) + self._arguments[0].out.indices.size
        piece = max(interruption.WORK_PER_PIECE // work, 1)
        for first in range(0, len(temperatures), piece):
            interruption.check()
            stop = min(first + piece, len(temperatures))
            _sweep(*self._arguments, temperatures, first, stop, tied, rng, record)


@inlined
def _degree(rows: SparseRows, i: int) -> int:
    return np.int64(rows.offsets[i + 1] - rows.offsets[i])  # type: ignore[return-value]


@inlined
def _incoming(model: BlockModel, c: int) -> int:
    """The first column of `neighbours` for arcs that come in. An undirected link has no others."""
    return c if model.directed else 0


@inlined
def _count(graph: Graph, state: _State, i: int, r: int, by: int) -> None:
    """Add node i to the totals of group r (by = 1), or take it out (by = −1)."""
    state.sizes[r] += by
    state.stubs[0, r] += by * _degree(graph.out, i)
    state.stubs[1, r] += by * _degree(graph.into, i)


@helper
def _tell_neighbours(graph: Graph, model: BlockModel, state: _State, i: int, by: int) -> None:
    r = state.labels[i]
    column = np.uint32(r + _incoming(model, len(state.sizes)))
    for entry in range(graph.out.offsets[i], graph.out.offsets[i + 1]):
        state.neighbours[graph.out.indices[entry], column] += by
    for entry in range(graph.into.offsets[i], graph.into.offsets[i + 1]):
        state.neighbours[graph.into.indices[entry], np.uint32(r)] += by


@kernel
def _count_all(graph: Graph, model: BlockModel, state: _State) -> None:
    for i in range(len(state.labels)):
        _count(graph, state, i, np.int64(state.labels[i]), np.int64(1))
        _tell_neighbours(graph, model, state, i, np.int64(1))
    for i in range(len(state.labels)):
        for s in range(len(state.sizes)):
            state.arcs[state.labels[i], s] += state.neighbours[i, s]


@helper
def _move(graph: Graph, model: BlockModel, state: _State, i: int, group: int) -> None:
    c, home = len(state.sizes), state.labels[i]
    for s in range(c):
        to, back = state.neighbours[i, s], state.neighbours[i, s + _incoming(model, c)]
        state.arcs[home, s] -= to
        state.arcs[group, s] += to
        state.arcs[s, home] -= back
        state.arcs[s, group] += back
        state.all_nulls[s] += state.null[group, s] - state.null[home, s]
    _tell_neighbours(graph, model, state, i, np.int64(-1))
    state.labels[i] = group
    _tell_neighbours(graph, model, state, i, np.int64(1))


@inlined
def _stub_term(log_gamma: np.ndarray, stubs: int, degree: int) -> float:
    """What a node adds to a group that has so many stubs."""
    return log_gamma[np.uint64(stubs)] - log_gamma[np.uint64(stubs + degree)]


@inlined
def _fill_odds(
    graph: Graph, model: BlockModel, state: _State, i: int, prior: int, temperature: float
) -> float:
    """The odds of each group for node i, which the totals leave out. Returns their sum."""
    odds, sizes, stubs, home = state.odds, state.sizes, state.stubs, np.uint32(state.labels[i])
    c, out, into = len(odds), _degree(graph.out, i), _degree(graph.into, i)
    for r in range(c):
        own = graph.log_shares[np.uint64(prior), np.uint64(sizes[r])]
        if model.degree_corrected:
            own += _stub_term(graph.log_gamma, stubs[0, r], out)
            if model.directed:
                own += _stub_term(graph.log_gamma, stubs[1, r], into)
        else:
            own += state.all_nulls[r] - state.null[home, r]
        odds[r] = own
    for column in range(len(state.link)):
        arcs = state.neighbours[i, column]
        if arcs != 0:
            for r in range(c):
                odds[r] += arcs * state.link[column, r]

    top, total = odds[0], 0.0
    for r in range(c):
        top = max(top, odds[r])
    for r in range(c):
        odds[r] = exp(max((odds[r] - top) * (1 / temperature), _NEGLIGIBLE))
    for r in range(c):
        total += odds[r]
    return total


@helper
def _probability_of_equal_sizes(sizes: np.ndarray, n: int) -> float:
    """Of the second of the two priors on the groups' shares, given their sizes."""
    c, against = len(sizes), 0.0
    for prior in range(2):
        alpha = CONCENTRATIONS[prior]
        total = math.log(PRIOR_SHARES[prior]) + math.lgamma(c * alpha) - math.lgamma(n + c * alpha)
        for r in range(c):
            total += math.lgamma(sizes[r] + alpha) - math.lgamma(alpha)
        against += total if prior == 0 else -total
    return 1 / (1 + math.exp(min(against, -_NEGLIGIBLE)))


@inlined
def _block(model: BlockModel, state: _State, r: int, s: int) -> tuple[float, float]:
    """Its links, and its pairs of nodes without one."""
    links = state.arcs[r, s]
    ways = 2 if r == s and not model.directed else 1  # how often `arcs` counts each link
    partners = state.sizes[s] - 1 if r == s else state.sizes[s]
    return links / ways, (state.sizes[r] * partners - links) / ways


@kernel
def _draw_rates(model: BlockModel, state: _State, tied: bool, rng: np.random.Generator) -> None:
    """Fill `link`, `null` and `all_nulls`. A Beta or Dirichlet variate is a share of Gamma ones."""
    c, by_kind = len(state.sizes), np.zeros((3, 2))
    linked, unlinked, sums = by_kind[0], by_kind[1], by_kind[2]

    # The two kinds of block, 0 within a group and 1 between two, each as a whole.
    for r in range(c):
        for s in range(0 if model.directed else r, c):
            links, nulls = _block(model, state, r, s)
            linked[int(r != s)] += links
            unlinked[int(r != s)] += nulls
    for kind in range(2):
        linked[kind] = rng.standard_gamma(linked[kind] + 1)
        unlinked[kind] = rng.standard_gamma(unlinked[kind] + 1)

    # Each block's rate, which waits in `null` until the rates of its kind are summed.
    for r in range(c):
        for s in range(0 if model.directed else r, c):
            links, nulls = _block(model, state, r, s)
            kind = int(r != s)
            rate = linked[kind] if tied else rng.standard_gamma(links + 1)
            if not model.degree_corrected:  # the odds of a link
                rate /= unlinked[kind] if tied else rng.standard_gamma(nulls + 1)
            state.null[r, s] = rate
            sums[kind] += rate

    # From rates to log-odds.
    for r in range(c):
        for s in range(0 if model.directed else r, c):
            rate, kind = state.null[r, s], int(r != s)
            if model.degree_corrected:  # the block's mean, but for a factor that all share
                rate *= linked[kind] / sums[kind] * (1 if kind or model.directed else 2)
            else:
                state.null[r, s] = -math.log1p(rate)
            state.link[s, r] = state.link[r + _incoming(model, c), s] = math.log(rate)

    # In a directed network, two nodes have a null link each way.
    for r in range(c):
        for s in range(r, c):
            back = state.null[s, r] if model.directed else 0.0
            state.null[r, s] = state.null[s, r] = state.null[r, s] + back
    for r in range(c):
        state.all_nulls[r] = 0.0
        for s in range(c):
            state.all_nulls[r] += state.sizes[s] * state.null[s, r]


@helper
def _draw_groups(
    graph: Graph,
    model: BlockModel,
    state: _State,
    prior: int,
    temperature: float,
    uniforms: np.ndarray,
    record: np.ndarray,
    row: int,
) -> None:
    for i in range(len(uniforms)):
        home, group = np.int64(state.labels[i]), np.int64(0)
        _count(graph, state, i, home, np.int64(-1))  # Numba compiles anew for each literal
        total = _fill_odds(graph, model, state, i, prior, temperature)
        left = uniforms[i] * total
        for r in range(len(state.odds) - 1):
            left -= state.odds[r]
            if left > 0:
                group += 1
        for r in range(record.shape[2]):
            record[row, i, r] += state.odds[r] * (1 / total)
        _count(graph, state, i, group, np.int64(1))
        if group != home:
            _move(graph, model, state, i, group)


@kernel
def _sweep(
    graph: Graph,
    model: BlockModel,
    state: _State,
    temperatures: np.ndarray,
    first: int,
    stop: int,
    tied: bool,
    rng: np.random.Generator,
    record: np.ndarray,
) -> None:
    uniforms = np.empty(len(state.labels))
    for sweep in range(first, stop):
        for i in range(len(uniforms)):
            uniforms[i] = rng.random()
        _draw_rates(model, state, tied, rng)
        prior = int(rng.random() < _probability_of_equal_sizes(state.sizes, len(uniforms)))
        row = sweep * len(record) // len(temperatures)
        _draw_groups(graph, model, state, prior, temperatures[sweep], uniforms, record, row)

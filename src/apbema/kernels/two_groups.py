"""EM with two groups on one small undirected network, at any w: the kernel behind the sweeps.

Sixteen runs go side by side in float32 lanes, each under its own weights, and a lane takes the next
run as soon as its own has ended. Lanes never mix, so a run does not depend on its company.

Work arrays have one row per node j and group r, at 2 j + r. Both groups' memberships are kept, and
both ρ and 1 − ρ, since float32 cannot recover a tiny one from its complement.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from apbema.kernels.compiler import helper, inlined, kernel
from apbema.kernels.lane_constraint import constrain
from apbema.kernels.lane_equations import lesser_odds, memberships, rates
from apbema.kernels.lanes import (
    WIDTH,
    Lanes,
    absolute,
    any_positive,
    if_positive,
    load,
    log_ratio,
    maximum,
    spread,
    store,
)
from apbema.kernels.memory import aligned
from apbema.model.settings import LEAST_GROWTH, EMSettings, Runs, Starts

IDLE = -1
# How near a group's degree comes to the imposed one before a last step of Newton's method, which
# about squares the error. In EM the next iteration goes on from there; a score gets no second try.
_IN_EM, _IN_A_SCORE = 1e-3, 1e-5
_LITTLE_LEFT = 1e-4
# The rows of `Work.weights`: a `Pattern` for the M-step, and one for the E-step.
_LINK, _NULL, _BLOCK, _E_LINK, _E_NULL, _E_BLOCK = range(6)


class Pattern(NamedTuple):
    """Confidence weights with the structure of Fig. 10: ω_ij is a product of these factors."""

    link: float = 1.0
    null: float = 1.0
    block: float = 1.0
    """The further factor where i and j are both in the block."""

    def dense(self, adjacency: np.ndarray, in_block: np.ndarray) -> np.ndarray:
        """ω as `model` takes it. Both arguments may have leading batch axes."""
        omega = self.null + (self.link - self.null) * adjacency
        if self.block != 1:
            omega[in_block[..., None] & in_block[..., None, :]] *= self.block
        return omega


class Graph(NamedTuple):
    """Neighbour lists. List j holds node j's links outside the block, list n + j those inside."""

    offsets: np.ndarray
    neighbours: np.ndarray
    in_block: np.ndarray
    counts_diagonal: bool
    """If not, the entries i = j have the weight 0 in both steps."""

    @classmethod
    def from_dense(
        cls, adjacency: np.ndarray, in_block: np.ndarray | None = None, counts_diagonal: bool = True
    ) -> "Graph":
        n = len(adjacency)
        if not counts_diagonal:
            adjacency = (adjacency != 0) & ~np.eye(n, dtype=bool)
        in_block = np.zeros(n, bool) if in_block is None else in_block
        lists = np.empty(2 * n + 1, np.uint32), np.empty(n * n + 1, np.uint32)
        graph = cls(*lists, in_block, counts_diagonal)
        _fill_lists(np.ascontiguousarray(adjacency, bool), graph)
        return graph


@kernel
def _fill_lists(adjacency: np.ndarray, graph: Graph) -> None:
    n, count = len(adjacency), np.uint64(0)
    for which in range(2 * n):
        i, inside = which % n, which >= n
        graph.offsets[which] = count
        if inside and not graph.in_block[i]:
            continue
        for j in range(n):
            # Every j is written, and the next overwrites one that does not belong. A branch
            # would be mispredicted too often.
            graph.neighbours[count] = j
            both_in_block = graph.in_block[i] & graph.in_block[j]
            count += np.uint64(adjacency[i, j] & (both_in_block == inside))
    graph.offsets[2 * n] = count


def run_em(
    graph: Graph, starts: Starts, settings: EMSettings, patterns: Sequence[Pattern] = (Pattern(),)
) -> list[Runs]:
    """Like `model.em.climb` under each pattern, to float32 accuracy."""
    return list(map(Runs, *run_side_by_side(graph, starts, settings, patterns)))


def run_side_by_side(
    graph: Graph, starts: Starts, settings: EMSettings, patterns: Sequence[Pattern]
) -> Runs:
    """The same, with a first axis for the patterns.

    A further first axis of the starts gives each pattern its own. Patterns, w < 1 and a diagonal
    that is left out do not go together.
    """
    n_starts, n, _ = starts.values.shape[-3:]
    shape = len(patterns), n_starts
    q = np.empty((*shape, n, 2), np.float32)
    q[:] = starts.values
    objective, change = np.empty((2, *shape), np.float32)
    iterations = np.zeros(shape, np.int64)
    first_steps = 0
    if starts.are_rho:
        # From the same starts, a first E-step without weights is the same under every pattern.
        is_shared = starts.values.ndim == 3 and not settings.weighted_e_step
        first_steps = n_starts if is_shared else iterations.size
    run_all(
        graph,
        weights_of(patterns, settings),
        Limits.of(settings),
        float(settings.w),
        first_steps,
        q.reshape(-1, 2 * n),
        work_arrays(n),
        Records(objective.ravel(), change.ravel(), iterations.ravel(), np.full(WIDTH, IDLE)),
    )
    return Runs(q, objective, iterations, change < settings.tol)


def weights_of(patterns: Sequence[Pattern], settings: EMSettings) -> np.ndarray:
    """A row for each pattern: its factors in the M-step, and then those in the E-step."""
    for_e_step = patterns if settings.weighted_e_step else [Pattern()] * len(patterns)
    return np.array([(*m, *e) for m, e in zip(patterns, for_e_step, strict=True)], np.float32)


def in_float64(memberships: np.ndarray) -> np.ndarray:
    """Memberships that sum to 1 in float64 too."""
    q = memberships.astype(np.float64)
    return q / (q[..., :1] + q[..., 1:])


class Limits(NamedTuple):
    tol: float
    max_iter: int
    floor: float
    leaves_plateaus: bool

    @classmethod
    def of(cls, settings: EMSettings) -> "Limits":
        return cls(
            float(settings.tol), int(settings.max_iter), settings.floor, settings.leaves_plateaus
        )


class Records(NamedTuple):
    objective: np.ndarray
    change: np.ndarray
    """The largest change of a membership, in each run's last iteration."""
    iterations: np.ndarray
    run_in: np.ndarray
    """The run that each lane holds."""


class Work(NamedTuple):
    q: np.ndarray
    linked: np.ndarray
    unlinked: np.ndarray
    rho: np.ndarray
    not_rho: np.ndarray
    log_odds: np.ndarray
    """Of group 1, for each node."""
    link_odds: np.ndarray
    """What a link to node j adds to them, and later the odds of a node's less likely group."""
    weights: np.ndarray
    sizes: np.ndarray
    betas: np.ndarray
    outcome: np.ndarray


def work_arrays(n: int) -> Work:
    rows = aligned((12 * n + 11, WIDTH), np.float32)
    rows.fill(0.5)
    q, linked, unlinked, rho, not_rho = rows[: 10 * n].reshape(5, 2 * n, WIDTH)
    log_odds, link_odds = rows[10 * n : 12 * n].reshape(2, n, WIDTH)
    by_lane = rows[-11:-5], rows[-5:-3], rows[-3:-1], rows[-1:]
    return Work(q, linked, unlinked, rho, not_rho, log_odds, link_odds, *by_lane)


@inlined
def _neighbour_memberships(graph: Graph, which: int, q: np.ndarray) -> tuple[Lanes, Lanes]:
    first = second = spread(0.0)
    for entry in range(graph.offsets[which], graph.offsets[which + 1]):
        row = 2 * graph.neighbours[entry]
        first += load(q, row)
        second += load(q, row + 1)
    return first, second


@inlined
def _neighbour_sum(graph: Graph, which: int, link_odds: np.ndarray) -> Lanes:
    total = spread(0.0)
    for entry in range(graph.offsets[which], graph.offsets[which + 1]):
        total += load(link_odds, graph.neighbours[entry])
    return total


@inlined
def _keep(linked: Lanes, unlinked: Lanes, floor: float, row: int, work: Work) -> None:
    """Store ρ and 1 − ρ, or at a floor of 0 the counts themselves."""
    if floor > 0:
        rho, not_rho = rates(linked, unlinked, floor)
        store(work.rho, row, rho)
        store(work.not_rho, row, not_rho)
    else:
        store(work.linked, row, linked)
        store(work.unlinked, row, unlinked)


@helper
def _null_links(graph: Graph, j: int, work: Work) -> tuple[Lanes, Lanes]:
    """Each group's to node j, summed one by one."""
    n, block = graph.in_block.size, load(work.weights, _BLOCK)
    outer, inner = np.uint64(graph.offsets[j]), np.uint64(graph.offsets[n + j])
    first = second = spread(0.0)
    for i in range(n):
        if graph.in_block[i] and graph.in_block[j]:
            if inner < graph.offsets[n + j + 1] and graph.neighbours[inner] == i:
                inner += np.uint64(1)
            else:
                first += block * load(work.q, 2 * i)
                second += block * load(work.q, 2 * i + 1)
        elif outer < graph.offsets[j + 1] and graph.neighbours[outer] == i:
            outer += np.uint64(1)
        else:
            first, second = first + load(work.q, 2 * i), second + load(work.q, 2 * i + 1)
    return first, second


@helper
def _count(graph: Graph, floor: float, sees_plateaus: bool, work: Work) -> None:
    """The group sizes, and `_keep` of each group's weighted links and null links to each node.

    Null links are a difference, in which float32 loses tiny memberships. Weights can make those
    grow, so `sees_plateaus` sums them again wherever little is left.
    """
    n = graph.in_block.size
    link, null = load(work.weights, _LINK), load(work.weights, _NULL)
    block = load(work.weights, _BLOCK)
    out0 = out1 = in0 = in1 = spread(0.0)
    for j in range(n):
        if graph.in_block[j]:
            in0, in1 = in0 + load(work.q, 2 * j), in1 + load(work.q, 2 * j + 1)
        else:
            out0, out1 = out0 + load(work.q, 2 * j), out1 + load(work.q, 2 * j + 1)
    size0, size1 = out0 + in0, out1 + in1
    store(work.sizes, 0, size0)
    store(work.sizes, 1, size1)
    little = if_positive(absolute(link - null) + absolute(block - 1.0), _LITTLE_LEFT, -1.0)
    for j in range(n):
        linked0, linked1 = _neighbour_memberships(graph, j, work.q)
        if graph.in_block[j]:
            inner0, inner1 = _neighbour_memberships(graph, n + j, work.q)
            unlinked0 = (out0 - linked0) + block * (in0 - inner0)
            unlinked1 = (out1 - linked1) + block * (in1 - inner1)
            linked0, linked1 = linked0 + block * inner0, linked1 + block * inner1
        else:
            unlinked0, unlinked1 = size0 - linked0, size1 - linked1
        if not graph.counts_diagonal:
            unlinked0 -= load(work.q, 2 * j)
            unlinked1 -= load(work.q, 2 * j + 1)
        if sees_plateaus:
            lost0, lost1 = little * size0 - unlinked0, little * size1 - unlinked1
            if any_positive(maximum(lost0, lost1)):
                summed0, summed1 = _null_links(graph, j, work)
                unlinked0 = if_positive(lost0, summed0, unlinked0)
                unlinked1 = if_positive(lost1, summed1, unlinked1)
        _keep(link * linked0, null * maximum(unlinked0, 0.0), floor, 2 * j, work)
        _keep(link * linked1, null * maximum(unlinked1, 0.0), floor, 2 * j + 1, work)


@helper
def _rho_from_counts(graph: Graph, w: float, floor: float, tolerance: float, work: Work) -> None:
    if w < 1:
        mean_degree = graph.offsets[-1] / graph.in_block.size
        counts, found = (work.linked, work.unlinked, work.sizes), (work.rho, work.not_rho)
        constrain(counts, w, mean_degree, floor, tolerance, work.betas, found)
    else:
        for row in range(len(work.rho)):
            _keep(load(work.linked, row), load(work.unlinked, row), floor, row, work)


@helper
def _update(graph: Graph, limits: Limits, work: Work) -> None:
    """From ρ to new memberships (Eq. 3.6, as log-odds). The outcome is their change.

    On a plateau that is to be left, it is 1.
    """
    n, floor = graph.in_block.size, limits.floor
    link_weight, null_weight = load(work.weights, _E_LINK), load(work.weights, _E_NULL)
    # First the log-odds of a node with no links.
    outside = inside = spread(0.0)
    for j in range(n):
        link = log_ratio(load(work.rho, 2 * j + 1), load(work.rho, 2 * j))
        null = null_weight * log_ratio(load(work.not_rho, 2 * j + 1), load(work.not_rho, 2 * j))
        store(work.link_odds, j, link_weight * link - null)
        if not graph.counts_diagonal:
            store(work.log_odds, j, 0.0 - null)  # node j has no null link to itself
        if graph.in_block[j]:
            inside += null
        else:
            outside += null
    least = floor * n
    outside += log_ratio(maximum(load(work.sizes, 1), least), maximum(load(work.sizes, 0), least))

    for i in range(n):
        inner = inside
        if graph.in_block[i]:
            inner = load(work.weights, _E_BLOCK) * (
                inside + _neighbour_sum(graph, n + i, work.link_odds)
            )
        if not graph.counts_diagonal:
            inner += load(work.log_odds, i)
        store(work.log_odds, i, outside + inner + _neighbour_sum(graph, i, work.link_odds))

    # In a loop of their own, the exponentials of several nodes overlap in the processor.
    for i in range(n):
        store(work.link_odds, i, lesser_odds(load(work.log_odds, i)))
    change = growth = spread(0.0)
    for i in range(n):
        first, second = memberships(load(work.log_odds, i), load(work.link_odds, i))
        change = maximum(change, absolute(second - load(work.q, 2 * i + 1)))
        if limits.leaves_plateaus:
            growth = maximum(growth, first - LEAST_GROWTH * load(work.q, 2 * i))
            growth = maximum(growth, second - LEAST_GROWTH * load(work.q, 2 * i + 1))
        store(work.q, 2 * i, first)
        store(work.q, 2 * i + 1, second)
    store(work.outcome, 0, if_positive(growth - floor, 1.0, change))


@helper
def _score(floor: float, work: Work) -> None:
    """The outcome is 𝓛 of Eq. 5.2, from the counts and ρ."""
    n, one, total = len(work.link_odds), spread(1.0), spread(0.0)
    for row in range(2 * n):
        linked, unlinked = load(work.linked, row), load(work.unlinked, row)
        rho, not_rho = load(work.rho, row), load(work.not_rho, row)
        total += linked * log_ratio(rho, one) + unlinked * log_ratio(not_rho, one)
    for group in range(2):
        size = load(work.sizes, group)
        total += size * log_ratio(maximum(size / n, floor), one)
    store(work.outcome, 0, total)


@helper
def _put(values: np.ndarray, run: int, rows: np.ndarray, lane: int) -> None:
    for row in range(len(rows)):
        rows[row, lane] = values[run, row]


@helper
def _begin(
    q: np.ndarray, run: int, weights: np.ndarray, pattern: int, lane: int, work: Work
) -> None:
    _put(q, run, work.q, lane)
    _put(weights, pattern, work.weights, lane)
    work.betas[0, lane] = work.betas[1, lane] = 0


@helper
def _take(rows: np.ndarray, lane: int, q: np.ndarray, run: int) -> None:
    for row in range(len(rows)):
        q[run, row] = rows[row, lane]


@kernel
def run_all(
    graph: Graph,
    weights: np.ndarray,
    limits: Limits,
    w: float,
    first_steps: int,
    q: np.ndarray,
    work: Work,
    records: Records,
) -> None:
    """The first `first_steps` rows of q hold ρ. If there are any, later runs start as they do."""
    tol, max_iter, floor, leaves_plateaus = limits
    objective, change, iterations, run_in = records
    n_runs, n_starts = len(q), len(q) // len(weights)

    # An E-step turns the starts that are ρ into memberships.
    for first in range(0, first_steps, WIDTH):
        batch = min(WIDTH, first_steps - first)
        for lane in range(batch):
            _put(q, first + lane, work.linked, lane)
            _put(weights, (first + lane) // n_starts, work.weights, lane)
        for row in range(len(work.linked)):
            rho = load(work.linked, row)
            _keep(rho, maximum(1.0 - rho, 0.0), floor, row, work)
        _update(graph, limits, work)  # the sizes are still equal: π = 1/2
        for lane in range(batch):
            _take(work.q, lane, q, first + lane)

    # EM, from the last run down, so that no start is overwritten while others still need it.
    waiting = unfinished = n_runs if max_iter else 0
    while unfinished:
        for lane in range(WIDTH):
            if run_in[lane] == IDLE and waiting:
                waiting -= 1
                _begin(
                    q, waiting % (first_steps or n_runs), weights, waiting // n_starts, lane, work
                )
                run_in[lane] = waiting
        _count(graph, 0.0 if w < 1 else floor, leaves_plateaus, work)  # at w = 1, straight to ρ
        if w < 1:
            _rho_from_counts(graph, w, floor, _IN_EM, work)
        _update(graph, limits, work)
        for lane in range(WIDTH):
            run = run_in[lane]
            if run != IDLE:
                iterations[run] += 1
                change[run] = work.outcome[0, lane]
                if change[run] < tol or iterations[run] >= max_iter:
                    _take(work.q, lane, q, run)
                    run_in[lane] = IDLE
                    unfinished -= 1

    # 𝓛 where each run has ended.
    for first in range(0, n_runs, WIDTH):
        batch = min(WIDTH, n_runs - first)
        for lane in range(batch):
            _begin(q, first + lane, weights, (first + lane) // n_starts, lane, work)
        _count(graph, 0.0, leaves_plateaus, work)
        _rho_from_counts(graph, w, floor, _IN_A_SCORE, work)
        _score(floor, work)
        for lane in range(batch):
            objective[first + lane] = work.outcome[0, lane]

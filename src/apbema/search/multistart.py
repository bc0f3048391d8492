"""The default search for the best maximum of 𝓛, in three stages.

1. Short runs of EM from many starts.
2. Annealing of the better runs, unless most runs already agree.
3. EM to convergence, for the best.
"""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from apbema import metrics
from apbema.model.settings import Starts
from apbema.search.budget import within
from apbema.search.first_runs import first_runs
from apbema.search.maxima import Run, by_partition, runs_of
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.refinement import refine
from apbema.search.starts import from_partitions
from apbema.search.streams import Stream
from apbema.search.workers import Workers


class _Round(NamedTuple):
    """Of annealing: the best `share` of the starts, from the temperature `hottest`."""

    share: float
    hottest: float


# All work is in the units of `PreparedNetwork.work`.

# Stage 1
_SHORT_RUNS_WORK = 100_000_000
_LEAST_SHORT_RUN = 6
# The search stops early once this share of its starts agree with the best.
_CLEAR_MAJORITY = 0.75
# Two starts agree if 𝓛 differs by at most this part of it, and at most this share of nodes moves.
_SAME_OBJECTIVE, _SAME_PARTITION = 1e-4, 0.1
# A search with less work than this is quick anyway, and never stops early.
_LEAST_WORK = 500_000

# Stage 2
_ANNEALING_WORK = 250_000_000
_ROUNDS = (
    _Round(share=1 / 4, hottest=6.0),
    _Round(share=1 / 16, hottest=3.0),
    _Round(share=1 / 32, hottest=1.5),
)
_COLDEST = 0.3
_LEAST_PASSES, _MOST_PASSES = 8, 60

# Stage 3
_CONVERGING_WORK = 100_000_000
_LEAST_BLOCK = 50
_EXPECTED_ITERATIONS = 4 * _LEAST_BLOCK


class Found(NamedTuple):
    runs: list[list[Run]]
    """By partition, best first."""
    stopped_early: bool = False


def find_maxima(
    network: PreparedNetwork,
    options: SearchOptions,
    workers: Workers,
    keep: int = 1,
    proposal: np.ndarray | None = None,
) -> Found:
    """The first `keep` partitions have memberships, and ran to the end.

    Without `refine` it is plain EM to the end, from every start. With it,
    the partition `proposal` is one more start.
    """
    if not options.refine:
        return Found(by_partition(first_runs(network, options, workers, keep)))

    short = replace(options, max_iter=_short_run_length(network, options))
    runs, is_clear = _short_runs(network, short, workers, keep)
    if proposal is not None:
        proposed = run_from(network, proposal, short)
        runs += refine(network, [proposed], short.n_groups, short.em_settings)
    if options.drawn_starts and not is_clear:  # annealing would leave a caller's only start behind
        runs = _annealed(network, runs, short, workers)
    return Found(by_partition(_converged(network, runs, options, workers, keep)), is_clear)


def run_from(network: PreparedNetwork, labels: np.ndarray, options: SearchOptions) -> Run:
    """EM from one partition."""
    start = from_partitions(labels[None], options.n_groups)
    [run] = runs_of(network.run_em(start, options.em_settings))
    return run


def _short_run_length(network: PreparedNetwork, options: SearchOptions) -> int:
    affordable = _SHORT_RUNS_WORK // (network.work(options.n_groups) * options.n_starts)
    return within(affordable, _LEAST_SHORT_RUN, options.max_iter)


def _short_runs(
    network: PreparedNetwork, options: SearchOptions, workers: Workers, keep: int
) -> tuple[list[Run], bool]:
    """Stage 1. Also says whether the answer is clear, in which case some starts may be left out."""
    if not options.stop_early or keep > 1:
        return first_runs(network, options, workers, keep), False
    is_clear = partial(_is_clear, work=network.work(options.n_groups))
    runs = first_runs(network, options, workers, is_enough=is_clear)
    return runs, is_clear(runs)


def _is_clear(runs: list[Run], work: int) -> bool:
    """Whether most starts have ended at the best answer, so that more search would not pay."""
    if work * len(runs) < _LEAST_WORK:
        return False
    best = max(runs, key=lambda run: run.objective)

    def agrees(run: Run) -> bool:
        if best.objective - run.objective > _SAME_OBJECTIVE * abs(best.objective):
            return False
        return metrics.share_moved(metrics.confusion(best.labels, run.labels)) <= _SAME_PARTITION

    return sum(map(agrees, runs)) >= max(_CLEAR_MAJORITY * len(runs), 2)


def _annealed(
    network: PreparedNetwork, runs: list[Run], options: SearchOptions, workers: Workers
) -> list[Run]:
    """Stage 2: ever fewer of the best runs are annealed, from ever lower temperatures."""
    c = options.n_groups

    def anneal(temperatures: np.ndarray, task: tuple[Run, np.random.Generator]) -> Run:
        run, rng = task
        [annealed] = refine(network, [run], c, options.em_settings, temperatures, rng)
        return annealed

    for number, (share, hottest) in enumerate(_ROUNDS):
        chosen = _best_of_each_partition(runs)[: math.ceil(share * options.n_starts)]
        affordable = _ANNEALING_WORK // (network.work(c) * len(chosen) * len(_ROUNDS))
        if affordable < _LEAST_PASSES:
            continue
        temperatures = np.geomspace(hottest, _COLDEST, min(affordable, _MOST_PASSES))
        rngs = Stream.ANNEALING.of(options.seed, number).spawn(len(chosen))
        tasks = zip(chosen, rngs, strict=True)
        annealed = workers.map(partial(anneal, temperatures), tasks, len(chosen), "annealing")
        runs = _replaced(runs, chosen, list(annealed))
    return runs


def _converged(
    network: PreparedNetwork, runs: list[Run], options: SearchOptions, workers: Workers, keep: int
) -> list[Run]:
    """Stage 3: EM from the best partitions, while the budget lasts and until they stay the best.

    𝓛 often falls a little as EM converges, so a run that was cut short may not come first. Runs
    go on in blocks of iterations that double, so that one which falls behind is soon left.
    """
    settings = options.em_settings

    def is_unfinished(run: Run) -> bool:
        return not run.converged and run.iterations < settings.max_iter

    def continued(run: Run) -> Run:
        if run.memberships is None:
            return run_from(network, run.labels, options)
        block = within(run.iterations, _LEAST_BLOCK, settings.max_iter - run.iterations)
        start = Starts(run.memberships[None], are_rho=False)
        [further] = runs_of(network.run_em(start, settings._replace(max_iter=block)))
        further.iterations += run.iterations
        return further

    iterations_left = _CONVERGING_WORK // network.work(options.n_groups)
    while True:
        ranked = _best_of_each_partition(runs)
        needed = [run for run in ranked[:keep] if is_unfinished(run) or run.memberships is None]
        rivals = [run for run in ranked[keep:] if is_unfinished(run)]
        chosen = needed + rivals[: max(iterations_left // _EXPECTED_ITERATIONS, 0)]
        if not chosen:
            return runs
        further = list(workers.map(continued, chosen, len(chosen), "converging"))
        for before, after in zip(chosen, further, strict=True):
            iterations_left -= abs(after.iterations - before.iterations)
        runs = _replaced(runs, chosen, further)


def _best_of_each_partition(runs: list[Run]) -> list[Run]:
    return [same[0] for same in by_partition(runs)]


def _replaced(runs: list[Run], old: list[Run], new: list[Run]) -> list[Run]:
    successors = dict(zip(map(id, old), new, strict=True))
    return [successors.get(id(run), run) for run in runs]

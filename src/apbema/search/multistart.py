"""Short runs from many starts, annealing for the better ones, and convergence for the best."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, cycle, islice, pairwise
from typing import NamedTuple

import numpy as np

from apbema import metrics
from apbema.model.settings import Starts
from apbema.search import spectral
from apbema.search.maxima import Run, by_partition, split
from apbema.search.options import SearchOptions, within
from apbema.search.prepared import PreparedNetwork
from apbema.search.refinement import refine
from apbema.search.starts import from_partitions, random_starts
from apbema.search.workers import Workers


class _Round(NamedTuple):
    """Of annealing: the best `share` of the starts, from the temperature `hottest`."""

    share: float
    hottest: float


# Spectral starts come first: a large network gets few starts, and random ones do worst there.
_MIX = ("near-flat", "uniform-rho", "random", "spectral", "near-flat")
_LEADING_SPECTRAL = 3
# A hard start would freeze its own mistakes, through the ρ that are 0.
_SPECTRAL_BLUR = 0.1

# The search stops early once this share of its starts agree with the best.
_CLEAR_MAJORITY = 0.75
# Two starts agree if 𝓛 differs by at most this part of it, and at most this share of nodes moves.
_SAME_OBJECTIVE, _SAME_PARTITION = 1e-4, 0.1
# A search with less work than this is quick anyway, and never stops early.
_LEAST_WORK = 500_000

# Budgets, in the units of `PreparedNetwork.work`.
_BATCH_WORK = 1_000_000
_SHORT_RUNS_WORK = 100_000_000
_ANNEALING_WORK = 250_000_000
_FINISHING_WORK = 100_000_000
_LEAST_SHORT_RUN = 6
_LEAST_PASSES, _MOST_PASSES = 8, 60
_ROUNDS = _Round(share=1 / 4, hottest=6.0), _Round(1 / 16, 3.0), _Round(1 / 32, 1.5)
_LEAST_BLOCK = 50
_COLDEST = 0.3
_KEPT_MEMBERSHIPS = 20_000_000


def search(
    network: PreparedNetwork,
    options: SearchOptions,
    workers: Workers,
    keep: int = 1,
    proposal: np.ndarray | None = None,
) -> list[list[Run]]:
    """The runs by partition, best first. The first `keep` have memberships, and were run out.

    Without `refine` this is the paper's protocol: plain EM to the end, from every start. With it,
    the partition `proposal` is one more start.
    """
    if not options.refine:
        return by_partition(first_runs(network, options, workers, keep))

    short = replace(options, max_iter=_short_run_length(network, options))
    runs, is_clear = _short_runs(network, short, workers, keep)
    if proposal is not None:
        runs += refine(
            network, [run_from(network, proposal, short)], short.n_groups, short.em_settings
        )
    if not is_clear:
        runs = _annealed(network, runs, short, workers)
    return by_partition(_converged(network, runs, options, workers, keep))


def run_from(network: PreparedNetwork, labels: np.ndarray, options: SearchOptions) -> Run:
    """EM from one partition."""
    start = from_partitions(labels[None], options.n_groups)
    return split(network.run_em(start, options.em_settings))[0]


def _short_run_length(network: PreparedNetwork, options: SearchOptions) -> int:
    affordable = _SHORT_RUNS_WORK // (network.work(options.n_groups) * options.n_starts)
    return within(affordable, _LEAST_SHORT_RUN, options.max_iter)


def _short_runs(
    network: PreparedNetwork, options: SearchOptions, workers: Workers, keep: int
) -> tuple[list[Run], bool]:
    """Stage 1. Also says whether the answer is clear, in which case some starts may be left out."""
    may_stop_early = options.stops_early and keep == 1
    runs: list[Run] = []
    for runs in _growing_runs(network, options, workers, keep):
        if may_stop_early and _is_clear(runs, network.work(options.n_groups)):
            return runs, True
    return runs, False


def _annealed(
    network: PreparedNetwork, runs: list[Run], options: SearchOptions, workers: Workers
) -> list[Run]:
    """Stage 2: ever fewer of the best runs are annealed, from ever lower temperatures."""
    c = options.n_groups

    def anneal(temperatures: np.ndarray, task: tuple[Run, np.random.Generator]) -> list[Run]:
        run, rng = task
        return refine(network, [run], c, options.em_settings, temperatures, rng)

    for number, (share, hottest) in enumerate(_ROUNDS):
        chosen = [same[0] for same in by_partition(runs)[: math.ceil(share * options.n_starts)]]
        affordable = _ANNEALING_WORK // (network.work(c) * len(chosen) * len(_ROUNDS))
        passes = min(affordable, _MOST_PASSES)
        if passes >= _LEAST_PASSES:
            rngs = np.random.default_rng([options.seed, 1, number]).spawn(len(chosen))
            cooling = partial(anneal, np.geomspace(hottest, _COLDEST, passes))
            finished = workers.map(
                cooling, zip(chosen, rngs, strict=True), len(chosen), "annealing"
            )
            runs = _replaced(runs, chosen, list(chain(*finished)))
    return runs


def _is_clear(runs: list[Run], work: int) -> bool:
    """Whether most starts have ended at the best answer, so that more search would not pay."""
    if work * len(runs) < _LEAST_WORK:
        return False
    best = max(runs, key=lambda run: run.objective)
    agreeing = sum(
        best.objective - run.objective <= _SAME_OBJECTIVE * abs(best.objective)
        and metrics.share_moved(metrics.confusion(best.labels, run.labels)) <= _SAME_PARTITION
        for run in runs
    )
    return agreeing >= max(_CLEAR_MAJORITY * len(runs), 2)


def first_runs(
    network: PreparedNetwork, options: SearchOptions, workers: Workers, keep: int = 1
) -> list[Run]:
    return list(_growing_runs(network, options, workers, keep))[-1]


def _growing_runs(
    network: PreparedNetwork, options: SearchOptions, workers: Workers, keep: int
) -> Iterator[list[Run]]:
    """EM, and with `refine` a round of moves. Yields the runs of two batches, and then all."""
    c, settings = options.n_groups, options.em_settings
    batches = list(_batches(options, max(_BATCH_WORK // network.work(c), 1)))

    def run_batch(draw: Callable[[], Starts]) -> list[Run]:
        runs = split(network.run_em(draw(), settings))
        return refine(network, runs, c, settings) if options.refine else runs

    runs: list[Run] = []
    room = max(_KEPT_MEMBERSHIPS // (network.n * c), keep)
    draws = _draws(network, options, batches, workers)
    leading = min(2, len(batches)) if options.stops_early else 0
    for count in leading, len(batches) - leading:
        if not count:
            continue
        for batch in workers.map(run_batch, islice(draws, count), count, f"{c} groups"):
            runs += batch
            if len(runs) > room:
                leaders = {id(same[0]) for same in by_partition(runs)[:room]}
                for run in runs:
                    run.memberships = run.memberships if id(run) in leaders else None
        yield runs


def _converged(
    network: PreparedNetwork, runs: list[Run], options: SearchOptions, workers: Workers, keep: int
) -> list[Run]:
    """Stage 3: EM from the best partitions, while the budget lasts and until they stay the best.

    𝓛 often falls a little as EM converges, so a run that was cut short may not come first. Runs
    go on in blocks of iterations that double, so that one which falls behind is soon left.
    """
    c, settings = options.n_groups, options.em_settings

    def is_open(run: Run) -> bool:
        return not run.converged and run.iterations < settings.max_iter

    def go_on(run: Run) -> Run:
        if run.memberships is None:
            return run_from(network, run.labels, options)
        block = within(run.iterations, _LEAST_BLOCK, settings.max_iter - run.iterations)
        rest = settings._replace(max_iter=block)
        [end] = split(network.run_em(Starts(run.memberships[None], are_rho=False), rest))
        end.iterations += run.iterations
        return end

    budget = _FINISHING_WORK // network.work(c)
    while True:
        leaders = [same[0] for same in by_partition(runs)]
        chosen = [run for run in leaders[:keep] if is_open(run) or run.memberships is None]
        affordable = max(budget // (4 * _LEAST_BLOCK), 0)
        chosen += [run for run in leaders[keep:] if is_open(run)][:affordable]
        if not chosen:
            return runs
        finished = list(workers.map(go_on, chosen, len(chosen), "converging"))
        budget -= sum(
            abs(b.iterations - a.iterations) for a, b in zip(chosen, finished, strict=True)
        )
        runs = _replaced(runs, chosen, finished)


def _replaced(runs: list[Run], old: list[Run], new: list[Run]) -> list[Run]:
    successors = dict(zip(map(id, old), new, strict=True))
    return [successors.get(id(run), run) for run in runs]


def _batches(options: SearchOptions, size: int) -> Iterator[tuple[str, range]]:
    counts = {options.start: options.n_starts}
    if options.start == "mixed":
        kinds = chain(["spectral"] * _LEADING_SPECTRAL, cycle(_MIX))
        counts = Counter(islice(kinds, options.n_starts))
    for kind, count in counts.items():
        cuts = {*range(0, count, size), count}
        if kind == "spectral":  # so that the first two batches are work for two threads
            cuts.add(min(size, count) // 2)
        yield from ((kind, range(*span)) for span in pairwise(sorted(cuts)))


def _draws(
    network: PreparedNetwork,
    options: SearchOptions,
    batches: list[tuple[str, range]],
    workers: Workers,
) -> Iterator[Callable[[], Starts]]:
    """For each batch, a function that gives its starts in whatever thread calls it."""
    c, rng = options.n_groups, np.random.default_rng(options.seed)

    def embed(by_degree: int) -> np.ndarray:
        own = np.random.default_rng([options.seed, 2, by_degree])
        return spectral.embed(network.adjacency, c, bool(by_degree), own)

    def spectral_starts(indices: range) -> Starts:
        rngs = {k: np.random.default_rng([options.seed, 3, k]) for k in indices}
        labels = [spectral.cluster(embeddings[k % 2], c, rngs[k]) for k in indices]
        return from_partitions(np.array(labels), c, _SPECTRAL_BLUR)

    needed = min(sum(len(indices) for kind, indices in batches if kind == "spectral"), 2)
    embeddings = list(workers.map(embed, range(needed), needed, "embedding"))
    for kind, indices in batches:
        if kind == "spectral":
            yield partial(spectral_starts, indices)
        else:
            yield partial(Starts, *random_starts(kind, len(indices), network.n, c, rng))

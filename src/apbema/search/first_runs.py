"""Drawing the starts of a search, and running EM from them in batches."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, cycle, islice, pairwise
from typing import NamedTuple

import numpy as np

from apbema.model.settings import Starts
from apbema.search import spectral
from apbema.search.maxima import Run, by_partition, runs_of
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.refinement import refine
from apbema.search.starts import from_partitions, random_starts
from apbema.search.streams import Stream
from apbema.search.workers import Workers

# Spectral starts come first: a large network gets few starts, and random ones do worst there.
_LEADING_SPECTRAL = 3
_MIX = ("near-flat", "uniform-rho", "random", "spectral", "near-flat")
# A hard start would freeze its own mistakes, through the ρ that are 0.
_SPECTRAL_BLUR = 0.1
# In the units of `PreparedNetwork.work`, for one iteration.
_BATCH_WORK = 1_000_000
_BATCHES_BEFORE_STOPPING = 2
_KEPT_MEMBERSHIPS = 20_000_000


class _Batch(NamedTuple):
    kind: str
    numbers: range
    """Of its starts, among all of that kind."""


def first_runs(
    network: PreparedNetwork,
    options: SearchOptions,
    workers: Workers,
    keep: int = 1,
    is_enough: Callable[[list[Run]], bool] | None = None,
) -> list[Run]:
    """EM from each start, and with `options.refine` a round of single-node moves.

    If the runs of the first batches are enough, the other starts are left out. At least the best
    `keep` partitions keep their memberships.
    """
    c, settings = options.n_groups, options.em_settings
    batches = list(_batches(options, size=max(_BATCH_WORK // network.work(c), 1)))
    draws = _draws(network, options, batches, workers)
    room = max(_KEPT_MEMBERSHIPS // (network.n * c), keep)
    runs: list[Run] = []

    def run_batch(draw: Callable[[], Starts]) -> list[Run]:
        ended = runs_of(network.run_em(draw(), settings))
        return refine(network, ended, c, settings) if options.refine else ended

    def run_next(count: int) -> None:
        for ended in workers.map(run_batch, islice(draws, count), count, f"{c} groups"):
            runs.extend(ended)
            _drop_memberships(runs, room)

    if is_enough is None or len(batches) <= _BATCHES_BEFORE_STOPPING:
        run_next(len(batches))
        return runs
    run_next(_BATCHES_BEFORE_STOPPING)
    if not is_enough(runs):
        run_next(len(batches) - _BATCHES_BEFORE_STOPPING)
    return runs


def _drop_memberships(runs: list[Run], room: int) -> None:
    """To bound the memory, only so many of the best partitions keep theirs."""
    if len(runs) <= room:
        return
    best = {id(same[0]) for same in by_partition(runs)[:room]}
    for run in runs:
        if id(run) not in best:
            run.memberships = None


def _batches(options: SearchOptions, size: int) -> Iterator[_Batch]:
    if options.partition is not None:
        yield _Batch("given", range(1))
    counts = {options.start: options.drawn_starts}
    if options.start == "mixed":
        kinds = chain(["spectral"] * _LEADING_SPECTRAL, cycle(_MIX))
        counts = Counter(islice(kinds, options.drawn_starts))
    for kind, count in counts.items():
        cuts = {*range(0, count, size), count}
        if kind == "spectral":  # so that the first two batches are work for two threads
            cuts.add(min(size, count) // 2)
        for first, stop in pairwise(sorted(cuts)):
            yield _Batch(kind, range(first, stop))


def _draws(
    network: PreparedNetwork, options: SearchOptions, batches: list[_Batch], workers: Workers
) -> Iterator[Callable[[], Starts]]:
    """For each batch, a function that gives its starts in whatever thread calls it.

    Spectral starts take turns between two embeddings: with the degrees divided out, and with them.
    """
    c, rng = options.n_groups, Stream.RANDOM_STARTS.of(options.seed)

    def embed(number: int) -> np.ndarray:
        own_rng = Stream.EMBEDDING.of(options.seed, number)
        return spectral.embed(network.kernel_form, c, by_degree=number == 1, rng=own_rng)

    def spectral_starts(numbers: range) -> Starts:
        labels = [
            spectral.cluster(embeddings[k % 2], c, Stream.SPECTRAL_START.of(options.seed, k))
            for k in numbers
        ]
        return from_partitions(np.array(labels), c, _SPECTRAL_BLUR)

    n_spectral = sum(len(batch.numbers) for batch in batches if batch.kind == "spectral")
    n_embeddings = min(n_spectral, 2)
    embeddings = list(workers.map(embed, range(n_embeddings), n_embeddings, "embedding"))
    for kind, numbers in batches:
        if kind == "given":
            assert options.partition is not None
            yield partial(from_partitions, options.partition[None], c)
        elif kind == "spectral":
            yield partial(spectral_starts, numbers)
        else:  # drawn here and now, since they share one stream of random numbers
            n, width = network.kernel_form.shape
            yield partial(Starts, *random_starts(kind, len(numbers), n, c, rng, width))

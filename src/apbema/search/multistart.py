"""The loop over starts."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, cycle, islice
from typing import TypeVar

import numpy as np

from apbema.model.settings import Starts
from apbema.search.maxima import Peak, Tally
from apbema.search.plan import Plan
from apbema.search.problem import Problem
from apbema.search.refinement import climb_and_refine
from apbema.search.spectral import spectral_partition
from apbema.search.starts import from_partitions, random_starts

# Spectral starts come first: a large network gets few starts, and random ones do worst there.
_MIX = ("near-flat", "uniform-rho", "random", "spectral", "near-flat")
_LEADING_SPECTRAL = 2
# A hard start would freeze its own mistakes, through the ρ that are 0.
_SPECTRAL_BLUR = 0.1
_WORK_PER_BATCH = 1_000_000

Item = TypeVar("Item")


def search(problem: Problem, plan: Plan, keep: int = 1, progress: bool = False) -> list[Peak]:
    """Climb from every start. Returns the peaks, best first, `keep` of them with memberships."""
    tally, rng, rules = Tally(keep), np.random.default_rng(plan.seed), plan.rules
    batches = list(_batches(plan, max(_WORK_PER_BATCH // problem.work(plan.n_groups), 1)))
    for kind, indices in with_progress(batches, f"{plan.n_groups} groups", progress):
        starts = _draw(problem, kind, indices, plan.n_groups, rng)
        tally.add(
            climb_and_refine(problem, starts, rules)
            if plan.refine
            else problem.climb(starts, rules)
        )
    return tally.best_first()


def with_progress(items: Iterable[Item], title: str, wanted: bool) -> Iterable[Item]:
    """Show a bar on standard error, if it is wanted and that is a terminal."""
    if not wanted:
        return items
    from tqdm import tqdm

    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    return tqdm(items, desc=title, leave=False, disable=None, bar_format=layout)


def _batches(plan: Plan, size: int) -> Iterator[tuple[str, range]]:
    counts = {plan.start: plan.n_starts}
    if plan.start == "mixed":
        kinds = chain(["spectral"] * _LEADING_SPECTRAL, cycle(_MIX))
        counts = Counter(islice(kinds, plan.n_starts))
    for kind, count in counts.items():
        for first in range(0, count, size):
            yield kind, range(first, min(first + size, count))


def _draw(problem: Problem, kind: str, indices: range, c: int, rng: np.random.Generator) -> Starts:
    if kind != "spectral":
        return random_starts(kind, len(indices), problem.n, c, rng)
    labels = [
        spectral_partition(problem.evidence, c, by_degree=index % 2 == 1, rng=rng)
        for index in indices
    ]
    return from_partitions(np.array(labels), c, _SPECTRAL_BLUR)

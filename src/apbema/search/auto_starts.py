"""`starts: auto`, our choice of starts for EM. The paper does not say how it chose its own.

It is `model.tabu` where that applies, and else `model.restarts`. At w < 1, or without the diagonal,
the tabu search adds to the finalists of the restarts. EM from a finalist never stops on a plateau.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from apbema.kernels.two_groups import Pattern
from apbema.model import restarts, tabu
from apbema.model.settings import EMSettings, Starts
from apbema.search.best_start import Climber, best_of
from apbema.search.result import Winner
from apbema.search.starts import random_starts

_FURTHER = 8
_UNWEIGHTED, _USUAL_EFFORT = Pattern(), tabu.Effort()


def best_with_auto_starts(
    climber: Climber,
    n_groups: int,
    kind: str,
    settings: EMSettings,
    rng: np.random.Generator,
    patterns: Sequence[Pattern],
    effort: tabu.Effort = _USUAL_EFFORT,
) -> dict[Pattern, Winner]:
    """Each pattern gets the random numbers that it would draw alone."""
    settings, winners = settings._replace(leaves_plateaus=True), dict[Pattern, Winner]()
    if _UNWEIGHTED in patterns and climber.can_walk(n_groups):
        state = rng.bit_generator.state
        finalists, walks = tabu.finalists(climber.walk, climber.adjacency.shape[0], rng, effort)
        rng.bit_generator.state = state
        if climber.has_closed_form(settings):
            climb = partial(climber.climb, pattern=_UNWEIGHTED)
            starts, runs = tabu.softened(finalists, settings, climb)
            winners[_UNWEIGHTED] = best_of(starts, runs, len(runs.objective))._replace(
                restarts=walks
            )
        else:  # or a comparison with w = 1 would be one of the searches
            further = tabu.blurred(finalists.labels[:_FURTHER])
            winners = best_with_restarts(climber, 2, kind, settings, rng, [_UNWEIGHTED], further)
            rng.bit_generator.state = state
    if others := [pattern for pattern in patterns if pattern not in winners]:
        winners |= best_with_restarts(climber, n_groups, kind, settings, rng, others)
    return winners


def best_with_restarts(
    climber: Climber,
    n_groups: int,
    kind: str,
    settings: EMSettings,
    rng: np.random.Generator,
    patterns: Sequence[Pattern],
    further: Starts | None = None,
) -> dict[Pattern, Winner]:
    """`kind` is that of the first starts. Any `further` starts join the finalists."""
    first = random_starts(kind, restarts.FIRST_STARTS, climber.adjacency.shape[0], n_groups, rng)
    chosen = climber.promising_starts(first, settings, rng, patterns)
    if further:
        rho = restarts.as_rho(climber.adjacency, further).values
        chosen = [(Starts(np.r_[starts.values, rho], True), count) for starts, count in chosen]
    # The finalists of all patterns run together, which keeps the lanes busy.
    most = np.arange(max(len(starts.values) for starts, _ in chosen))
    finalists = np.array([starts.values[most % len(starts.values)] for starts, _ in chosen])
    runs = climber.climb_each(Starts(finalists, are_rho=True), settings, patterns)
    return {
        pattern: best_of(Starts(values, are_rho=True), own, len(most))._replace(restarts=count)
        for pattern, values, own, (_, count) in zip(patterns, finalists, runs, chosen, strict=True)
    }

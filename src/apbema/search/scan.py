"""`scan_heterogeneity`: following maxima in w, as in the paper's Figs. 7 and 8."""

import math
import warnings
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError, SearchWarning
from apbema.kernels import any_groups
from apbema.model.settings import EMSettings, Starts
from apbema.network.confidence import recorded_confidence
from apbema.network.convert import convert
from apbema.network.input_options import InputOptions
from apbema.search.budget import within
from apbema.search.diagnosis import has_settled
from apbema.search.maxima import Run, by_partition, partitions
from apbema.search.models import APBEMA
from apbema.search.multistart import search
from apbema.search.options import (
    DEFAULT_STEP,
    SearchOptions,
    search_options,
    whole_number,
    whole_seed,
)
from apbema.search.prepared import PreparedNetwork
from apbema.search.workers import Workers

_LEAST_STEP = 1e-4
_SEARCH_SETTINGS = "n_starts", "stop_early", "start", "refine", "tol", "max_iter", "weighted_e_step"
# The work for all steps of one branch, unless `max_iter` is given. A step that has not converged
# does little harm, since the next goes on from where it ended.
_BRANCH_WORK = 3_000_000_000
_LEAST_ITERATIONS = 40


class Branch(NamedTuple):
    """One maximum, followed over the whole range. Each array has a row for each w."""

    found_at: float
    """The end, 0 or 1, from which it was followed."""
    objective: np.ndarray
    log_likelihood: np.ndarray
    labels: np.ndarray
    converged: np.ndarray


class Crossing(NamedTuple):
    """Two branches change order, at a w interpolated between two steps."""

    w: float
    objective: float
    before: int
    """The position in `Scan.branches` of the branch that is higher at smaller w."""
    after: int
    leading: bool
    """Whether the best partition changes here."""


@dataclass(frozen=True, eq=False)
class Scan:
    """Branches of 𝓛 over w, in the order of their 𝓛 at w = 1, and where they cross."""

    nodes: Sequence[Hashable] = field(repr=False)
    w: np.ndarray = field(repr=False)
    branches: list[Branch] = field(repr=False)
    crossings: list[Crossing]
    settings: dict[str, Any] = field(repr=False)


def scan_heterogeneity(
    network: Any,
    n_groups: int | None = None,
    seed: int | np.random.Generator | None = 0,
    *,
    step: float = DEFAULT_STEP,
    n_maxima: int = 1,
    confidence: Any = None,
    progress: bool = False,
    threads: int | None = None,
    weights: str | None = None,
    min_weight: float | None = None,
    two_mode: bool = False,
    max_weight: float | None = None,
    weight_column: Any = None,
    decimal: str | None = None,
    directed: bool | None = None,
    **search_settings: Any,
) -> Scan:
    """Find the best maxima at w = 0 and at w = 1, and follow each to the other end.

    Each step starts EM from the memberships of the step before.

    Args:
        step: the largest distance between two values of w.
        n_maxima: how many maxima to take at each end. One that is reached from both is one branch.
        search_settings: `n_starts`, `stop_early`, `start`, `refine`, `tol`, `max_iter` and
            `weighted_e_step`. These and the other arguments are as in `fit`.

    >>> import networkx as nx
    >>> [round(crossing.w, 3) for crossing in scan_heterogeneity(nx.karate_club_graph()).crossings]
    [0.369]
    """
    if not (isinstance(step, Real) and _LEAST_STEP <= float(step) <= 1):
        raise InputError(f"step must be a number from {_LEAST_STEP} to 1, not {step!r}")
    n_maxima = whole_number("the number of maxima", n_maxima, least=1)
    if unknown := sorted(set(search_settings) - set(_SEARCH_SETTINGS)):
        hint = "it covers every w from 0 to 1" if "w" in unknown else "see its help"
        raise InputError(f"scan_heterogeneity takes no {' or '.join(unknown)}: {hint}")
    input_options = InputOptions(
        weights, min_weight, two_mode, max_weight, weight_column, decimal, directed
    )
    network = convert(network, input_options)
    confidence = recorded_confidence(confidence, network)
    prepared = PreparedNetwork(network, confidence and confidence.weights)
    workers = Workers(threads, progress)
    options = search_options(
        prepared, n_groups, seed=whole_seed(seed), model=APBEMA, w=1, **search_settings
    )
    grid = np.round(np.linspace(0, 1, math.ceil(1 / step - 1e-9) + 1), 12)
    has_max_iter = search_settings.get("max_iter") is not None
    limit = options.max_iter
    if not has_max_iter:
        affordable = _BRANCH_WORK // (prepared.work(options.n_groups) * len(grid))
        limit = within(affordable, _LEAST_ITERATIONS, options.max_iter)

    def follow(w: float, run: Run) -> tuple[Branch, int]:
        return _follow(prepared, run, options.em_settings._replace(w=w, max_iter=limit), grid)

    ends = [
        (w, run)
        for w in (1.0, 0.0)
        for run in _best_maxima(prepared, replace(options, w=w), n_maxima, workers)
    ]
    branches: list[Branch] = []
    stalled = 0
    for branch, unsettled in workers.map(lambda end: follow(*end), ends, len(ends), "branches"):
        origin = -1 if branch.found_at == 1 else 0
        if any(np.array_equal(other.labels[origin], branch.labels[origin]) for other in branches):
            continue
        branches.append(branch)
        # A caller who has set `max_iter` hears of any shortfall, however small.
        stalled += int((~branch.converged).sum()) if has_max_iter else unsettled
    branches.sort(key=lambda branch: -branch.objective[-1])

    if stalled:
        message = f"{stalled} of the steps had not converged after {limit} iterations"
        warnings.warn(f"{message}; raise max_iter", SearchWarning, stacklevel=2)
    settings = {
        **options.as_arguments(prepared),
        "max_iter": limit,
        "step": step,
        "n_maxima": n_maxima,
    }
    settings |= input_options._asdict() | {"confidence": confidence}
    del settings["w"]
    return Scan(prepared.nodes, grid, branches, sorted(_crossings(grid, branches)), settings)


def _best_maxima(
    network: PreparedNetwork, options: SearchOptions, count: int, workers: Workers
) -> list[Run]:
    best = [same[0] for same in search(network, options, workers, count)[:count]]
    if options.refine and count > 1:
        # Moves carry a start off any maximum of EM that is one node away from a better one.
        plain = search(network, replace(options, refine=False), workers, count)
        best = [same[0] for same in by_partition(best + [same[0] for same in plain[:count]])]
    return best[:count]


def _follow(
    network: PreparedNetwork, run: Run, settings: EMSettings, grid: np.ndarray
) -> tuple[Branch, int]:
    """The branch, and how many of its steps were still far from converging."""
    assert run.memberships is not None
    direction = 1 if settings.w == 0 else -1
    q, steps, unsettled = run.memberships[None], [], 0
    smallest_type = np.min_scalar_type(-q.shape[2])  # signed, and just wide enough for the labels
    for w in grid[::direction]:
        here = settings._replace(w=float(w))
        end = network.run_em(Starts(q, are_rho=False), here)
        q = end.memberships
        if not (end.converged[0] or has_settled(network, q[0], here)):
            unsettled += 1
        fitted = any_groups.parameters(network.kernel_form, q[0], here)
        labels = network.in_given_order(partitions(q)[0]).astype(smallest_type)
        steps.append((fitted.objective, fitted.log_likelihood, labels, end.converged[0]))
    columns = zip(*steps[::direction], strict=True)
    return Branch(settings.w, *map(np.array, columns)), unsettled


def _crossings(grid: np.ndarray, branches: list[Branch]) -> Iterator[Crossing]:
    objectives = np.array([branch.objective for branch in branches])
    for a, b in combinations(range(len(branches)), 2):
        lead = objectives[a] - objectives[b]
        # Where two branches have merged, their order is rounding noise.
        apart = (branches[a].labels != branches[b].labels).any(axis=1) & (np.abs(lead) > 1e-9)
        for k in np.flatnonzero(apart[:-1] & apart[1:] & (lead[:-1] * lead[1:] < 0)):
            part = lead[k] / (lead[k] - lead[k + 1])
            there = (1 - part) * objectives[:, k] + part * objectives[:, k + 1]
            w = float((1 - part) * grid[k] + part * grid[k + 1])
            before, after = (a, b) if lead[k] > 0 else (b, a)
            yield Crossing(w, float(there[a]), before, after, bool(there.argmax() in (a, b)))

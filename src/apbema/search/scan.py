"""`scan_heterogeneity`: following maxima in w, as in the paper's Figs. 7 and 8."""

import math
import warnings
from dataclasses import replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from apbema import metrics
from apbema.errors import InputError, SearchWarning
from apbema.fitting.diagnosis import has_settled, on_direction
from apbema.fitting.input_network import prepare
from apbema.fitting.two_sides import TwoSides, side_counts
from apbema.inputs.input_options import InputOptions
from apbema.kernels import any_groups
from apbema.model.partitions import partitions
from apbema.model.settings import EMSettings, Starts
from apbema.search.branches import Branch, Change, Crossing, Scan, crossings_of
from apbema.search.budget import within
from apbema.search.maxima import Run, by_partition
from apbema.search.models import APBEMA
from apbema.search.multistart import run_from, search
from apbema.search.options import (
    DEFAULT_DIFFERENCE,
    DEFAULT_STEP,
    SearchOptions,
    search_options,
    whole_seed,
)
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.whole_number import whole_number
from apbema.search.workers import Workers

__all__ = ["Branch", "Change", "Crossing", "Scan", "scan_heterogeneity"]

_LEAST_STEP = 1e-4
_SEARCH_SETTINGS = "n_starts", "stop_early", "start", "refine", "tol", "max_iter", "weighted_e_step"
# The work for all steps of one branch, unless `max_iter` is given. A step that has not converged
# does little harm, since the next goes on from where it ended.
_BRANCH_WORK = 3_000_000_000
_LEAST_ITERATIONS = 40
# Two runs of EM may end this far apart at one maximum.
_LEAST_LEAD = 1e-3


class _Plan(NamedTuple):
    n_maxima: int
    min_difference: float
    grid: np.ndarray
    max_iter: int
    has_own_max_iter: bool


def scan_heterogeneity(
    network: Any,
    n_groups: int | tuple[int, int] | None = None,
    seed: int | np.random.Generator | None = 0,
    *,
    step: float = DEFAULT_STEP,
    n_maxima: int = 1,
    min_difference: float = DEFAULT_DIFFERENCE,
    direction: str | None = None,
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
    missing: str | None = None,
    **search_settings: Any,
) -> Scan:
    """Find the best maxima at w = 0 and at w = 1, and follow each to the other end.

    Each step starts EM from the memberships of the step before. Where the best branch jumps to
    another maximum, that one is followed both ways, and kept if it leads anywhere.

    Args:
        step: the largest distance between two values of w.
        n_maxima: how many maxima to take at each end. One that is reached from both is one branch.
        min_difference: a maximum is taken only if it places this share of the nodes otherwise than
            each better one at its end. With 0, one node is enough.
        search_settings: `n_starts`, `stop_early`, `start`, `refine`, `tol`, `max_iter` and
            `weighted_e_step`. These and the other arguments are as in `fit`.

    >>> import networkx as nx
    >>> [round(crossing.w, 3) for crossing in scan_heterogeneity(nx.karate_club_graph()).crossings]
    [0.369]
    """
    if not (isinstance(step, Real) and _LEAST_STEP <= float(step) <= 1):
        raise InputError(f"step must be a number from {_LEAST_STEP} to 1, not {step!r}")
    if not (isinstance(min_difference, Real) and 0 <= float(min_difference) <= 1):
        raise InputError(f"min_difference must be a share from 0 to 1, not {min_difference!r}")
    n_maxima = whole_number("the number of maxima", n_maxima, least=1)
    if unknown := sorted(set(search_settings) - set(_SEARCH_SETTINGS)):
        hint = "it covers every w from 0 to 1" if "w" in unknown else "see its help"
        raise InputError(f"scan_heterogeneity takes no {' or '.join(unknown)}: {hint}")
    input_options = InputOptions(
        weights, min_weight, two_mode, max_weight, weight_column, decimal, directed, missing
    )
    counts = side_counts(n_groups)
    prepared, about_input, messages = prepare(
        network, input_options, confidence, direction, APBEMA, needs_sides=bool(counts)
    )
    workers = Workers(threads, progress)
    total: Any = sum(counts) if counts else n_groups
    options = search_options(
        prepared, total, seed=whole_seed(seed), model=APBEMA, w=1, **search_settings
    )
    grid = np.round(np.linspace(0, 1, math.ceil(1 / step - 1e-9) + 1), 12)
    has_max_iter = search_settings.get("max_iter") is not None
    limit = options.max_iter
    if not has_max_iter:
        affordable = _BRANCH_WORK // (prepared.work(options.n_groups) * len(grid))
        limit = within(affordable, _LEAST_ITERATIONS, options.max_iter)

    sides = TwoSides(prepared, counts, options) if counts else None
    plan = _Plan(n_maxima, min_difference, grid, limit, has_max_iter)
    searches = sides.searches if sides else [(prepared, options)]
    found, unsettled = zip(*(_branches(*each, plan, workers) for each in searches), strict=True)
    branches, stalled = _paired(sides, *found) if sides else found[0], sum(unsettled)
    branches.sort(key=lambda branch: -branch.objective[-1])

    if prepared.network.directed:
        messages += [message for nodes, _ in searches for message in on_direction(nodes)]
    for each in (each for each in messages if each.is_warning):
        warnings.warn(each.text, SearchWarning, stacklevel=2)
    if stalled:
        message = f"{stalled} of the steps had not converged after {limit} iterations"
        warnings.warn(f"{message}; raise max_iter", SearchWarning, stacklevel=2)
    settings = {
        **options.as_arguments(prepared),
        "max_iter": limit,
        "step": step,
        "n_maxima": n_maxima,
        "min_difference": min_difference,
    }
    settings |= about_input | ({"n_groups": list(counts)} if counts else {})
    del settings["w"]
    crossings = sorted(crossings_of(grid, branches))
    notes = tuple(each.text for each in messages if not each.is_warning)
    return Scan(prepared.nodes, grid, branches, crossings, settings, notes)


def _branches(
    network: PreparedNetwork, options: SearchOptions, plan: _Plan, workers: Workers
) -> tuple[list[Branch], int]:
    """The distinct branches, and how many of their steps fell short of converging."""

    def follow(end: tuple[float, Run]) -> tuple[Branch, int]:
        w, run = end
        settings = options.em_settings._replace(w=w, max_iter=plan.max_iter)
        return _follow(network, run, settings, plan.grid)

    ends = [
        (w, run)
        for w in (1.0, 0.0)
        for run in _best_maxima(network, replace(options, w=w), plan, workers)
    ]
    branches: list[Branch] = []
    stalled = 0

    def keep(branch: Branch, unsettled: int) -> None:
        nonlocal stalled
        if not any(_adds_nothing(branch, other) for other in branches):
            branches.append(branch)
            # A caller who has set `max_iter` hears of any shortfall, however small.
            stalled += int((~branch.converged).sum()) if plan.has_own_max_iter else unsettled

    for followed in workers.map(follow, ends, len(ends), "branches"):
        keep(*followed)

    # A maximum that a branch has jumped onto was followed only onwards, but may lead before too.
    landings = [
        (float(plan.grid[k]), network.in_sorted_order(labels))
        for k, labels in _leading_landings(branches)[: len(ends)]
    ]
    between = [(w, run_from(network, labels, replace(options, w=w))) for w, labels in landings]
    for branch, unsettled in workers.map(follow, between, len(between), "branches"):
        if _leads_somewhere(branch, branches):
            keep(branch, unsettled)
    return branches, stalled


def _leading_landings(branches: list[Branch]) -> list[tuple[int, np.ndarray]]:
    """The step and the partition at which the best branch has just jumped, the farthest first."""
    jumps = []
    for k, top in enumerate(np.argmax([each.objective for each in branches], axis=0)):
        labels, before = branches[top].labels, k + (1 if branches[top].found_at == 1 else -1)
        if 0 <= before < len(labels) and not np.array_equal(labels[before], labels[k]):
            moved = metrics.share_moved(metrics.confusion(*labels[[before, k]].astype(int)))
            jumps += [(moved, k, labels[k])] if moved >= DEFAULT_DIFFERENCE else []
    return [(k, labels) for _, k, labels in sorted(jumps, key=lambda jump: -jump[0])]


def _leads_somewhere(branch: Branch, others: list[Branch]) -> bool:
    best = np.max([each.objective for each in others], axis=0)
    return bool((branch.objective > best + _LEAST_LEAD).any())


def _best_maxima(
    network: PreparedNetwork, options: SearchOptions, plan: _Plan, workers: Workers
) -> list[Run]:
    """Most of the next best are the best but for a node or two, and would only cross it."""
    count = plan.n_maxima
    found = [same[0] for same in search(network, options, workers, count)]
    if options.refine and count > 1:
        # Moves carry a start off any maximum of EM that is one node away from a better one.
        plain = search(network, replace(options, refine=False), workers, count)
        found = [same[0] for same in by_partition(found + [same[0] for same in plain])]
    taken: list[Run] = []

    def is_new(run: Run) -> bool:
        moved = (metrics.share_moved(metrics.confusion(each.labels, run.labels)) for each in taken)
        return all(share > 0 and share >= plan.min_difference for share in moved)

    for run in filter(is_new, found):
        has_ended = run.converged or run.iterations >= options.max_iter
        is_finished = has_ended and run.memberships is not None
        finished = run if is_finished else run_from(network, run.labels, options)
        taken += [finished] if is_new(finished) else []
        if len(taken) == count:
            break
    return taken


def _follow(
    network: PreparedNetwork, run: Run, settings: EMSettings, grid: np.ndarray
) -> tuple[Branch, int]:
    """The branch, and how many of its steps were still far from converging."""
    assert run.memberships is not None
    origin = int(np.abs(grid - settings.w).argmin())
    smallest_type = np.min_scalar_type(-run.memberships.shape[1])  # signed, and just wide enough
    q = at_origin = run.memberships[None]
    steps, unsettled = {}, 0
    for k in [*range(origin, len(grid)), *reversed(range(origin))]:
        here = settings._replace(w=float(grid[k]))
        end = network.run_em(Starts(at_origin if k == origin - 1 else q, are_rho=False), here)
        q = end.memberships
        if k == origin:
            at_origin = q
        if not (end.converged[0] or has_settled(network, q[0], here)):
            unsettled += 1
        fitted = any_groups.parameters(network.kernel_form, q[0], here)
        labels = network.in_given_order(partitions(q)[0]).astype(smallest_type)
        steps[k] = fitted.objective, fitted.log_likelihood, labels, end.converged[0]
    columns = zip(*(steps[k] for k in range(len(grid))), strict=True)
    return Branch(settings.w, *map(np.array, columns)), unsettled


def _paired(sides: TwoSides, rows: list[Branch], columns: list[Branch]) -> list[Branch]:
    """A branch of each side: the pairs that lead anywhere, and each beside the other's best."""
    best_row, best_column = (
        np.argmax([each.objective for each in branches], axis=0) for branches in (rows, columns)
    )
    pairs = set(zip(best_row, best_column, strict=True))
    pairs |= {(a, best_column[_origin(each)]) for a, each in enumerate(rows)}
    pairs |= {(best_row[_origin(each)], b) for b, each in enumerate(columns)}
    return [
        Branch(
            min(row.found_at, column.found_at),
            row.objective + column.objective + sides.sides_term,
            row.log_likelihood + column.log_likelihood + sides.sides_term,
            sides.labels(row.labels, column.labels),
            row.converged & column.converged,
        )
        for row, column in ((rows[a], columns[b]) for a, b in sorted(pairs))
    ]


def _adds_nothing(branch: Branch, other: Branch) -> bool:
    """Another branch may fall onto this maximum near its end, and still lie below it elsewhere."""
    is_apart = (branch.labels != other.labels).any(axis=1)
    is_higher = branch.objective > other.objective + _LEAST_LEAD
    return not is_apart[_origin(branch)] and not (is_apart & is_higher).any()


def _origin(branch: Branch) -> int:
    """The step at which it was found."""
    return round(branch.found_at * (len(branch.objective) - 1))

"""`scan_heterogeneity`: the continuation of `search.scan`, for any network that `fit` takes."""

import warnings
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np

from apbema import metrics
from apbema.errors import InputError, SearchWarning
from apbema.fitting.comparison import compare
from apbema.fitting.diagnosis import on_direction
from apbema.fitting.envelope import all_branches
from apbema.fitting.request import Request
from apbema.fitting.two_sides import TwoSides
from apbema.inputs.input_options import InputOptions
from apbema.search.branches import Branch, Branches, Change
from apbema.search.budget import within
from apbema.search.options import DEFAULT_DIFFERENCE, DEFAULT_STEP
from apbema.search.scan import plan_scan
from apbema.search.whole_number import whole_number
from apbema.search.workers import Workers

_LEAST_STEP = 1e-4
_SEARCH_SETTINGS = "n_starts", "stop_early", "start", "refine", "tol", "max_iter", "weighted_e_step"
# The work for all steps of one branch, unless `max_iter` is given. A step that has not converged
# does little harm, since the next goes on from where it ended.
_BRANCH_WORK = 3_000_000_000
_LEAST_ITERATIONS = 40


@dataclass(frozen=True, eq=False)
class Scan(Branches):
    """Branches of 𝓛 over w, in the order of their 𝓛 at w = 1, and where they cross."""

    settings: dict[str, Any] = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)

    @property
    def best(self) -> np.ndarray:
        """For each w, the position in `branches` of the highest.

        Of merged ones it is the one that goes on to lead, or else the first.
        """
        highest = np.argmax([branch.objective for branch in self.branches], axis=0)
        leader = 0
        for k in reversed(range(len(highest))):
            labels = self.branches[highest[k]].labels[k]
            is_merged = [(each.labels[k] == labels).all() for each in self.branches]
            highest[k] = leader = leader if is_merged[leader] else is_merged.index(True)
        return highest

    @property
    def changes(self) -> list[Change]:
        """Every place where the best partition changes, and the nodes that move there."""
        best, changes = self.best.tolist(), []
        for k in range(len(self.w) - 1):
            before, after = best[k : k + 2]
            old, new = self.branches[before].labels[k], self.branches[after].labels[k + 1]
            if np.array_equal(old, new):
                continue
            old = old.astype(int)
            new = metrics.aligned(old, new.astype(int))
            movers = np.flatnonzero(old != new).tolist()
            moved = {self.nodes[i]: (int(old[i]), int(new[i])) for i in movers}
            low, high = self.w[k : k + 2].tolist()
            crossed = [each.w for each in self.crossings if each.leading and low <= each.w <= high]
            w = crossed[0] if crossed else (low + high) / 2
            changes += [Change(w, before, after, moved)] if moved else []
        return changes

    def ami(self, known: Any) -> np.ndarray:
        """For each w, the AMI of the best partition with known groups, in any form of `compare`."""
        scores: dict[bytes, float] = {}
        partitions = [self.branches[number].labels[k] for k, number in enumerate(self.best)]
        for labels in partitions:
            if labels.tobytes() not in scores:
                found = dict(zip(self.nodes, labels.tolist(), strict=True))
                scores[labels.tobytes()] = compare(known, found).ami
        return np.array([scores[labels.tobytes()] for labels in partitions])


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
    two_mode: bool | None = None,
    max_weight: float | None = None,
    weight_column: Any = None,
    decimal: str | None = None,
    directed: bool | None = None,
    missing: str | None = None,
    **search_settings: Any,
) -> Scan:
    """Find the best maxima at w = 0 and at w = 1, and follow each to the other end.

    Each step starts EM from the memberships of the step before. A further search looks for maxima
    that lead only in between, and each of those is followed both ways.

    Args:
        step: the largest distance between two values of w.
        n_maxima: how many maxima to take at each end. One that is reached from both is one branch.
        min_difference: a maximum is taken only if it places this share of the nodes otherwise than
            each better one at its end. With 0, one node is enough.
        search_settings: `n_starts`, `stop_early`, `start`, `refine`, `tol`, `max_iter` and
            `weighted_e_step`, and a DataFrame's options. These and
            the other arguments are as in `fit`.

    >>> import networkx as nx
    >>> [round(crossing.w, 3) for crossing in scan_heterogeneity(nx.karate_club_graph()).crossings]
    [0.369]
    """
    if not (isinstance(step, Real) and _LEAST_STEP <= float(step) <= 1):
        raise InputError(f"step must be a number from {_LEAST_STEP} to 1, not {step!r}")
    if not (isinstance(min_difference, Real) and 0 <= float(min_difference) <= 1):
        raise InputError(f"min_difference must be a share from 0 to 1, not {min_difference!r}")
    n_maxima = whole_number("the number of maxima", n_maxima, least=1)
    table_options = {
        key: search_settings.pop(key) for key in {*search_settings} & {*InputOptions._fields}
    }
    if unknown := sorted(set(search_settings) - set(_SEARCH_SETTINGS)):
        hint = "it covers every w from 0 to 1" if "w" in unknown else "see its help"
        raise InputError(f"scan_heterogeneity takes no {' or '.join(unknown)}: {hint}")
    input_options = InputOptions(
        weights, min_weight, two_mode, max_weight, weight_column, decimal, directed, missing
    ).with_more(table_options)
    request = Request.of(
        network,
        n_groups,
        input_options,
        confidence=confidence,
        direction=direction,
        seed=seed,
        **search_settings,
    )
    prepared, counts, workers = request.network, request.n_groups, Workers(threads, progress)
    total = sum(counts) if request.is_by_side else whole_number("the number of groups", counts, 1)
    options = request.options_for(total)
    plan = plan_scan(step, n_maxima, min_difference, options.max_iter)
    if request.search.max_iter is None:
        affordable = _BRANCH_WORK // (prepared.work(total) * len(plan.grid))
        limit = within(affordable, _LEAST_ITERATIONS, options.max_iter)
        plan = plan._replace(max_iter=limit, has_own_max_iter=False)

    sides = TwoSides(prepared, counts, options) if request.is_by_side else None
    searches = sides.searches if sides else [(prepared, options)]
    followed = [all_branches(*each, plan, workers) for each in searches]
    found = [[each.branch for each in of_side] for of_side in followed]
    scanned = Branches.of(prepared.nodes, plan.grid, _paired(sides, *found) if sides else found[0])

    messages = request.messages
    if prepared.network.directed:
        messages += [message for nodes, _ in searches for message in on_direction(nodes)]
    for each in (each for each in messages if each.is_warning):
        warnings.warn(each.text, SearchWarning, stacklevel=2)
    if stalled := sum(each.stalled for of_side in followed for each in of_side):
        message = f"{stalled} of the steps had not converged after {plan.max_iter} iterations"
        warnings.warn(f"{message}; raise max_iter", SearchWarning, stacklevel=2)
    settings = {
        **options.as_arguments(prepared),
        "max_iter": plan.max_iter,
        "step": step,
        "n_maxima": n_maxima,
        "min_difference": min_difference,
    }
    settings |= request.input_settings | ({"n_groups": list(counts)} if sides else {})
    del settings["w"]
    notes = tuple(each.text for each in messages if not each.is_warning)
    return Scan(**vars(scanned), settings=settings, notes=notes)


def _paired(sides: TwoSides, rows: list[Branch], columns: list[Branch]) -> list[Branch]:
    """A branch of each side: the pairs that lead anywhere, and each beside the other's best."""
    best_row, best_column = (
        np.argmax([each.objective for each in branches], axis=0) for branches in (rows, columns)
    )
    pairs = set(zip(best_row, best_column, strict=True))
    pairs |= {(a, best_column[each.origin]) for a, each in enumerate(rows)}
    pairs |= {(best_row[each.origin], b) for b, each in enumerate(columns)}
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

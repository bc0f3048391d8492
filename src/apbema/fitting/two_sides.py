"""A number of groups for each side of a bipartite network.

A row's links say nothing of the columns' groups, nor the reverse, so 𝓛 falls into two parts. Each
side is searched alone, and under w is held to its own mean degree.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from apbema.errors import InputError
from apbema.fitting.auto import CountChoice
from apbema.fitting.messages import Message, note
from apbema.fitting.one_side import Side, sides_of
from apbema.fitting.searches import fit_model
from apbema.network.sides import SIDE_NAMES
from apbema.plurals import counted
from apbema.search.models import MODELS, EMModel
from apbema.search.options import SearchOptions
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult, Maximum
from apbema.search.whole_number import whole_number
from apbema.search.workers import Workers


def side_counts(n_groups: Any) -> tuple[int, int] | None:
    """None unless `n_groups` gives two numbers.

    >>> side_counts("3x2"), side_counts([3, 2]), side_counts(5)
    ((3, 2), (3, 2), None)
    """
    if isinstance(n_groups, str):
        match = re.fullmatch(r"(\d+)x(\d+)", n_groups)
        n_groups = match and [int(match[1]), int(match[2])]
    if not isinstance(n_groups, tuple | list):
        return None
    if len(n_groups) != 2:
        raise InputError(f"give one number of groups, or one for each side, not {n_groups!r}")
    rows, columns = (whole_number("a side's number of groups", each, least=1) for each in n_groups)
    return rows, columns


def default_counts(network: PreparedNetwork) -> tuple[int, ...]:
    """Two groups on each side, if it has so many nodes. Empty unless the network is bipartite."""
    is_column = network.network.is_column
    return () if is_column is None else tuple(np.bincount(is_column).clip(max=2).tolist())


def counts_by_side(is_column: np.ndarray | None, labels: np.ndarray) -> tuple[int, int] | None:
    """None unless the network has two sides, and no group mixes them."""
    if is_column is None:
        return None
    rows, columns = (set(labels[is_column == k].tolist()) for k in (False, True))
    return None if rows & columns else (len(rows), len(columns))


def check_sides_are_apart(network: PreparedNetwork, result: FitResult, is_default: bool) -> None:
    """A block model searches both sides at once, so only its result can tell."""
    model, usual = MODELS[result.settings["model"]], default_counts(network)
    if not usual or isinstance(model, EMModel):
        return
    counts = counts_by_side(network.network.is_column, network.in_sorted_order(result.labels))
    if counts is None or (is_default and counts != usual):
        fault = "mix the rows with the columns" if counts is None else "are not two on each side"
        raise InputError(
            f"the network is bipartite, and the groups that the model {model.name!r} finds "
            f"{fault}; --model apbema keeps the sides apart. Or give one number of groups for both "
            "sides together, or --groups coarse for communities"
        )


class TwoSides:
    """The two searches, and how their results become one. `options` are for all the groups."""

    def __init__(
        self, network: PreparedNetwork, counts: tuple[int, int], options: SearchOptions
    ) -> None:
        if not isinstance(options.model, EMModel):
            raise InputError(
                f"the model {options.model.name!r} cannot give each side its own number of groups; "
                f"ask it for {sum(counts)} in all, or use --model apbema"
            )
        self._network, self._counts, self._options = network, counts, options
        self.searches = [
            (side, _options_of(side, count, options))
            for side, count in zip(sides_of(network), counts, strict=True)
        ]
        # Each side's π adds up to 1, where the two together should.
        self.sides_term = sum(side.n * math.log(side.n / network.n) for side, _ in self.searches)

    def in_given_order(self, rows: np.ndarray, columns: np.ndarray, axis: int = 0) -> np.ndarray:
        members = np.concatenate([side.members for side, _ in self.searches])
        both = np.concatenate([rows, columns], axis).take(members.argsort(), axis)
        return self._network.in_given_order(both, axis)

    def labels(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """The last axis is the nodes'. The columns' groups are numbered after the rows'."""
        return self.in_given_order(rows, columns.astype(np.int32) + self._counts[0], axis=-1)

    def fit(
        self, workers: Workers, choices: Sequence[CountChoice | None] = (None, None)
    ) -> tuple[FitResult, list[Message]]:
        (rows, on_rows), (columns, on_columns) = (
            fit_model(side, options, workers, choice)
            for (side, options), choice in zip(self.searches, choices, strict=True)
        )
        fits = zip(SIDE_NAMES, (rows, columns), strict=True)
        divided = {name: fitted for name, fitted in fits if fitted.n_groups > 1}
        q = block_diag(rows.memberships, columns.memberships)
        maxima = self._maxima(rows.maxima, columns.maxima)
        rho, rho_in = self._patterns([rows, columns])
        result = FitResult(
            nodes=self._network.nodes,
            labels=maxima[0].labels,
            memberships=self.in_given_order(q[: len(rows.labels)], q[len(rows.labels) :]),
            pi=q.mean(axis=0),
            rho=rho,
            rho_in=rho_in,
            objective=maxima[0].objective,
            log_likelihood=rows.log_likelihood + columns.log_likelihood + self.sides_term,
            converged=rows.converged and columns.converged,
            iterations=max(rows.iterations, columns.iterations),
            maxima=maxima,
            settings=self._options.as_arguments(self._network),
            disagreement=max(rows.disagreement, columns.disagreement),
            stopped_early=any(each.stopped_early for each in divided.values()),
            starts_by_side={
                name: (each.maxima[0].n_starts, each.n_runs) for name, each in divided.items()
            },
        )
        return result, list(dict.fromkeys([self._numbering(), *on_rows, *on_columns]))

    def _maxima(self, rows: list[Maximum], columns: list[Maximum]) -> list[Maximum]:
        """Each side's maxima beside the other's best. A start counts for the side that it is of."""

        def joined(row: Maximum, column: Maximum, n_starts: int) -> Maximum:
            objective = row.objective + column.objective + self.sides_term
            labels = self.labels(row.labels, column.labels)
            return Maximum(labels, objective, n_starts, row.converged and column.converged)

        others = [joined(each, columns[0], each.n_starts) for each in rows[1:]]
        others += [joined(rows[0], each, each.n_starts) for each in columns[1:]]
        best = joined(rows[0], columns[0], rows[0].n_starts + columns[0].n_starts)
        return [best, *sorted(others, key=lambda each: -each.objective)]

    def _patterns(self, fits: Sequence[FitResult]) -> tuple[np.ndarray, np.ndarray | None]:
        """`rho` and `rho_in`. They are 0 for a direction that a side was not fitted by."""
        sent, received = [], []
        for (side, _), fitted in zip(self.searches, fits, strict=True):
            sent.append(0 * fitted.rho if side.direction == "in" else fitted.rho)
            received.append(0 * fitted.rho if fitted.rho_in is None else fitted.rho_in)
        rho_in = np.vstack(received) if any(each.rho_in is not None for each in fits) else None
        return np.vstack(received if self._network.direction == "in" else sent), rho_in

    def _numbering(self) -> Message:
        parts, first = [], 0
        for side, options in self.searches:
            last = first + options.n_groups - 1
            groups = f"group {first}" if last == first else f"groups {first} to {last}"
            nodes = counted(side.n, side.name.removesuffix("s"))
            parts.append(f"{groups} for the {nodes}, such as {side.nodes[0]!r}")
            if side.direction != self._network.direction:
                links = "outgoing" if side.direction == "out" else "incoming"
                parts[-1] += f", which have only {links} links"
            first = last + 1
        return note("; ".join(parts))


def _options_of(side: Side, count: int, options: SearchOptions) -> SearchOptions:
    if count > side.n:
        raise InputError(
            f"cannot find {count} groups among {side.n} {side.name}, such as {side.nodes[0]!r}"
        )
    partition = options.partition
    if partition is not None:
        groups, partition = np.unique(partition[side.members], return_inverse=True)
        if len(groups) != count:
            raise InputError(
                f"the start has {len(groups)} groups of {side.name}, but {count} were asked for"
            )
    return replace(options, n_groups=count, partition=partition)

"""Fitting the networks of the paper's sweeps, and measuring each fit against the planted groups."""

from typing import Any

import numpy as np

from apbema import metrics
from apbema.configs import Config
from apbema.kernels import two_groups
from apbema.kernels.two_groups import Pattern
from apbema.model import em, equations
from apbema.replication.fit_settings import FitSettings
from apbema.replication.stored_labels import as_cells
from apbema.search.auto_starts import best_with_auto_starts, best_with_restarts
from apbema.search.best_start import Climber, best_of, confidence
from apbema.search.result import Winner
from apbema.search.starts import random_starts
from apbema.sweeps.ensemble import Ensemble, Realization


def best_of_starts(
    realization: Realization,
    ensemble: Ensemble,
    protocols: list[FitSettings],
    count_starts: bool = False,
) -> dict[FitSettings, Winner]:
    """Protocols share their starts, and fewer starts are the first of more."""
    assert all(protocol.is_em for protocol in protocols), "see extension.sweep"
    point, index, _, planted, _ = realization
    # Fits that differ only in their weights run together, which keeps the lanes busy.
    together: dict[tuple[FitSettings, bool], list[FitSettings]] = {}
    for protocol in protocols:
        common = protocol._replace(starts=0, case="", omega=1)
        together.setdefault((common, pattern_of(protocol).block != 1), []).append(protocol)
    winners: dict[FitSettings, Winner] = {}
    for (common, _), members in together.items():
        climber = climber_of(realization, members[0])
        patterns, settings = list(dict.fromkeys(map(pattern_of, members))), common.em_settings
        rng = ensemble.random_stream(point, index, common.start)
        if common.search == "auto":
            search = best_with_auto_starts if common.has_tabu else best_with_restarts
            best = search(climber, 2, common.start, settings, rng, patterns)
            winners |= {p: best[pattern_of(p)] for p in members}
        else:
            most = max(p.starts for p in members)
            starts = random_starts(common.start, most, len(planted), 2, rng)
            runs = dict(zip(patterns, climber.climb_each(starts, settings, patterns), strict=True))
            for p in members:
                winners[p] = best_of(starts, runs[pattern_of(p)], p.starts, count_starts)
    return winners


def climber_of(network: Realization, protocol: FitSettings) -> Climber:
    """Case (iii) defines its weights by the clique. No other fit sees the planted groups."""
    in_block = network.planted == 0 if pattern_of(protocol).block != 1 else None
    fitted = as_fitted(network.adjacency, protocol.network)
    return Climber(fitted, in_block, protocol.counts_diagonal)


def pattern_of(protocol: FitSettings) -> Pattern:
    if not protocol.case:
        return Pattern()
    factor = {"i": "link", "ii": "null", "iii": "block"}[protocol.case]
    return Pattern(**{factor: float(protocol.omega)})


def as_fitted(adjacency: np.ndarray, network: str) -> np.ndarray:
    """The network that is fitted: as drawn, or its complement."""
    if not network.startswith("complement"):
        return adjacency
    complement = adjacency == 0
    if network != "complement with loops":
        complement &= ~np.eye(adjacency.shape[-1], dtype=bool)
    return complement.astype(adjacency.dtype)


def outcomes_of(
    batch: list[Realization], winners: list[dict[FitSettings, Winner]], protocols: list[FitSettings]
) -> list[list[Config]]:
    """By realization, then by protocol."""
    A = np.array([realization.adjacency for realization in batch], float)
    planted = np.array([realization.planted for realization in batch])
    by_protocol = [score(A, planted, [of_one[p] for of_one in winners], p) for p in protocols]
    return [list(outcomes) for outcomes in zip(*by_protocol, strict=True)]


def score(
    A: np.ndarray, planted: np.ndarray, winners: list[Winner], protocol: FitSettings
) -> list[dict[str, Any]]:
    """Measure the winners against the planted groups, and score them in float64 by `model`."""
    A = as_fitted(A, protocol.network)
    weights = confidence(A, planted == 0, pattern_of(protocol), protocol.counts_diagonal)
    omega = 1.0 if weights is None else weights
    found = two_groups.in_float64(np.array([winner.memberships for winner in winners]))
    # A group's π, ρ and log joint depend on no other group, so both partitions go through at once.
    truth, settings = np.eye(2)[planted], protocol.em_settings
    parameters = em.m_step(A, np.concatenate([found, truth], axis=-1), settings, omega)
    joint, planted_joint = np.split(em.log_joint(A, *parameters, settings, omega), 2, axis=-1)
    labels = found.argmax(axis=-1)
    counts = metrics.confusion(planted, labels)
    misplaced, sizes = metrics.misplaced(counts), counts.sum(axis=-1)
    # Adding 0.0 turns −0.0 into 0.0.
    columns = {
        "error_rate": (misplaced / sizes).sum(axis=-1),
        "first_group_error_rate": misplaced[:, 0] / sizes[:, 0],
        "misplaced_nodes": misplaced.sum(axis=-1),
        "nmi": metrics.nmi(counts),
        "groups_found": np.count_nonzero(counts.sum(axis=-2), axis=-1),
        "objective": equations.objective_eq35(found, joint).round(6) + 0.0,
        "log_likelihood": equations.log_likelihood(joint).round(6) + 0.0,
        "iterations": np.array([winner.iterations for winner in winners]),
        "converged": np.array([winner.converged for winner in winners]),
    }
    is_swapped = (misplaced != counts[:, [0, 1], [1, 0]]).any(axis=-1)
    matched = labels ^ is_swapped[:, None]
    if protocol.describe_misplaced:
        columns |= _misplaced_background(A, planted == 1, matched == 0)
    columns["planted_objective"] = equations.objective_eq35(truth, planted_joint).round(6) + 0.0
    columns["restarts"] = np.array([winner.restarts for winner in winners])
    columns["labels"] = as_cells(matched, planted)
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _misplaced_background(
    A: np.ndarray, background: np.ndarray, with_clique: np.ndarray
) -> dict[str, np.ndarray]:
    """How far the background nodes that were put with the clique exceed all background nodes."""
    wrong = background & with_clique

    def excess(links: np.ndarray) -> np.ndarray:
        usual = links.mean(axis=1, where=background, keepdims=True)
        total = np.where(wrong, links - usual, 0).sum(axis=1)
        return total / np.maximum(wrong.sum(axis=1), 1) + 0.0

    links_to_clique = A.sum(axis=-1, where=~background[:, None, :])
    return {"excess_degree": excess(A.sum(axis=-1)), "excess_clique_links": excess(links_to_clique)}

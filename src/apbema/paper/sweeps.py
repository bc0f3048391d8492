"""Fitting the benchmarks' realizations: many starts of plain EM, and the largest 𝓛 wins."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from apbema import metrics
from apbema.files import PathLike, write_rows
from apbema.kernels import two_groups
from apbema.model import em, equations
from apbema.model.settings import Climbs, Rules, Starts
from apbema.paper.ensembles import EnsembleFile, Realization, load_realization, random_stream
from apbema.paper.experiments import Settings
from apbema.paper.shards import header, keys
from apbema.search.starts import random_starts

# Winners are scored in batches of about this many matrix entries, which stay in the cache.
_BATCH_ENTRIES = 80_000
# Where float32 is no longer enough.
_LANES_MIN_TOL = 1e-6


class Winner(NamedTuple):
    memberships: np.ndarray
    iterations: int
    converged: bool


def run_shard(ensemble_path: PathLike, ensemble: Settings, fits: Settings, path: PathLike) -> None:
    """Fit every network of an ensemble file, and write a row for each fit."""
    stored = EnsembleFile(ensemble_path)
    size = max(_BATCH_ENTRIES // ensemble["n"] ** 2, 1)

    def rows() -> Iterator[list[Any]]:
        for first in range(0, len(stored.indices), size):
            indices = stored.indices[first : first + size]
            by_point = [
                fit_realizations([stored.realization(point, i) for i in indices], ensemble, fits)
                for point in ensemble["points"]
            ]
            outcomes = (row for k in range(len(indices)) for rows in by_point for row in rows[k])
            for key, outcome in zip(keys(ensemble, fits, indices), outcomes, strict=True):
                yield [*key, *outcome.values()]

    write_rows(path, header(ensemble, fits), rows())


def repeat_fit(
    sweep: str, point: float, index: int, folder: PathLike = "."
) -> list[dict[str, Any]]:
    """Fit one stored realization again. Returns its rows of results/realizations/<sweep>.csv."""
    settings = json.loads(Path(folder, f"results/realizations/{sweep}.json").read_text("utf-8"))
    realization = load_realization(Path(folder, "data/ensembles", sweep), point, index)
    [outcomes] = fit_realizations([realization], settings["ensemble"], settings["fits"])
    variants = settings["fits"]["variants"]
    return [variant | outcome for variant, outcome in zip(variants, outcomes, strict=True)]


def fit_realizations(
    batch: list[Realization], ensemble: Settings, fits: Settings
) -> list[list[dict[str, Any]]]:
    """The outcomes by realization, then by variant."""
    variants = [fits | variant for variant in fits["variants"]]
    winners = [list(_winners(realization, ensemble, variants)) for realization in batch]
    A = np.array([realization.adjacency for realization in batch], float)
    planted = np.array([realization.planted for realization in batch])
    by_variant = [
        _score(A, planted, [of_one[k] for of_one in winners], variant)
        for k, variant in enumerate(variants)
    ]
    return [list(outcomes) for outcomes in zip(*by_variant, strict=True)]


def _rules(variant: Settings) -> Rules:
    weighted = variant.get("e_step") == "weighted"
    limits = variant["tol"], variant["max_iter"], variant["log_floor"]
    return Rules(float(variant.get("w", 1)), False, weighted, *limits)


def _pattern(variant: Settings) -> two_groups.Pattern:
    """Section 5's cases: ω on the links (i), on the null links (ii), or within the clique (iii)."""
    if "case" not in variant:
        return two_groups.Pattern()
    factor = {"i": "link", "ii": "null", "iii": "block"}[variant["case"]]
    return two_groups.Pattern(**{factor: float(variant["omega"])})


def _winners(
    realization: Realization, ensemble: Settings, variants: list[Settings]
) -> Iterator[Winner]:
    """Variants share their starts, and fewer starts are the first of more."""
    point, index, adjacency, planted = realization
    most = max(variant["starts"] for variant in variants)
    starts = {
        kind: random_starts(
            kind, most, len(adjacency), 2, random_stream(ensemble, point, index, kind)
        )
        for kind in {variant["start"] for variant in variants}
    }
    graphs: dict[bool, two_groups.Graph] = {}
    climbs: dict[tuple[Any, ...], Climbs] = {}
    for variant in variants:
        rules, pattern = _rules(variant), _pattern(variant)
        if (key := (variant["start"], rules, pattern)) not in climbs:
            # Case (iii) defines its weights by the clique. No other fit sees the planted groups.
            blocked = pattern.block != 1
            if blocked not in graphs:
                in_block = planted == 0 if blocked else None
                graphs[blocked] = two_groups.Graph.from_dense(adjacency, in_block)
            climbs[key] = _climb(adjacency, graphs[blocked], starts[key[0]], rules, pattern)
        ends = climbs[key]
        best = ends.objective[: variant["starts"]].argmax()
        yield Winner(ends.memberships[best].copy(), ends.iterations[best], ends.converged[best])


def _climb(
    adjacency: np.ndarray,
    graph: two_groups.Graph,
    starts: Starts,
    rules: Rules,
    pattern: two_groups.Pattern,
) -> Climbs:
    if rules.w == 1 and rules.tol >= _LANES_MIN_TOL and rules.floor >= two_groups.MIN_FLOOR:
        return two_groups.climb(graph, starts, rules, pattern)
    # Imported here, since the paper's own sweeps never come this way.
    from apbema.search.problem import Problem

    plain = pattern == two_groups.Pattern()
    problem = Problem(adjacency, None if plain else pattern.dense(adjacency, graph.in_block))
    return problem.climb(starts, rules)


def _score(
    A: np.ndarray, planted: np.ndarray, winners: list[Winner], variant: Settings
) -> list[dict[str, Any]]:
    """Measure the winners against the planted groups, and score them in float64 by `model`."""
    rules = _rules(variant)
    omega = _pattern(variant).dense(A, planted == 0) if "case" in variant else 1.0
    q = two_groups.in_float64(np.array([winner.memberships for winner in winners]))
    joint = em.log_joint(A, *em.m_step(A, q, rules, omega), rules, omega)
    counts = metrics.confusion(planted, q.argmax(axis=-1))
    misplaced = metrics.misplaced(counts)
    columns = {
        "error_rate": metrics.error_rate(counts),
        "first_group_error_rate": misplaced[:, 0] / counts[:, 0].sum(axis=-1),
        "misplaced_nodes": misplaced.sum(axis=-1),
        "nmi": metrics.nmi(counts),
        "groups_found": np.count_nonzero(counts.sum(axis=-2), axis=-1),
        "objective": equations.objective_eq35(q, joint).round(6) + 0.0,
        "log_likelihood": equations.log_likelihood(joint).round(6) + 0.0,
        "iterations": np.array([winner.iterations for winner in winners]),
        "converged": np.array([winner.converged for winner in winners]),
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]

"""Fitting a sweep's networks, and measuring each fit against the planted groups."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from apbema import metrics
from apbema.experiments.functions import as_labels, blaming, look_up
from apbema.experiments.methods import METHODS
from apbema.experiments.records import Ensemble, Fits, Protocol, Sweep
from apbema.files import PathLike
from apbema.paper.ensembles import Realization, load_realization
from apbema.paper.protocol import EM_METHODS, Winner, best_of_starts, score


def repeat_fit(sweep: str, point: Any, index: int, folder: PathLike = ".") -> list[dict[str, Any]]:
    """Fit one stored network again, and return its rows of results/realizations/SWEEP.csv.

    Args:
        sweep: such as "fig3" or "experiments/NAME".
        folder: where the pipeline ran. The other arguments are as in `load_realization`.
    """
    stored = json.loads(Path(folder, f"results/realizations/{sweep}.json").read_bytes())
    ensemble, fits, *_ = Sweep.from_json(stored)
    realization = load_realization(Path(folder, "data/ensembles", sweep), point, index)
    [outcomes] = fit_realizations([realization], ensemble, fits)
    return [variant | outcome for variant, outcome in zip(fits.variants, outcomes, strict=True)]


def fit_realizations(
    batch: list[Realization], ensemble: Ensemble, fits: Fits
) -> list[list[dict[str, Any]]]:
    """The outcomes by realization, then by variant."""
    if not (protocols := fits.protocols):
        return [[_measured(one, ensemble, v["method"]) for v in fits.variants] for one in batch]
    winners = [_winners(realization, ensemble, protocols) for realization in batch]
    A = np.array([realization.adjacency for realization in batch], float)
    planted = np.array([realization.planted for realization in batch])
    by_variant = [score(A, planted, [of_one[p] for of_one in winners], p) for p in protocols]
    return [list(outcomes) for outcomes in zip(*by_variant, strict=True)]


def _answer(realization: Realization, ensemble: Ensemble, method: str) -> Any:
    """A method gets a copy of the links, and nothing of the planted groups but their number."""
    point, index, adjacency, planted = realization
    rng = ensemble.random_stream(point, index, method)
    return look_up(method, METHODS)(adjacency.copy(), int(planted.max()) + 1, rng)


def _measured(realization: Realization, ensemble: Ensemble, method: str) -> dict[str, Any]:
    point, index, _, planted = realization
    with blaming(method, ensemble.axis, point, index):
        labels = as_labels(_answer(realization, ensemble, method), range(len(planted)))
    counts = metrics.confusion(planted, labels)
    return {
        "error_rate": float(metrics.error_rate(counts)),
        "nmi": float(metrics.nmi(counts)),
        "groups_found": int(labels.max()) + 1,
    }


def _winners(
    realization: Realization, ensemble: Ensemble, protocols: list[Protocol]
) -> dict[Protocol, Winner]:
    winners = best_of_starts(
        realization, ensemble, [p for p in protocols if p.method in EM_METHODS]
    )
    for protocol in (p for p in protocols if p.method not in EM_METHODS):
        if protocol.method == "limit":
            from apbema.paper.limits import LIMITS

            rng = ensemble.random_stream(realization.point, realization.number, "limit")
            observer, known = LIMITS[ensemble.benchmark], ensemble.at(realization.point)
            winners[protocol] = Winner(np.eye(2)[observer(realization.adjacency, rng, **known)])
        else:
            result = _answer(realization, ensemble, protocol.method)
            winners[protocol] = Winner(result.memberships, result.iterations, result.converged)
    return winners

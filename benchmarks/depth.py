"""Whether `starts: auto` is deep enough in Figs. 2 and 3, and runs EM long enough in Fig. 10."""

import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from apbema import metrics
from apbema.experiments.generation import generate
from apbema.kernels.two_groups import Pattern, in_float64
from apbema.model import em, tabu
from apbema.model.restarts import LEAST_GAIN
from apbema.pipeline.config import load_config
from apbema.replication.catalogue import all_sweeps
from apbema.search.auto_starts import best_with_restarts
from apbema.search.best_start import Climber
from apbema.sweeps.shards import cells
from benchmarks.tools import print_table

# Neither the figures' seed, nor the one on which the search's constants were chosen.
_SEED = 2
_LARGE = {
    "fig2": {"n": 200, "k_inter": [4, 7, 8, 13, 18, 19, 26]},
    "fig3": {"n": 200, "k_bg": [1, 3, 5, 7, 10, 14]},
}


def run() -> None:
    rows = [_depth(figure, {}, 500) for figure in _LARGE]
    rows += [_depth(figure, _LARGE, 100) for figure in _LARGE]
    header = ["Figure", "n", "Networks a point", "Missed, worst point", "By restarts"]
    print_table([*header, "Largest shift of ε", "𝓛 less the restarts'", "Time over theirs"], rows)
    print_table(["Fig. 10 under", "Largest shift of ε", "At", "In error bars"], _stops(500))


def _sweep(figure: str, changes: dict):
    return all_sweeps(load_config(Path(), {"seed": _SEED} | changes))[figure]


def _depth(figure: str, changes: dict, count: int) -> list:
    """The deep search takes at least ten times the steps, and runs EM from 480 finalists."""
    sweep, fits, rounds = _sweep(figure, changes), [], []
    ensemble, [protocol] = sweep.ensemble, sweep.fits.protocols
    settings, plain = protocol.em_settings._replace(leaves_plateaus=True), Pattern()

    def auto(network):
        winner = sweep.winners(network, [protocol])[protocol]
        rounds.append(winner.restarts // tabu.WALKS_PER_ROUND)
        return winner.memberships

    def restarts(network):
        rng = ensemble.random_stream(network.point, network.number, protocol.start)
        search = partial(best_with_restarts, Climber(network.adjacency), 2, protocol.start)
        return search(settings, rng, [plain])[plain].memberships

    def deep(network):
        climber = Climber(network.adjacency)
        rng = ensemble.random_stream(network.point, network.number, "deep")
        effort = tabu.Effort(2, max(5 * rounds.pop(), 10), agreeing_walks=10_000, finalists=480)
        finalists, _ = tabu.finalists(climber.walk, len(network.planted), rng, effort)
        runs = climber.climb(tabu.blurred(finalists.labels), settings, plain)
        return runs.memberships[runs.objective.argmax()]

    for index in range(-1, count):  # the first only compiles
        for point in ensemble.points:
            network = generate(ensemble, point, max(index, 0))
            for search in auto, restarts, deep:
                began = time.process_time()
                q = search(network)
                seconds = time.process_time() - began
                fits += [(search.__name__, point, index, seconds, *_scores(network, q, settings))]
    columns = ["search", "point", "index", "seconds", "objective", "error"]
    table = pd.DataFrame(fits, columns=columns).query("index >= 0")
    table = table.pivot(index=["point", "index"], columns="search")
    objective, error = table.objective, table.error

    missed = objective.lt(objective.max(axis=1) - LEAST_GAIN, axis=0).groupby("point").mean()
    deepest = error.deep.where(objective.deep > objective.auto + LEAST_GAIN, error.auto)
    bars = error.auto.groupby("point").std() / np.sqrt(sweep.realizations)
    shift = ((deepest - error.auto).groupby("point").mean().abs() / bars).fillna(0)
    gain = (objective.auto - objective.restarts).groupby("point").mean()
    return [
        *(figure, ensemble.parameters["n"], count),
        f"{missed.auto.max():.1%} at {missed.auto.idxmax()}",
        f"{missed.restarts.max():.1%} at {missed.restarts.idxmax()}",
        f"{shift.max():.2f} error bars",
        f"{gain.min():+.3f} to {gain.max():+.3f}".replace("-", "−"),
        f"{table.seconds.auto.sum() / table.seconds.restarts.sum():.2f}",
    ]


def _scores(network, q, settings) -> tuple[float, float]:
    A, q = network.adjacency * 1.0, in_float64(q)
    error = metrics.error_rate(metrics.confusion(network.planted, q.argmax(axis=1)))
    return float(em.objective(A, q, settings)), float(error)


def _stops(count: int) -> list:
    """Error bars are those of the figure, with its 1000 networks."""
    shipped = _sweep("fig10", {})
    networks = [generate(shipped.ensemble, *shipped.ensemble.points, k) for k in range(count)]
    points = [f"({cell['case']}), ω = {cell['omega']}" for cell in cells(shipped)]

    def errors(**changes):
        fits = shipped.fits._replace(protocol=shipped.fits.protocol._replace(**changes))
        outcomes = shipped._replace(fits=fits).fit(networks, threads=2)
        return pd.DataFrame([[fit["error_rate"] for fit in own] for own in outcomes], None, points)

    base, rows = errors(), []
    tol, max_iter = shipped.fits.protocol.tol, shipped.fits.protocol.max_iter
    others = {
        "a tenth of `tol`": {"tol": tol / 10},
        "ten times `max_iter`": {"max_iter": 10 * max_iter},
        "a stop by `tol` alone": {"has_tabu": False},
    }
    for name, changes in others.items():
        shift = (errors(**changes) - base).mean()
        in_bars = (shift.abs() / base.std().clip(1e-6) * np.sqrt(shipped.realizations)).fillna(0)
        worst = in_bars.idxmax()
        rows.append(
            [name, f"{shift[worst]:+.4f}".replace("-", "−"), worst, f"{in_bars[worst]:.2f}"]
        )
    return rows

"""The sweeps' kernel below w = 1: its time, its agreement with float64, and its threads."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from apbema import metrics
from apbema.experiments.generation import generate
from apbema.inputs.convert import as_network
from apbema.kernels import any_groups, two_groups
from apbema.kernels.adjacency import Adjacency
from apbema.model.settings import EMSettings, Runs
from apbema.pipeline.config import load_config
from apbema.replication.catalogue import all_sweeps
from apbema.replication.paper_sweep import PaperSweep
from apbema.search.starts import random_starts
from apbema.sweeps.ensemble import Ensemble
from benchmarks.tools import print_table, timed

SWEEPS = all_sweeps(load_config(Path(), {}, Path()))
_TURNS = 7


def run() -> None:
    header = ["Networks", "w", "Time over w = 1", "Float64's time over it", "Largest gap in ε"]
    print_table(header, (row for name in ("fig2_w", "fig3_w") for row in _rows(SWEEPS[name])))
    gains = ([name, f"{gain_of_two_threads(SWEEPS[name]):.2f}"] for name in ("fig2", "fig10"))
    print_table(["Job", "Time on one thread, over two"], gains)


def gain_of_two_threads(sweep: PaperSweep, fits: int = 1600) -> float:
    """The median of several turns."""
    count = fits // (len(sweep.ensemble.points) * len(sweep.fits.variants))
    networks = [generate(sweep.ensemble, k, i) for i in range(count) for k in sweep.ensemble.points]

    def seconds(threads: int) -> float:
        return timed(lambda: list(sweep.fit(networks, threads=threads)))[0]

    return float(np.median([seconds(1) / seconds(2) for _ in range(_TURNS)]))


def _rows(sweep: PaperSweep) -> Iterator[list[str]]:
    """On the supplement's own networks and starts. A gap is in standard errors of its point."""
    for w in 0.0, 0.5:
        points, indices = sweep.ensemble.points, range(sweep.realizations)
        fits = np.array([[_fitted(sweep.ensemble, k, i, w) for i in indices] for k in points])
        at_one, in_lanes, in_float64 = fits[..., :3].sum(axis=(0, 1))
        ours, theirs = fits[..., 3], fits[..., 4]
        errors = np.maximum(theirs.std(axis=1, ddof=1) / np.sqrt(len(indices)), 1e-12)
        gap = (np.abs((ours - theirs).mean(axis=1)) / errors).max()
        ratios = f"{in_lanes / at_one:.1f}", f"{in_float64 / in_lanes:.1f}"
        yield [sweep.ensemble.benchmark, f"{w:g}", *ratios, f"{gap:.2f} standard errors"]


def _fitted(ensemble: Ensemble, point: float, index: int, w: float) -> list[float]:
    """The seconds in lanes at w = 1, at w and in float64, and the error rates of the last two."""
    _, _, A, planted, _ = generate(ensemble, point, index)
    rng = ensemble.random_stream(point, index, "uniform-rho")
    starts = random_starts("uniform-rho", 100, len(A), 2, rng)
    in_lanes = partial(two_groups.run_em, two_groups.Graph.from_dense(A), starts)
    at_one, _ = timed(partial(in_lanes, EMSettings()))
    at_w, [ours] = timed(partial(in_lanes, EMSettings(w)))
    general = partial(any_groups.run_em, Adjacency.of(as_network(A)), starts, EMSettings(w))
    in_float64, theirs = timed(general)

    def error_rate(runs: Runs) -> float:
        found = runs.memberships[runs.objective.argmax()].argmax(axis=1)
        return float(metrics.error_rate(metrics.confusion(planted, found)))

    return [at_one, at_w, in_float64, error_rate(ours), error_rate(theirs)]

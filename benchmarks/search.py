"""`starts: auto` beside plain starts, at every point of Figs. 2, 3 and 10: its 𝓛 and its cost."""

import time
from pathlib import Path

import numpy as np
import pandas as pd

from apbema.experiments.generation import generate
from apbema.pipeline.config import load_config
from apbema.replication.catalogue import all_sweeps
from apbema.sweeps.shards import cells
from benchmarks.tools import print_table

# Neither the figures' seed, nor the one on which the search's constants were chosen.
_SEED = 1
_REALIZATIONS = 200
_BESIDE = {"fig2": (100, 1000), "fig3": (100, 1000), "fig10": (100, 300)}


def run() -> None:
    rows = []
    for figure, numbers in _BESIDE.items():
        objectives, seconds = _fitted(figure, ("auto", *numbers))
        for starts in numbers:
            gains = objectives["auto"] - objectives[starts]
            worst, overall = gains.mean().idxmin(), gains.mean(axis=1)
            cost = f"{seconds['auto'] / seconds[starts]:.2f}"
            rows.append([figure, starts, _mean(overall), f"{_mean(gains[worst])} at {worst}", cost])
    header = ["Figure", "Plain starts", "𝓛 of `auto` less theirs", "At the worst point"]
    print_table([*header, "Time of `auto` over theirs"], rows)


def _fitted(figure: str, searches: tuple) -> tuple[dict, dict]:
    """By search: 𝓛 with a row for each realization and a column for each point, and the time."""
    configs = {each: load_config(Path(), {"seed": _SEED, "starts": each}) for each in searches}
    sweeps = {each: all_sweeps(config)[figure] for each, config in configs.items()}
    ensemble = sweeps["auto"].ensemble
    list(sweeps["auto"].fit([generate(ensemble, ensemble.points[0], 0)]))  # which compiles
    rows, seconds = {each: [] for each in searches}, dict.fromkeys(searches, 0.0)
    # By turns, so that a machine whose speed drifts treats all alike.
    for index in range(_REALIZATIONS):
        networks = [generate(ensemble, point, index) for point in ensemble.points]
        for each, sweep in sweeps.items():
            began = time.process_time()
            rows[each].append([fit["objective"] for fits in sweep.fit(networks) for fit in fits])
            seconds[each] += time.process_time() - began
    keys = ["case", "omega"] if figure == "fig10" else [ensemble.axis]
    points = [", ".join(f"{key} = {cell[key]}" for key in keys) for cell in cells(sweeps["auto"])]
    return {each: pd.DataFrame(rows[each], columns=points) for each in searches}, seconds


def _mean(gains: pd.Series) -> str:
    se = np.std(gains, ddof=1) / np.sqrt(len(gains))
    return f"{gains.mean():+.3f} ± {se:.3f}".replace("-", "−")

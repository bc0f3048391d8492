"""The paper's statements on running time: it grows as n², and HSA takes twice as long."""

from functools import partial

import numpy as np

from apbema.experiments.generation import generate
from apbema.inputs.convert import as_network
from apbema.kernels import any_groups
from apbema.kernels.adjacency import Adjacency
from apbema.model.settings import EMSettings
from apbema.search.starts import random_starts
from benchmarks.tools import BLOCKS, print_table, timed

_SIZES = (60, 250, 500, 1000, 2000)
_MODELS = {
    "APBEMA": EMSettings(),
    "HSA": EMSettings(w=0.0),
    "Newman–Leicht": EMSettings(newman_leicht=True),
}


def run() -> None:
    """Fig. 2's network at k_inter = 6, grown at a fixed density and at a fixed degree."""
    rows = []
    for name, grows in ("fixed density", True), ("fixed degree", False):
        times = np.array(
            [_per_iteration(n, n / BLOCKS.parameters["n"] if grows else 1) for n in _SIZES]
        )
        exponents = np.polyfit(np.log(_SIZES[1:]), np.log(times[1:]), 1)[0]
        for model, exponent, ratios in zip(_MODELS, exponents, times.T / times[:, 0], strict=True):
            rows.append([name, model, f"{exponent:.2f}", f"{ratios[0]:.2f}", f"{ratios[-1]:.2f}"])
    beside = [f"Time over APBEMA's, n = {n}" for n in (_SIZES[0], _SIZES[-1])]
    print_table(["Growth", "Model", f"Power of n, from {_SIZES[1]}", *beside], rows)


def _per_iteration(n: int, scale: float) -> np.ndarray:
    ensemble = BLOCKS._replace(parameters={"n": n, "k_intra": BLOCKS.parameters["k_intra"] * scale})
    evidence = Adjacency.of(as_network(generate(ensemble, 6 * scale, 0).adjacency))
    starts = random_starts("near-flat", 10, n, 2, np.random.default_rng(0))

    def once(rules: EMSettings) -> float:
        total, ends = timed(partial(any_groups.run_em, evidence, starts, rules))
        return total / (ends.iterations + 1).sum()

    # By turns, and the best of each, since short runs feel any drift in the machine's speed.
    return np.min([list(map(once, _MODELS.values())) for _ in range(15)], axis=0)

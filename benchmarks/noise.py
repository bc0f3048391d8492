"""How often a fit calls real groups noise, and how often it calls noise groups."""

import warnings
from collections import Counter
from collections.abc import Callable

import networkx as nx
import numpy as np

from apbema import fit, metrics
from apbema.experiments.benchmarks import planted_partition
from apbema.replication.benchmarks import two_blocks
from benchmarks.tools import heavy_tailed, print_table

_NETWORKS = 20
# Other seeds than those behind the thresholds of the test for noise.
_FIRST_SEED = 1000
_Draw = Callable[[np.random.Generator], tuple]


def _sparse(n: int, groups: int, inside: float, outside: float) -> _Draw:
    size = n // groups
    return lambda rng: planted_partition(rng, inside / size, outside / (n - size), groups, size)


def _random(n: int, degree: float) -> _Draw:
    return lambda rng: (nx.gnm_random_graph(n, int(n * degree / 2), int(rng.integers(2**32))), None)


def _chung_lu(n: int) -> _Draw:
    def draw(rng: np.random.Generator) -> tuple:
        degrees = np.minimum(3 * (1 + rng.pareto(1.8, n)), np.sqrt(6 * n))
        return nx.expected_degree_graph(degrees, int(rng.integers(2**32)), selfloops=False), None

    return draw


_FAMILIES: dict[str, _Draw] = {
    "300 nodes in 2 groups, 4 links inside and 0.7 outside": _sparse(300, 2, 4, 0.7),
    "2000 nodes in 2 groups, 5 and 1": _sparse(2000, 2, 5, 1),
    "450 nodes in 3 groups, 5 and 2": _sparse(450, 3, 5, 2),
    "Fig. 2 at k_inter = 6": lambda rng: two_blocks(rng, k_inter=6),
    "800 nodes in 4 groups, heavy tails": lambda rng: heavy_tailed(800, rng.integers(2**32), 0.75),
    "random, 50 nodes of degree 5": _random(50, 5),
    "random, 80 nodes of degree 25": _random(80, 25),
    "random, 250 nodes of degree 3": _random(250, 3),
    "random, 1000 nodes of degree 8": _random(1000, 8),
    "Chung–Lu, 700 nodes": _chung_lu(700),
}


def run() -> None:
    header = ["Networks", "Warned: `apbema`", "`degree-corrected`", "`auto` has the right number"]
    print_table([*header, "Nodes right"], map(_row, _FAMILIES, _FAMILIES.values()))


def _row(name: str, draw: _Draw) -> list[str]:
    """`auto` and the nodes that are right are those of `degree-corrected`."""
    counts, nodes_right = Counter[str](), []
    for seed in range(_FIRST_SEED, _FIRST_SEED + _NETWORKS):
        network, known = draw(np.random.default_rng(seed))
        c = 1 if known is None else int(known.max()) + 1
        for model in "apbema", "degree-corrected":
            with warnings.catch_warnings(record=True, action="always") as caught:
                labels = fit(network, max(c, 2), model=model).labels
            said = " ".join(str(warning.message) for warning in caught)
            if "may be noise" in said or "only 1 of" in said:
                counts[model] += 1
        if fit(network, "auto", model="degree-corrected").n_groups == c:
            counts["auto"] += 1
        if known is not None:
            nodes_right.append(1 - metrics.share_moved(metrics.confusion(known, labels)))
    shares = [f"{counts[key]} of {_NETWORKS}" for key in ("apbema", "degree-corrected", "auto")]
    return [name, *shares, f"{np.mean(nodes_right):.0%}" if nodes_right else ""]

"""What the benchmarks share."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from apbema import Network, metrics, read_network
from apbema.formats.known_groups import read_labels
from apbema.sweeps.ensemble import Ensemble

PLANTED_GROUPS = 4
CLIQUE = Ensemble("clique", {"n": 70, "clique_size": 7}, "k_bg", [], seed=0)
BLOCKS = Ensemble("two-blocks", {"n": 60, "k_intra": 13}, "k_inter", [], seed=0)
SWEEP_PROTOCOL = {
    "n_starts": 100,
    "start": "uniform-rho",
    "refine": False,
    "tol": 1e-5,
    "max_iter": 300,
}

# A child's peak memory starts at its parent's, so a small process stands between.
_LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
"""


def planted(n: int) -> tuple[Network, np.ndarray]:
    """Four equal groups, with mean degree 20, of which 16 is inside a node's group."""
    rng, c = np.random.default_rng(0), PLANTED_GROUPS
    sources = rng.integers(n, size=10 * n)
    shifts = np.where(np.arange(10 * n) < 8 * n, 0, rng.integers(1, c, size=10 * n))
    targets = rng.integers(n // c, size=10 * n) * c + (sources + shifts) % c
    # Shuffled, so that neither the names nor the memory layout give the groups away.
    names, distinct = rng.permutation(n), sources != targets
    groups = np.argsort(names) % c
    return Network.from_links(range(n), names[sources[distinct]], names[targets[distinct]]), groups


def heavy_tailed(
    n: int, seed: int = 0, inside: float = 0.8, c: int = PLANTED_GROUPS, mean_degree: int = 6
) -> tuple[Network, np.ndarray]:
    """Equal groups, with a share of the links inside, and Pareto degrees with tail index 2.

    Nodes that get no link are left out, as they are from a file of links.
    """
    rng, links = np.random.default_rng(seed), mean_degree * n // 2
    groups, activity = rng.permutation(n) % c, 1 + rng.pareto(2, n)
    sources = rng.choice(n, links, p=activity / activity.sum())
    shifts = np.where(rng.random(links) < inside, 0, rng.integers(1, c, links))
    wanted, targets = (groups[sources] + shifts) % c, np.empty(links, int)
    for r in range(c):
        odds = np.where(groups == r, activity, 0)
        targets[wanted == r] = rng.choice(n, (wanted == r).sum(), p=odds / odds.sum())
    without_loops = np.array([sources, targets])[:, sources != targets]
    linked, endpoints = np.unique(without_loops, return_inverse=True)
    return Network.from_links(range(len(linked)), *endpoints.reshape(2, -1)), groups[linked]


def labelled(folder: Path) -> dict[str, tuple[Network, np.ndarray]]:
    """Each NAME-links.csv, with the groups of NAME-groups.csv."""
    networks = {}
    for links in sorted(folder.glob("*-links.csv")):
        name, network = links.name.removesuffix("-links.csv"), read_network(links)
        known = read_labels(folder / f"{name}-groups.csv", network)
        _, groups = np.unique([known[node] for node in network.nodes], return_inverse=True)
        networks[name] = network, groups
    return networks


def nmi(known: np.ndarray, found: Any) -> float:
    return float(metrics.nmi(metrics.confusion(known, np.unique(found, return_inverse=True)[1])))


def ami(known: np.ndarray, found: Any) -> float:
    return metrics.ami(metrics.confusion(known, np.unique(found, return_inverse=True)[1]))


def timed(function: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """The median seconds, and the last result."""
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = function()
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds), result


def timed_command(command: Sequence[Any], output: Path, **options: Any) -> tuple[float, float]:
    """Seconds, and the peak megabytes of its largest process, on Linux."""
    began = time.perf_counter()
    with output.open("w") as out:
        launch = [sys.executable, "-c", _LAUNCHER, *command]
        done = subprocess.run(launch, stdout=out, stderr=subprocess.PIPE, text=True, **options)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return time.perf_counter() - began, int(done.stderr.split()[-1]) / 1024


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()

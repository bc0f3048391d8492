"""Real networks with known groups, and planted ones with heavy tails, beside others.

The folder holds NAME-links.csv, and NAME-groups.csv with rows of node and group.
"""

import os
from functools import partial
from pathlib import Path

import numpy as np

from apbema import Network, fit, scan_heterogeneity
from benchmarks import peers
from benchmarks.tools import (
    PLANTED_GROUPS,
    duration,
    heavy_tailed,
    labelled,
    nmi,
    print_table,
    timed,
)

_SEEDS = 5

Labelled = dict[str, tuple[Network, np.ndarray]]


def run(folder: Path) -> None:
    real = labelled(folder)
    planted = {f"heavy tails, {n:,}": heavy_tailed(n) for n in (10**4, 10**5)}
    for model in "apbema", "degree-corrected":
        fit(heavy_tailed(400)[0], PLANTED_GROUPS, model=model)  # compile, or load from the cache
    header = ["Network", "One core", "All cores", "Starts", "𝓛", "NMI"]
    print_table(header, (_apbema(name, *each) for name, each in (real | planted).items()))
    header = ["Network", "w = 0", "NMI", "`scan`"]
    print_table(header, (_variants(name, *each) for name, each in real.items()))
    _block_models(real, planted)


def _apbema(name: str, network: Network, known: np.ndarray) -> list[str]:
    c = int(known.max()) + 1
    alone, result = timed(partial(fit, network, c), repeats=3)
    parallel = timed(partial(fit, network, c, threads=os.cpu_count()), repeats=3)[0]
    found = f"{result.objective:.1f}".replace("-", "−"), f"{nmi(known, result.labels):.3f}"
    return [name, duration(alone), duration(parallel), result.n_runs, *found]


def _variants(name: str, network: Network, known: np.ndarray) -> list[str]:
    c = int(known.max()) + 1
    seconds, at_0 = timed(partial(fit, network, c, w=0))
    scanning = timed(partial(scan_heterogeneity, network, c))[0]
    score = f"{nmi(known, at_0.labels):.3f}"
    return [name, duration(seconds), score, duration(scanning)]


def _block_models(real: Labelled, planted: Labelled) -> None:
    """Means over several seeds, but for graph-tool's best of three."""

    def measure(network: Network, known: np.ndarray, with_graph_tool: bool) -> np.ndarray:
        c, cells = int(known.max()) + 1, np.full((3, 2), np.nan)
        runs = [timed(partial(fit, network, c, k, model="degree-corrected")) for k in range(_SEEDS)]
        cells[0] = np.mean([(nmi(known, result.labels), s) for s, result in runs], axis=0)
        if peers.installed("igraph"):
            graph = peers.as_igraph(network)
            runs = [timed(partial(peers.leiden, graph, k)) for k in range(_SEEDS)]
            cells[1] = np.mean([(nmi(known, labels), s) for s, labels in runs], axis=0)
        if with_graph_tool and peers.installed("graph_tool"):
            [(s, labels)] = peers.block_models([network], groups=c, tries=3, degree_corrected=True)
            cells[2] = nmi(known, labels), s
        return cells

    rows = {name: measure(*each, with_graph_tool=True) for name, each in real.items()}
    rows["mean"] = np.mean(list(rows.values()), axis=0)
    rows |= {name: measure(*each, with_graph_tool=False) for name, each in planted.items()}
    header = ["NMI and time", "`degree-corrected`", "Leiden", "graph-tool"]
    print_table(header, ([name, *map(_cell, cells)] for name, cells in rows.items()))


def _cell(measured: np.ndarray) -> str:
    score, seconds = measured
    return "" if np.isnan(seconds) else f"{score:.3f} in {duration(seconds)}"

"""When no method is told the number of groups."""

import sys
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

from apbema import Network, fit
from apbema.experiments.lfr import lfr
from apbema.inputs.convert import as_network
from apbema.search.models import MODELS
from benchmarks import peers
from benchmarks.tools import (
    ami,
    duration,
    heavy_tailed,
    labelled,
    print_table,
    timed,
    timed_command,
)

_SEEDS = 3
_METHODS = "`auto`", "`coarse`", "graph-tool", "its planted model", "Infomap", "Leiden"


def run(folder: Path) -> None:
    for model in "apbema", "degree-corrected":
        fit(heavy_tailed(400)[0], "auto", model=model)  # compile, or load from the cache
    fit(heavy_tailed(400)[0], "coarse")
    real = labelled(folder)
    rows = {name: _measured(*each) for name, each in real.items()}
    rows["mean"] = np.mean(list(rows.values()), axis=0)
    rows |= {name: _measured(*each) for name, each in _planted().items()}
    print_table(["AMI, groups, time", *_METHODS], map(_cells, rows, rows.values()))
    print_table(["Model", "Median", "Largest"], _beside_one_fit(real))
    print_table(["100,000 nodes in 100 groups", "Groups", "AMI", "Time", "Peak memory"], _large())


def _planted() -> dict[str, tuple[Network, np.ndarray]]:
    networks = {}
    for n, mu, sizes in (1000, 0.3, (10, 50)), (1000, 0.7, (10, 50)), (5000, 0.5, (20, 100)):
        adjacency, groups = lfr(np.random.default_rng(7), n, mu, 20, 50, *sizes)
        name = f"LFR, {n} nodes, {groups.max() + 1} groups, μ = {mu}"
        networks[name] = as_network(adjacency), groups
    ring = as_network(nx.ring_of_cliques(30, 5))
    return networks | {"a ring of 30 cliques of 5": (ring, np.array(ring.nodes) // 5)}


def _measured(network: Network, known: np.ndarray) -> np.ndarray:
    """For each method, the means of AMI, groups and seconds."""

    def ours(kind: str, seed: int) -> np.ndarray:
        return fit(network, kind, seed, model="degree-corrected").labels

    def over_seeds(method: partial) -> list:
        return [timed(partial(method, seed)) for seed in range(_SEEDS)]

    def means(runs: list) -> np.ndarray:
        scores = [(ami(known, labels), len(set(labels)), seconds) for seconds, labels in runs]
        return np.mean(scores, axis=0) if scores else np.full(3, np.nan)

    runs = {f"`{kind}`": over_seeds(partial(ours, kind)) for kind in ("auto", "coarse")}
    if peers.installed("graph_tool"):
        untold = partial(peers.block_models, [network], groups=None, degree_corrected=True)
        runs["graph-tool"] = untold(tries=1)
        # On faint groups a single run often ends at one group.
        runs["its planted model"] = untold(tries=5, planted=True)
    if peers.installed("igraph"):
        graph = peers.as_igraph(network)
        runs["Infomap"] = over_seeds(partial(peers.infomap, graph))
        runs["Leiden"] = over_seeds(partial(peers.leiden, graph))
    return np.array([means(runs.get(method, [])) for method in _METHODS])


def _cells(name: str, row: np.ndarray) -> list[str]:
    cells = (
        f"{score:.3f}, {groups:.0f}, {duration(s)}" if s > 0 else "" for score, groups, s in row
    )
    return [name, *cells]


def _beside_one_fit(real: dict[str, tuple[Network, np.ndarray]]) -> list[list[str]]:
    """The time of `auto`, over that of a fit that is told the number that it chose."""
    rows = []
    for model in MODELS:
        ratios = []
        for network, _ in real.values():
            seconds, result = timed(partial(fit, network, "auto", model=model))
            ratios.append(seconds / timed(partial(fit, network, result.n_groups, model=model))[0])
        rows.append([f"`{model}`", f"{np.median(ratios):.2f}", f"{max(ratios):.2f}"])
    return rows


def _large() -> list[list[str]]:
    """The command, from file to printed result."""
    network, known = heavy_tailed(100_000, c=100, mean_degree=20)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        links, output = Path(folder, "links.txt"), Path(folder, "groups.csv")
        np.savetxt(links, np.column_stack(network.links()), "%d")
        for groups in "auto", "100":
            command = [sys.executable, "-m", "apbema", "fit", links, "--model=degree-corrected"]
            seconds, megabytes = timed_command([*command, f"--groups={groups}"], output)
            nodes, labels = np.loadtxt(output, int, delimiter=",", skiprows=1).T
            found = [str(len(set(labels))), f"{ami(known[nodes], labels):.3f}"]
            rows.append([f"`--groups {groups}`", *found, duration(seconds), f"{megabytes:,.0f} MB"])
    return rows

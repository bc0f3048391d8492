"""How far each model's memberships, and its ρ, can be taken for probabilities."""

from collections.abc import Callable

import networkx as nx
import numpy as np
from scipy import optimize, stats

from apbema import Network, fit, metrics, read_network
from apbema.experiments.generation import generate
from apbema.inputs.convert import as_network
from apbema.search.models import MODELS
from benchmarks.tools import BLOCKS, heavy_tailed, print_table

_DRAWS = 10
_SURE, _HIDDEN_SHARE, _RULED_OUT = 0.99, 0.1, 1e-6


def _sparse_blocks(seed: int) -> tuple[Network, np.ndarray]:
    graph = nx.planted_partition_graph(3, 200, 5 / 200, 1 / 200, seed=seed)
    return as_network(graph), np.arange(600) // 200


_GRAPHS: dict[str, Callable[[int], tuple]] = {
    "Fig. 2, k_inter = 7": lambda seed: generate(BLOCKS, 7, seed)[2:],
    "three sparse groups": _sparse_blocks,
    "heavy tails": lambda seed: heavy_tailed(1000, seed, 0.7),
}


def run() -> None:
    header = ["Graph", "Model", "Mean membership", "Nodes right", "Above 0.99", "Of those, right"]
    rows = (
        [name, f"`{m}`", *_memberships(make, m)] for name, make in _GRAPHS.items() for m in MODELS
    )
    print_table(header, rows)
    header = ["Football", "AUC", "Hidden links under 1e-6"]
    print_table(header, ([f"`{model}`", *_hidden_links(model)] for model in MODELS))


def _memberships(make: Callable[[int], tuple], model: str) -> list[str]:
    claimed, right = [], []
    for network, planted in map(make, range(_DRAWS)):
        result = fit(network, int(planted.max()) + 1, model=model)
        counts = metrics.confusion(planted, result.labels)
        partner = dict(zip(*optimize.linear_sum_assignment(counts.T, maximize=True), strict=True))
        claimed += result.memberships.max(axis=1).tolist()
        right += (np.array([partner[label] for label in result.labels]) == planted).tolist()
    sure = np.array(claimed) > _SURE
    shares = np.mean(claimed), np.mean(right), sure.mean()
    of_sure = f"{np.array(right)[sure].mean():.1%}" if sure.any() else ""
    return [*(f"{share:.0%}" for share in shares), of_sure]


def _hidden_links(model: str) -> list[str]:
    """A tenth of the links are removed. ρ should rank them above the pairs that never had one."""
    network, scores = read_network("data/snapshot/football-links.csv"), []
    sources, targets = network.links()
    absent = np.triu(network.adjacency.toarray() == 0, 1)
    for seed in range(_DRAWS):
        hidden = np.random.default_rng(seed).random(len(sources)) < _HIDDEN_SHARE
        rest = Network.from_links(network.nodes, sources[~hidden], targets[~hidden])
        result = fit(rest, 12, model=model)
        probabilities = result.memberships @ result.rho
        probabilities = (probabilities + probabilities.T) / 2
        on_links = probabilities[sources[hidden], targets[hidden]]
        wins = stats.mannwhitneyu(on_links, probabilities[absent]).statistic
        scores.append([wins / len(on_links) / absent.sum(), (on_links < _RULED_OUT).mean()])
    auc, ruled_out = np.mean(scores, axis=0)
    return [f"{auc:.2f}", f"{ruled_out:.0%}"]

"""Weighted networks with known groups, beside Leiden with the same weights.

The folder holds NAME-links.csv with a column `weight`, and NAME-groups.csv.
"""

from functools import partial
from pathlib import Path

import numpy as np

from apbema import Network, fit
from apbema.inputs.convert import as_network
from benchmarks import peers
from benchmarks.tools import duration, labelled, nmi, planted, print_table, timed

_SEEDS = 5


def run(folder: Path) -> None:
    networks = labelled(folder)
    scores = {name: _scores(*each) for name, each in networks.items()}
    scores["mean"] = np.mean(list(scores.values()), axis=0)
    header = ["NMI", "Links kept", "`degree-corrected`, all links", "strong links"]
    header += ["APBEMA at w = 0, all links", "strong links", "Weighted Leiden"]
    rows = ([name, f"{x[0]:.0%}", *(f"{s:.3f}" for s in x[1:])] for name, x in scores.items())
    print_table(header, rows)
    print_table(["Links", "Choosing the strong ones"], map(_cost, (10**4, 10**5, 10**6)))


def _scores(network: Network, known: np.ndarray) -> np.ndarray:
    c, strong = int(known.max()) + 1, as_network(network, "strong")

    def ours(links: Network, options: dict, seed: int) -> np.ndarray:
        return fit(links, c, seed, **options).labels

    methods = [
        partial(ours, links, options)
        for options in ({"model": "degree-corrected"}, {"w": 0})
        for links in (network, strong)
    ]
    weights = network.weighted_adjacency()[network.links()].tolist()
    methods.append(partial(peers.leiden, peers.as_igraph(network), weights=weights))
    means = (np.mean([nmi(known, method(seed)) for seed in range(_SEEDS)]) for method in methods)
    return np.array([strong.n_links / network.n_links, *means])


def _cost(n: int) -> list[str]:
    sources, targets = planted(n)[0].links()
    weights = np.random.default_rng(0).lognormal(size=len(sources))
    network = Network.from_links(range(n), sources, targets, weights=weights)
    seconds, _ = timed(partial(as_network, network, "strong"), repeats=3)
    return [f"{network.n_links:,}", duration(seconds)]

"""The degree-corrected model on heavy-tailed planted graphs, beside the best possible."""

from functools import partial

import numpy as np
from scipy import sparse, special

from apbema import Network, fit, metrics
from benchmarks.tools import PLANTED_GROUPS, duration, heavy_tailed, nmi, print_table, timed

_NODES = 10**5
# The share of links inside the groups, and how many graphs are drawn.
_DRAWS = {0.8: 10, 0.65: 3, 0.55: 3}
_ITERATIONS = 100


def run() -> None:
    fit(heavy_tailed(400)[0], PLANTED_GROUPS, model="degree-corrected")  # compile, or load
    header = ["Inside", "Graphs", "NMI", "NMI, optimal", "Misplaced", "Misplaced, optimal", "Time"]
    print_table(header, (_row(inside, draws) for inside, draws in _DRAWS.items()))


def _row(inside: float, draws: int) -> list[str]:
    scores, errors, seconds = [], [], []
    for seed in range(draws):
        network, groups = heavy_tailed(_NODES, seed, inside)
        took, result = timed(partial(fit, network, PLANTED_GROUPS, model="degree-corrected"))
        found = result.labels, best_possible(network, inside).argmax(axis=1)
        scores.append([nmi(groups, labels) for labels in found])
        errors.append([misplaced(groups, labels) for labels in found])
        seconds.append(took)
    ranges = (f"{x.mean():.4f} ({x.min():.3f} to {x.max():.3f})" for x in np.transpose(scores))
    shares = (f"{share:.2%}" for share in np.mean(errors, axis=0))
    return [f"{inside:.0%}", str(draws), *ranges, *shares, duration(float(np.median(seconds)))]


def misplaced(known: np.ndarray, found: np.ndarray) -> float:
    return metrics.share_moved(metrics.confusion(known, found))


def best_possible(network: Network, inside: float) -> np.ndarray:
    """The Bayes-optimal memberships (n, c), given the generator but not the groups.

    They come from belief propagation, which on a large sparse random graph with detectable groups
    is held to give the exact posterior.
    """
    c, links = PLANTED_GROUPS, sparse.triu(network.adjacency, 1).tocoo()
    mixing = np.where(np.eye(c, dtype=bool), inside, (1 - inside) / (c - 1))
    sources, targets = np.r_[links.row, links.col], np.r_[links.col, links.row]
    arriving = sparse.csr_array((np.ones(len(targets)), (targets, np.arange(len(targets)))))
    degrees = arriving.sum(axis=1)
    messages = np.random.default_rng(0).dirichlet(np.full(c, 50), len(sources))
    q = np.full((network.n_nodes, c), 1 / c)
    for _ in range(_ITERATIONS):
        evidence = np.log(messages @ mixing)
        # The absent links, which keep the groups equal.
        absent = np.outer(degrees, degrees @ q @ mixing * c / degrees.sum())
        log_odds = arriving @ evidence - absent
        returned = np.roll(evidence, links.nnz, axis=0)
        # Half steps, since the absent links would make whole ones oscillate.
        q = (q + special.softmax(log_odds, axis=1)) / 2
        messages = (messages + special.softmax(log_odds[sources] - returned, axis=1)) / 2
    return q

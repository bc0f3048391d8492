"""The best curve of a scan, beside a fit at each of 21 values of w."""

import networkx as nx
import numpy as np

from apbema import fit, scan_heterogeneity
from benchmarks.tools import print_table, timed

_TOLERANCE = 0.1
# The scan's constants were chosen on other networks.
_NETWORKS = {
    "preferential attachment": lambda seed: nx.barabasi_albert_graph(120, 3, seed=seed),
    "geometric": lambda seed: nx.random_geometric_graph(100, 0.2, seed=seed),
    "relaxed cavemen": lambda seed: nx.relaxed_caveman_graph(8, 10, 0.3, seed=seed),
    "directed scale-free": lambda seed: nx.DiGraph(nx.scale_free_graph(100, seed=seed)),
}


def run() -> None:
    scan_heterogeneity(nx.karate_club_graph())  # which compiles
    rows = []
    for name, draw in _NETWORKS.items():
        compared = [_compared(draw(100 + c), c) for c in (2, 3, 4, 5)]
        leads, ratios = (np.array(each) for each in zip(*compared, strict=True))
        counts = (leads > _TOLERANCE).sum(), (leads < -_TOLERANCE).sum()
        shares = [f"{count} of {leads.size}" for count in counts]
        rows.append([name, *shares, f"{max(-leads.min(), 0):.1f}", f"{np.median(ratios):.1f}"])
    header = ["Networks", "Scan is higher", "Scan is lower", "By at most", "Time over one fit's"]
    print_table(header, rows)


def _compared(graph: nx.Graph, c: int) -> tuple[np.ndarray, float]:
    seconds, scan = timed(lambda: scan_heterogeneity(graph, c))
    best = np.max([branch.objective for branch in scan.branches], axis=0)[::5]
    of_fits, fits = timed(lambda: [fit(graph, c, w=w, diagnose=False) for w in scan.w[::5]])
    return best - [each.objective for each in fits], seconds * len(fits) / of_fits

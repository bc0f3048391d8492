"""graph-tool's side of `peers.block_models`: JSON in, JSON out."""

import json
import sys
import time

import graph_tool
import numpy as np
from graph_tool.inference import minimize_blockmodel_dl


def fit(n: int, links: list, groups: int | None, tries: int, degree_corrected: bool) -> list:
    graph = graph_tool.Graph(directed=False)
    graph.add_vertex(n)
    graph.add_edge_list(links)
    began = time.perf_counter()
    options = {
        "state_args": {"deg_corr": degree_corrected},
        "multilevel_mcmc_args": {"B_min": groups, "B_max": groups} if groups else {},
    }
    states = [minimize_blockmodel_dl(graph, **options) for _ in range(tries)]
    best = min(states, key=lambda state: state.entropy())
    return [time.perf_counter() - began, best.get_blocks().a.tolist()]


if __name__ == "__main__":
    graph_tool.seed_rng(1)
    np.random.seed(0)  # noqa: NPY002  graph-tool draws from NumPy's global generator too
    graphs, settings = json.load(sys.stdin)
    json.dump([fit(*graph, **settings) for graph in graphs], sys.stdout)

"""graph-tool's side of `peers.block_models`: JSON in, JSON out."""

import json
import sys
import time

import graph_tool.all as gt
import numpy as np


def fit(
    n: int,
    links: list,
    groups: int | None,
    tries: int,
    degree_corrected: bool,
    planted: bool = False,
) -> list:
    graph = gt.Graph(directed=False)
    graph.add_vertex(n)
    graph.add_edge_list(links)
    began = time.perf_counter()
    options = {"multilevel_mcmc_args": {"B_min": groups, "B_max": groups} if groups else {}}
    if planted:  # which is always degree-corrected
        options["state"] = gt.PPBlockState
    else:
        options["state_args"] = {"deg_corr": degree_corrected}
    states = [gt.minimize_blockmodel_dl(graph, **options) for _ in range(tries)]
    best = min(states, key=lambda state: state.entropy())
    return [time.perf_counter() - began, best.get_blocks().a.tolist()]


if __name__ == "__main__":
    gt.seed_rng(1)
    np.random.seed(0)  # noqa: NPY002  graph-tool draws from NumPy's global generator too
    graphs, settings = json.load(sys.stdin)
    json.dump([fit(*graph, **settings) for graph in graphs], sys.stdout)

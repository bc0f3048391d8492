"""The built-in benchmarks. Each is f(rng, **parameters), and returns a network and its groups.

All of them shuffle their nodes, so that a node's position tells a method nothing.
"""

from collections.abc import Callable, Sequence

import numpy as np

from apbema.experiments.lfr import lfr
from apbema.experiments.real import real
from apbema.replication.benchmarks import PAPER_BENCHMARKS, Planted


def planted_partition(
    rng: np.random.Generator,
    p_in: float,
    p_out: float,
    groups: int = 4,
    sizes: int | Sequence[int] = 32,
) -> Planted:
    """Independent links. `sizes` lists the groups, or is the size of each of so many `groups`."""
    import networkx as nx

    sizes = [sizes] * groups if isinstance(sizes, int) else list(sizes)
    graph = nx.random_partition_graph(sizes, p_in, p_out, seed=int(rng.integers(2**32)))
    order = rng.permutation(len(graph))
    planted = np.repeat(np.arange(len(sizes)), sizes)
    return nx.to_scipy_sparse_array(graph, order.tolist()), planted[order]


BENCHMARKS: dict[str, Callable[..., Planted]] = {
    **PAPER_BENCHMARKS,
    "planted-partition": planted_partition,
    "lfr": lfr,
    "real": real,
}

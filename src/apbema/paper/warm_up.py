"""Compiling the kernels once, so that parallel jobs do not each do it."""

import numpy as np

from apbema.kernels import any_groups, lists, moves, two_groups
from apbema.kernels.evidence import Evidence
from apbema.model.settings import Rules, Starts
from apbema.network import as_network


def warm_up(kernel: str) -> None:
    """Run the smallest problem through "two_groups", or through all the other kernels."""
    pair, starts = ~np.eye(2, dtype=bool), Starts(np.eye(2)[None], are_rho=False)
    if kernel == "two_groups":
        two_groups.climb(two_groups.Graph.from_dense(pair), starts, Rules())
    else:
        evidence = Evidence.of(as_network(pair))
        any_groups.climb(evidence, starts, Rules())
        moves.improve(evidence.neighbours, np.array([[0, 1]]), n_groups=2)
        lists.product(evidence.links, np.eye(2))

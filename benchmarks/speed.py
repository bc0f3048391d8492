"""One fit, beside the peers and beside the float64 equations."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from apbema import fit
from apbema.experiments.generation import generate
from apbema.inputs.convert import as_network
from apbema.model import em
from apbema.model.settings import EMSettings
from apbema.search.starts import random_starts
from benchmarks import peers
from benchmarks.tools import (
    BLOCKS,
    CLIQUE,
    PLANTED_GROUPS,
    SWEEP_PROTOCOL,
    duration,
    nmi,
    planted,
    print_table,
    timed,
)


def run() -> None:
    fit(planted(400)[0], PLANTED_GROUPS)  # compile, or load from the cache
    print_table(["Work", "Beside", "Theirs", "Ours", "Theirs over ours"], _rows())


def _rows() -> Iterator[list[str]]:
    def row(work: str, peer: str, theirs: float, ours: float) -> list[str]:
        return [
            work,
            peer,
            duration(theirs),
            duration(ours),
            f"{theirs / ours:,.{1 if theirs > ours else 2}f}",
        ]

    work = "100 starts, clique graph, n = 70, k = 7"
    starts = random_starts("uniform-rho", 100, CLIQUE.parameters["n"], 2, np.random.default_rng(0))
    times = []
    # Network by network, so that a machine whose speed drifts treats all three alike.
    for A in (generate(CLIQUE, 7, index).adjacency for index in range(10)):
        compiled = timed(partial(fit, as_network(A), **SWEEP_PROTOCOL), repeats=101)[0]
        batched = timed(partial(em.climb, A.astype(float), starts, EMSettings()), repeats=5)[0]
        peer = timed(partial(peers.stepmix, A, 100))[0] if peers.installed("stepmix") else 0
        times.append([compiled, batched, peer])
    ours, batched, peer = np.median(times, axis=0)
    if peer:
        yield row(work, "StepMix", peer, ours)
    yield row(work, "`model/`, batched", batched, ours)

    for ensemble, point in (BLOCKS, 8), (CLIQUE, 10):
        networks = [as_network(generate(ensemble, point, index).adjacency) for index in range(20)]
        settings: list[dict] = [{"model": "block"}, {}, SWEEP_PROTOCOL]
        times = [[timed(partial(fit, A, **each), 3)[0] for each in settings] for A in networks]
        ours, default, protocol = np.median(times, axis=0)
        work = f"`block`, {ensemble.axis} = {point}"
        yield row(work, "default `fit`", default, ours)
        yield row(work, "100 plain starts", protocol, ours)

    if peers.installed("igraph"):
        network, groups = planted(10**5)
        ours, result = timed(partial(fit, network, PLANTED_GROUPS), repeats=3)
        theirs, labels = timed(partial(peers.leiden, peers.as_igraph(network)), repeats=3)
        work = f"default fit, 10⁵ nodes (NMI {nmi(groups, result.labels):.3f})"
        yield row(work, f"Leiden (NMI {nmi(groups, labels):.3f})", theirs, ours)
    for peer in "stepmix", "igraph":
        if not peers.installed(peer):
            yield ["", f"{peer} is not installed", "", "", ""]

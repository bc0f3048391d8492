"""Other programs on the paper's two benchmarks, beside APBEMA on the same networks."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from apbema import Network, fit, metrics
from apbema.experiments.generation import generate
from apbema.inputs.convert import as_network
from benchmarks import peers
from benchmarks.tools import BLOCKS, CLIQUE, SWEEP_PROTOCOL, print_table

_REALIZATIONS = 25
_POINTS = [(BLOCKS, 5), (BLOCKS, 7), (BLOCKS, 21), (CLIQUE, 3), (CLIQUE, 7), (CLIQUE, 10)]

Method = Callable[[list[Network]], list[np.ndarray]]


def run() -> None:
    samples = [
        [generate(ensemble, point, index) for index in range(_REALIZATIONS)]
        for ensemble, point in _POINTS
    ]

    def errors(method: Method, sample: list) -> np.ndarray:
        found = method([as_network(each.adjacency) for each in sample])
        return np.array([_error_rate(one.planted, f) for one, f in zip(sample, found, strict=True)])

    def cell(gaps: np.ndarray) -> str:
        return f"{gaps.mean():+.3f} ± {gaps.std(ddof=1) / len(gaps) ** 0.5:.3f}".replace("-", "−")

    (_, protocol), *others = _methods()
    baselines = [errors(protocol, sample) for sample in samples]
    rows = (
        [name, *(cell(errors(method, s) - b) for s, b in zip(samples, baselines, strict=True))]
        for name, method in others
    )
    print_table(["ε less APBEMA's", *(f"{e.axis} = {point}" for e, point in _POINTS)], rows)


def _methods() -> Iterator[tuple[str, Method]]:
    def each(function: Callable[[Network], np.ndarray]) -> Method:
        return lambda networks: list(map(function, networks))

    def block_model(networks: list[Network], degree_corrected: bool) -> list[np.ndarray]:
        fits = peers.block_models(networks, groups=2, tries=10, degree_corrected=degree_corrected)
        return [labels for _, labels in fits]

    yield "APBEMA, 100 plain starts", each(lambda net: fit(net, **SWEEP_PROTOCOL).labels)
    yield "APBEMA, default `fit`", each(lambda net: fit(net).labels)
    if peers.installed("stepmix"):
        yield "StepMix, 100 starts", each(lambda net: peers.stepmix(net.adjacency.toarray(), 100))
    if peers.installed("igraph"):
        yield "Leiden, merged in its favour", each(lambda net: peers.leiden(peers.as_igraph(net)))
    if peers.installed("graph_tool"):
        yield "graph-tool, best of 10", partial(block_model, degree_corrected=False)
        yield "the same, degree-corrected", partial(block_model, degree_corrected=True)


def _error_rate(planted: np.ndarray, found: np.ndarray) -> float:
    """Eq. 3.13. Of more than two groups, each goes to the planted group that suits it best."""
    counts = metrics.confusion(planted, np.unique(found, return_inverse=True)[1])
    if counts.shape[1] == 2:
        return float(metrics.error_rate(counts))
    return float((counts / counts.sum(axis=1, keepdims=True)).min(axis=0).sum())

"""Properties that the paper states without a figure, and the tests of why some fail."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from apbema.experiments.generation import generate
from apbema.experiments.records import Config, Ensemble
from apbema.files import PathLike, write_rows
from apbema.kernels import any_groups
from apbema.model.heterogeneity import printed_inner_cycle
from apbema.model.settings import EMSettings
from apbema.paper.experiments import GROWTH
from apbema.paper.small_networks import load, search_arguments
from apbema.search.fitting import fit
from apbema.search.prepared import PreparedNetwork
from apbema.search.starts import from_partitions, random_starts

_ISOLATED_NODES, _MEAN_DEGREES = 5, (3, 6, 12, 26)
_AS_IN_THE_SWEEPS: Config = {"n_starts": 100, "start": "uniform-rho", "refine": False, "tol": 1e-5}
_INNER_CYCLE_W, _INNER_CYCLE_STARTS = (0.0, 0.25, 0.5, 0.75), 30
# Fig. 2's networks: without groups at k_inter = k_intra, and with plain ones at 6.
_N, _K_INTRA, _PLAIN_K_INTER = 60, 13, 6
_COUNTED_NETWORKS, _COUNTED_STARTS = 10, 16


def property_table(networks: Mapping[str, PathLike], settings: Config, path: PathLike) -> None:
    seed = settings["seed"]
    rows = [
        [name, measure, value]
        for name, links in networks.items()
        for measure, value in _measures(load(links).adjacency.toarray(), search_arguments(settings))
    ]
    dense = _blocks(_K_INTRA, _K_INTRA, _N, seed, 0)
    rows.append(["random", "linked_nodes_among_isolated", _among_isolated(dense, 1, seed)[0]])
    for degree in _MEAN_DEGREES:
        graphs = (_blocks(degree / 2, degree / 2, _N, seed, k) for k in range(_COUNTED_NETWORKS))
        joined = [_among_isolated(A, 1, seed, **_AS_IN_THE_SWEEPS)[0] for A in graphs]
        rows.append(["random", f"mean_linked_nodes_among_isolated_{degree}", np.mean(joined)])
    newman_leicht, hsa = EMSettings(newman_leicht=True), EMSettings(w=0.0)
    for name, model, *growth in (
        ("apbema", EMSettings(), 1, 1),
        ("newman_leicht", newman_leicht, 1, 1),
        ("hsa", hsa, 1, 1),
        ("apbema_larger", EMSettings(), GROWTH, GROWTH),
        ("newman_leicht_larger_density", newman_leicht, GROWTH, GROWTH),
        ("newman_leicht_larger_degree", newman_leicht, GROWTH, 1),
        ("hsa_larger_density", hsa, GROWTH, GROWTH),
        ("hsa_larger_degree", hsa, GROWTH, 1),
    ):
        rows.append(["blocks", f"iterations_{name}", _mean_iterations(model, settings, *growth)])
    write_rows(path, ["network", "measure", "value"], rows)


def _measures(A: np.ndarray, search: dict[str, Any]) -> Iterator[tuple[str, float]]:
    n, seed, best = len(A), search["seed"], fit(A, **search)

    coarse: dict[str, Any] = search | {"tol": EMSettings().tol}

    def moved(other: np.ndarray) -> int:
        # The same starts do not mirror each other here, so this is a fresh search. It needs only
        # the partition, for which the sweeps' tolerance is enough.
        differ = int((fit(other, **coarse).labels != best.labels).sum())
        return min(differ, n - differ)

    yield "moved_in_complement", moved(1 - A)
    yield "moved_in_loop_free_complement", moved(1 - A - np.eye(n))

    strangers, objective = _among_isolated(A, 2, seed)
    yield "linked_nodes_among_isolated", strangers
    # EM from the best two groups, with the isolated nodes as the third.
    apart = from_partitions(np.append(best.labels, [2] * _ISOLATED_NODES)[None], 3)
    end = PreparedNetwork(np.pad(A, (0, _ISOLATED_NODES))).run_em(apart, EMSettings())
    yield "linked_nodes_when_started_apart", _strangers(end.memberships[0].argmax(axis=1))
    yield "objective_lost_when_apart", round(objective - float(end.objective[0]), 3)

    smaller, degrees = best.labels == 1, A.sum(axis=1)
    yield "links_in_smaller_group", int(A[smaller][:, smaller].sum() / 2)
    expected = (degrees[smaller].sum() ** 2 - (degrees[smaller] ** 2).sum()) / (2 * A.sum() - 2)
    yield "links_in_smaller_group_by_chance", round(float(expected), 3)

    failures, gaps, adjacency = 0, [0.0], PreparedNetwork(A).adjacency
    for w in _INNER_CYCLE_W:
        q = fit(A, seed=seed, w=w, n_starts=_INNER_CYCLE_STARTS).memberships
        rho, converged = printed_inner_cycle(A, q, w)
        failures += not converged
        if converged:
            ours = any_groups.parameters(adjacency, q, EMSettings(w)).rho
            gaps.append(float(np.abs(rho - ours).max()))
    yield "inner_cycle_failures", failures
    yield "inner_cycle_gap", round(max(gaps), 9)  # or noise would differ from machine to machine


def _among_isolated(A: np.ndarray, n_groups: int, seed: int, **search: Any) -> tuple[int, float]:
    """Add isolated nodes and one more group. Returns the best fit's `_strangers` and 𝓛."""
    result = fit(np.pad(A, (0, _ISOLATED_NODES)), n_groups + 1, seed, **search)
    linked = np.append(A.any(axis=1), [True] * _ISOLATED_NODES)
    return _strangers(result.labels[linked]), result.objective


def _strangers(labels: np.ndarray) -> int:
    """The other nodes that are in a group with the isolated ones, which come last."""
    return int(np.isin(labels[:-_ISOLATED_NODES], labels[-_ISOLATED_NODES:]).sum())


def _mean_iterations(model: EMSettings, settings: Config, nodes: int, degrees: int) -> float:
    """Of a start on two blocks, with so many times Fig. 2's nodes and degrees."""
    seed, n = settings["seed"], _N * nodes
    rng = np.random.default_rng(seed)
    counts = [
        PreparedNetwork(_blocks(_K_INTRA * degrees, _PLAIN_K_INTER * degrees, n, seed, index))
        .run_em(random_starts(settings["start"], _COUNTED_STARTS, n, 2, rng), model)
        .iterations
        for index in range(_COUNTED_NETWORKS)
    ]
    return round(float(np.mean(counts)), 2)


def _blocks(k_intra: float, k_inter: float, n: int, seed: int, index: int) -> np.ndarray:
    ensemble = Ensemble("two-blocks", {"n": n, "k_intra": k_intra}, "k_inter", [], seed)
    return generate(ensemble, k_inter, index).adjacency

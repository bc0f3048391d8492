"""Properties that the paper states without a figure, and the tests of why some fail."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from apbema.experiments.records import Config, Ensemble
from apbema.files import PathLike, write_rows
from apbema.kernels import any_groups
from apbema.model.heterogeneity import printed_inner_cycle
from apbema.model.settings import EMSettings
from apbema.paper.ensembles import generate
from apbema.paper.small_networks import load, search_arguments
from apbema.search.fitting import fit
from apbema.search.prepared import PreparedNetwork
from apbema.search.starts import from_partitions, random_starts

_ISOLATED_NODES = 5
_INNER_CYCLE_W, _INNER_CYCLE_STARTS = (0.0, 0.25, 0.5, 0.75), 30
# Fig. 2's networks: without groups at k_inter = k_intra, and with plain ones at 6.
_N, _K_INTRA, _PLAIN_K_INTER = 60, 13, 6
_COUNTED_NETWORKS, _COUNTED_STARTS, _GROWTH = 10, 16, 4


def property_table(networks: Mapping[str, PathLike], settings: Config, path: PathLike) -> None:
    seed = settings["seed"]
    rows = [
        [name, measure, value]
        for name, links in networks.items()
        for measure, value in _measures(load(links).adjacency.toarray(), search_arguments(settings))
    ]
    dense = _blocks(_K_INTRA, 1, seed, 0)
    rows.append(["random", "linked_nodes_among_isolated", _among_isolated(dense, 1, seed)[0]])
    for name, model, growth in (
        ("apbema", EMSettings(), 1),
        ("newman_leicht", EMSettings(newman_leicht=True), 1),
        ("hsa", EMSettings(w=0.0), 1),
        ("apbema_larger", EMSettings(), _GROWTH),
    ):
        rows.append(["blocks", f"iterations_{name}", _mean_iterations(model, growth, settings)])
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


def _among_isolated(A: np.ndarray, n_groups: int, seed: int) -> tuple[int, float]:
    """Add isolated nodes and one more group. Returns the best fit's `_strangers` and 𝓛."""
    result = fit(np.pad(A, (0, _ISOLATED_NODES)), n_groups + 1, seed)
    return _strangers(result.labels), result.objective


def _strangers(labels: np.ndarray) -> int:
    """The other nodes that are in a group with the isolated ones, which come last."""
    return int(np.isin(labels[:-_ISOLATED_NODES], labels[-_ISOLATED_NODES:]).sum())


def _mean_iterations(model: EMSettings, growth: int, settings: Config) -> float:
    """Of a start on two blocks, which are grown at a fixed density."""
    seed = settings["seed"]
    rng = np.random.default_rng(seed)
    counts = [
        PreparedNetwork(_blocks(_PLAIN_K_INTER, growth, seed, index))
        .run_em(random_starts(settings["start"], _COUNTED_STARTS, _N * growth, 2, rng), model)
        .iterations
        for index in range(_COUNTED_NETWORKS)
    ]
    return round(float(np.mean(counts)), 2)


def _blocks(k_inter: int, growth: int, seed: int, index: int) -> np.ndarray:
    sizes = {"n": _N * growth, "k_intra": _K_INTRA * growth}
    return generate(Ensemble("two-blocks", sizes, "k_inter", [], seed), k_inter * growth, index)[2]

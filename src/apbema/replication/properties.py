"""The tables behind the claims that have no figure, with the config's settings `properties`."""

import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from apbema.configs import Config, merged
from apbema.files import PathLike, write_records, write_rows
from apbema.kernels import any_groups
from apbema.model.heterogeneity import printed_inner_cycle
from apbema.model.settings import EMSettings
from apbema.network.network import network_of
from apbema.replication.benchmarks import PaperNetworks
from apbema.replication.small_networks import Best, best_maximum, em_settings, load
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.starts import from_partitions, random_starts
from apbema.sweeps.ensemble import Ensemble


def property_table(networks: Mapping[str, PathLike], settings: Config, path: PathLike) -> None:
    """Of karate and the dolphins."""
    own, search, rows = settings["properties"], _coarser(settings), []
    for name, links in networks.items():
        A = load(links).adjacency.toarray()
        labels = _fit(A, settings).labels
        measures = [
            *_in_complements(A, labels, search),
            *_with_isolated_nodes(A, labels, own["isolated"]["count_on_real"], search),
            *_links_in_smaller_group(A, labels),
            *_inner_cycle(A, own["inner_cycle"], search),
        ]
        rows += [[name, measure, value] for measure, value in measures]
    write_rows(path, ["network", "measure", "value"], rows)


def isolated_table(settings: Config, path: PathLike) -> None:
    """Random networks with isolated nodes added, fitted with two groups."""
    own, seed, rows = settings["properties"]["isolated"], settings["seed"], []
    search = _with_starts(_coarser(settings), own["starts"])
    for degree, count in product(own["mean_degrees"], own["counts"]):
        joined = []
        for index in range(own["realizations"]):
            A = np.pad(_two_blocks(own["n"], degree / 2, degree / 2, seed, index), (0, count))
            joined.append(_linked_among_isolated(A, _fit(A, search).labels))
        alone = [float(linked == 0) for linked in joined]
        row = {"mean_degree": degree, "isolated": count, "realizations": len(joined)}
        rows.append(row | _mean("joined", joined) | _mean("alone", alone))
    write_records(path, rows)


def iteration_table(settings: Config, path: PathLike) -> None:
    """How many iterations a start takes on two blocks. All algorithms get the same starts."""
    own, seed, rows = settings["properties"]["iterations"], settings["seed"], []
    apbema, kind = em_settings(_coarser(settings)), settings["small_networks"]["start"]
    models = {
        "apbema": apbema,
        "newman-leicht": apbema._replace(newman_leicht=True),
        "hsa": apbema._replace(w=0.0),
    }
    rng, means = np.random.default_rng(seed), {name: list[float]() for name in models}
    for index in range(own["realizations"]):
        A = _two_blocks(own["n"], own["k_intra"], own["k_inter"], seed, index)
        network = PreparedNetwork(network_of(A))
        starts = random_starts(kind, own["starts"], own["n"], 2, rng)
        for name, model in models.items():
            means[name].append(float(network.run_em(starts, model).iterations.mean()))
    for name, each in means.items():
        rows.append({"model": name, "realizations": len(each)} | _mean("iterations", each))
    write_records(path, rows)


def _in_complements(A: np.ndarray, labels: np.ndarray, search: Config) -> Iterator[tuple[str, int]]:
    n = len(A)
    for name, complement in ("complement", 1 - A), ("loop_free_complement", 1 - A - np.eye(n)):
        differ = int((_fit(complement, search).labels != labels).sum())
        yield f"moved_in_{name}", min(differ, n - differ)


def _with_isolated_nodes(
    A: np.ndarray, labels: np.ndarray, count: int, search: Config
) -> Iterator[tuple[str, float]]:
    """With a third group, which is theirs to take."""
    padded = np.pad(A, (0, count))
    best = _fit(padded, search, n_groups=3)
    yield "linked_nodes_among_isolated", _linked_among_isolated(padded, best.labels)
    apart = from_partitions(np.append(labels, [2] * count)[None], 3)
    prepared = PreparedNetwork(network_of(padded))
    end = prepared.run_em(apart, em_settings(search))
    ending = end.memberships[0].argmax(axis=1)
    yield "linked_nodes_when_started_apart", _linked_among_isolated(padded, ending)
    yield "objective_lost_when_apart", round(best.objective - float(end.objective[0]), 3)


def _links_in_smaller_group(A: np.ndarray, labels: np.ndarray) -> Iterator[tuple[str, float]]:
    smaller = labels == 1
    yield "links_in_smaller_group", int(A[smaller][:, smaller].sum() / 2)
    degrees = A.sum(axis=1)[smaller]
    by_chance = (degrees.sum() ** 2 - (degrees**2).sum()) / (2 * A.sum() - 2)  # configuration model
    yield "links_in_smaller_group_by_chance", round(float(by_chance), 3)


def _inner_cycle(A: np.ndarray, own: Config, search: Config) -> Iterator[tuple[str, float]]:
    """The paper's iteration for the M-step, beside our root search."""
    failures, gaps, adjacency = 0, [0.0], PreparedNetwork(network_of(A)).kernel_form
    for w in own["w"]:
        q = _fit(A, _with_starts(search, own["starts"]), w=float(w)).memberships
        rho, converged = printed_inner_cycle(A, q, w)
        if converged:
            ours = any_groups.parameters(adjacency, q, EMSettings(w)).rho
            gaps.append(float(np.abs(rho - ours).max()))
        else:
            failures += 1
    yield "inner_cycle_failures", failures
    yield "inner_cycle_gap", round(max(gaps), 9)  # or noise would differ from machine to machine


def _fit(A: np.ndarray, search: Config, n_groups: int = 2, **equations: Any) -> Best:
    return best_maximum(network_of(A), search, n_groups, **equations)


def _linked_among_isolated(A: np.ndarray, labels: np.ndarray) -> int:
    """How many nodes with links share a group with one that has none."""
    is_linked = A.any(axis=1)
    return int(np.isin(labels[is_linked], labels[~is_linked]).sum())


def _coarser(settings: Config) -> Config:
    """Most of these searches need only a partition, for which a coarser tolerance is enough."""
    stopping_rule = {key: settings["properties"][key] for key in ("tol", "max_iter")}
    return merged(settings, {"small_networks": stopping_rule})


def _with_starts(settings: Config, starts: int) -> Config:
    return merged(settings, {"small_networks": {"starts": starts}})


def _mean(name: str, values: Sequence[float]) -> dict[str, float]:
    se = statistics.stdev(values) / math.sqrt(len(values))
    return {name: statistics.fmean(values), f"{name}_se": se}


def _two_blocks(n: int, k_intra: float, k_inter: float, seed: int, index: int) -> np.ndarray:
    ensemble = Ensemble("two-blocks", {"n": n, "k_intra": k_intra}, "k_inter", [], seed)
    realization, _ = PaperNetworks(ensemble).draw(k_inter, index)
    return realization.adjacency

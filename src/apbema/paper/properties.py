"""Properties that the paper states without a figure."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from apbema.files import PathLike, write_rows
from apbema.kernels import any_groups
from apbema.kernels.evidence import Evidence
from apbema.model import em
from apbema.model.heterogeneity import constrained_rho, printed_inner_cycle
from apbema.model.settings import Rules, Starts
from apbema.network import Network
from apbema.paper.ensembles import generate
from apbema.paper.experiments import Settings
from apbema.paper.small_networks import load, search_arguments
from apbema.search.fitting import fit

_ISOLATED_NODES = 5
# A network without groups: Fig. 2's, at k_inter = k_intra.
_DENSE: Settings = {"axis": "k_inter", "n": 60, "k_intra": 13}
_INNER_CYCLE_W = (0.0, 0.25, 0.5, 0.75)


def property_table(networks: Mapping[str, PathLike], settings: Settings, path: PathLike) -> None:
    rows = [
        [name, measure, value]
        for name, links in networks.items()
        for measure, value in _measures(load(links), search_arguments(settings))
    ]
    dense = generate({**_DENSE, "seed": settings["seed"]}, _DENSE["k_intra"], 0).adjacency
    rows.append(
        ["random", "linked_nodes_among_isolated", _among_isolated(dense, 1, settings["seed"])]
    )
    write_rows(path, ["network", "measure", "value"], rows)


def _measures(network: Network, search: dict[str, Any]) -> Iterator[tuple[str, float]]:
    A, n = network.adjacency.toarray().astype(float), network.n_nodes
    best = fit(A, **search)

    def moved(labels: np.ndarray) -> int:
        differ = int((labels != best.labels).sum())
        return min(differ, n - differ)

    # The same starts do not mirror each other here, so this is a fresh search.
    yield "moved_in_complement", moved(fit(1 - A, **search).labels)

    # The float64 equations take the weights as they are, where `fit` would scale them to 1.
    printed = Rules(weighted_e_step=False, tol=search["tol"], max_iter=search["max_iter"])
    blurred = Starts(0.8 * best.memberships[None] + 0.1, are_rho=False)
    ends = [em.climb(A, blurred, printed, omega).memberships for omega in (1.0, 0.3)]
    yield "change_with_constant_weights", _rounded(np.abs(ends[0] - ends[1]).max())
    at_w_1 = constrained_rho(A, best.memberships, w=1.0)
    yield "change_in_rho_at_w_1", _rounded(np.abs(at_w_1 - best.rho).max())

    yield "linked_nodes_among_isolated", _among_isolated(A, 2, search["seed"])

    failures, gaps = 0, [0.0]
    for w in _INNER_CYCLE_W:
        q = fit(A, seed=search["seed"], w=w).memberships
        rho, converged = printed_inner_cycle(A, q, w)
        failures += not converged
        if converged:
            ours = any_groups.parameters(Evidence.of(network), q, Rules(w)).rho
            gaps.append(float(np.abs(rho - ours).max()))
    yield "inner_cycle_failures", failures
    yield "inner_cycle_gap", _rounded(max(gaps))


def _among_isolated(A: np.ndarray, n_groups: int, seed: int) -> int:
    """Add isolated nodes and one more group, and count the other nodes that end up with them."""
    labels = fit(np.pad(A, (0, _ISOLATED_NODES)), n_groups + 1, seed).labels
    return int(np.isin(labels[: len(A)], labels[len(A) :]).sum())


def _rounded(gap: float) -> float:
    """Rounding noise would make the table differ from one machine to the next."""
    return round(float(gap), 9)

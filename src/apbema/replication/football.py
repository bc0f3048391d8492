"""The tables behind Fig. 5. The conferences are joined on only after each fit."""

import numpy as np

from apbema import metrics
from apbema.configs import Config
from apbema.files import PathLike, write_records
from apbema.network import Network
from apbema.replication.search_tables import maxima_records
from apbema.replication.small_networks import known_groups, load, node_rows
from apbema.search.em_fit import maximise
from apbema.search.options import SearchRequest
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult
from apbema.search.workers import Workers

_NEAR = 2  # the paper's "one or two nodes"


def football_tables(
    links: PathLike,
    known: PathLike,
    settings: Config,
    nodes: PathLike,
    maxima: PathLike,
    plain_maxima: PathLike,
) -> None:
    """`plain_maxima` are those of EM alone, which is all that the paper describes."""
    network, groups = load(links), known_groups(known)
    conferences = _numbered(groups, network)
    own, seed = settings["fig5"], settings["seed"]
    best = _fit(network, own, seed, own["start"], own["starts"], own["refine"])
    plain = _fit(network, own, seed, own["plain_start"], own["plain_starts"], refine=False)

    exact = teams_apart(conferences, best.labels)[0] == 0
    rows = [
        row | {"known_group": groups[row["node"]], "exact": bool(exact[row["group"]])}
        for row in node_rows(network, best)
    ]
    write_records(nodes, rows)
    for result, path in (best, maxima), (plain, plain_maxima):
        pairs = zip(maxima_records(result), result.maxima, strict=True)
        write_records(path, [row | _matches(conferences, each.labels) for row, each in pairs])


def plain_em_by_seed(links: PathLike, known: PathLike, settings: Config, path: PathLike) -> None:
    """The best maximum that plain EM reaches, by kind of start and by seed."""
    network, own, rows = load(links), settings["fig5"], []
    seeds = settings["supplement"]["football_seeds"]
    conferences = _numbered(known_groups(known), network)
    for start in "random", "uniform-rho":
        for seed in range(settings["seed"], settings["seed"] + seeds):
            result = _fit(network, own, seed, start, own["plain_starts"], refine=False)
            row = {"start": start, "starts": own["plain_starts"], "seed": seed}
            row["objective"] = round(result.objective, 6)
            rows.append(row | _matches(conferences, result.labels))
    write_records(path, rows)


def _fit(
    network: Network, own: Config, seed: int, start: str, starts: int, refine: bool
) -> FitResult:
    """By the search of `fit`. `own` is the config's section for Fig. 5."""
    request = SearchRequest(
        seed, n_starts=starts, start=start, refine=refine, tol=own["tol"], max_iter=own["max_iter"]
    )
    prepared = PreparedNetwork(network)
    return maximise(prepared, request.options_for(prepared, own["groups"]), Workers())


def _numbered(groups: dict[str, str], network: Network) -> np.ndarray:
    return np.unique([groups[str(team)] for team in network.nodes], return_inverse=True)[1]


def _matches(conferences: np.ndarray, labels: np.ndarray) -> dict[str, int]:
    larger, summed = teams_apart(conferences, labels)
    return {
        "exact": int((larger == 0).sum()),
        "near": int(((larger > 0) & (larger <= _NEAR)).sum()),
        "near_by_sum": int(((summed > 0) & (summed <= _NEAR)).sum()),
    }


def teams_apart(conferences: np.ndarray, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far each group is from its nearest conference, by the teams that it gained and lost.

    The first array has the larger of those two counts, and the second their sum.

    >>> [apart.tolist() for apart in teams_apart(np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1]))]
    [[1, 1], [2, 2]]
    """
    shared = metrics.confusion(conferences, labels)
    gained, lost = shared.sum(axis=0) - shared, shared.sum(axis=1, keepdims=True) - shared
    return np.maximum(gained, lost).min(axis=0), (gained + lost).min(axis=0)

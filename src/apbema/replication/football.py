"""The tables behind Fig. 5. The conferences are joined on only after each fit."""

import numpy as np

from apbema import metrics
from apbema.configs import Config
from apbema.files import PathLike, write_records
from apbema.network import Network
from apbema.replication.small_networks import best_maximum, known_groups, load, node_rows, plain_em
from apbema.replication.tables import maxima_records
from apbema.search.result import FitResult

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
    best = _fit(network, settings)
    plain = _fit(network, _for_plain_em(settings, settings["plain_start"]))

    exact = teams_apart(conferences, best.labels)[0] == 0
    rows = [
        row | {"known_group": groups[row["node"]], "exact": bool(exact[row["group"]])}
        for row in node_rows(best)
    ]
    write_records(nodes, rows)
    for result, path in (best, maxima), (plain, plain_maxima):
        pairs = zip(maxima_records(result), result.maxima, strict=True)
        write_records(path, [row | _matches(conferences, each.labels) for row, each in pairs])


def plain_em_by_seed(
    links: PathLike, known: PathLike, settings: Config, seeds: int, path: PathLike
) -> None:
    """The best maximum that plain EM reaches, by kind of start and by seed."""
    network, rows = load(links), []
    conferences = _numbered(known_groups(known), network)
    for start in "random", "uniform-rho":
        for seed in range(settings["seed"], settings["seed"] + seeds):
            result = _fit(network, _for_plain_em(settings, start) | {"seed": seed})
            row = {"start": start, "starts": settings["plain_starts"], "seed": seed}
            row["objective"] = round(result.objective, 6)
            rows.append(row | _matches(conferences, result.labels))
    write_records(path, rows)


def _for_plain_em(settings: Config, start: str) -> Config:
    return settings | {"start": start, "starts": settings["plain_starts"], "refine": False}


def _fit(network: Network, settings: Config) -> FitResult:
    search = plain_em(settings)._replace(refine=settings["refine"])
    return best_maximum(network, search, settings["groups"])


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

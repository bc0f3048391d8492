"""The tables behind Fig. 5. The conferences are joined on only after each fit."""

import numpy as np

from apbema import metrics
from apbema.experiments.records import Config
from apbema.files import PathLike, write_records
from apbema.paper.small_networks import known_groups, load, node_rows
from apbema.search.fitting import fit
from apbema.tables import maxima_records

_NEAR = 2


def football_tables(
    links: PathLike,
    known: PathLike,
    settings: Config,
    nodes: PathLike,
    maxima: PathLike,
    plain_maxima: PathLike,
) -> None:
    """`plain_maxima` are those of EM alone, which is all that the paper describes."""
    network, groups, both = load(links), known_groups(known), (settings["groups"], settings["seed"])
    best = fit(network, *both, n_starts=settings["starts"], refine=settings["refine"])
    plain = fit(network, *both, n_starts=settings["plain_starts"], start="random", refine=False)
    conferences = np.unique([groups[str(team)] for team in network.nodes], return_inverse=True)[1]

    exact = teams_apart(conferences, best.labels)[0] == 0
    rows = [
        row | {"known_group": groups[row["node"]], "exact": bool(exact[row["group"]])}
        for row in node_rows(best)
    ]
    write_records(nodes, rows)
    for result, path in (best, maxima), (plain, plain_maxima):
        records = maxima_records(result)
        for record, maximum in zip(records, result.maxima, strict=True):
            larger, summed = teams_apart(conferences, maximum.labels)
            record["exact"] = int((larger == 0).sum())
            record["near"] = int(((larger > 0) & (larger <= _NEAR)).sum())
            record["near_by_sum"] = int(((summed > 0) & (summed <= _NEAR)).sum())
        write_records(path, records)


def teams_apart(conferences: np.ndarray, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each group, the teams gained and lost beside its nearest conference: the larger of the
    two counts, and their sum.

    >>> [apart.tolist() for apart in teams_apart(np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1]))]
    [[1, 1], [2, 2]]
    """
    shared = metrics.confusion(conferences, labels)
    gained, lost = shared.sum(axis=0) - shared, shared.sum(axis=1, keepdims=True) - shared
    return np.maximum(gained, lost).min(axis=0), (gained + lost).min(axis=0)

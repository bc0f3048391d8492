"""The tables behind Figs. 1, 4 and 6 to 9. Known groups are joined on only after each fit.

`settings` is the part of the config that the catalogue gives to each.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from apbema.configs import Config
from apbema.files import PathLike, read_records, write_records, write_rows
from apbema.kernels import any_groups
from apbema.model.settings import EMSettings
from apbema.network import Network
from apbema.replication.search_tables import write_scan
from apbema.search.branches import Branches
from apbema.search.maxima import Run, largest_first
from apbema.search.plain_em import plain_em
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.scan import follow_ends, plan_scan
from apbema.search.workers import Workers

MAXIMA = {"karate": 1, "dolphins": 3}
"""How many the scans follow from each end."""
_MODELS: dict[str, dict[str, Any]] = {
    "newman-leicht": {"newman_leicht": True},
    "hsa": {"w": 0.0},
    "apbema": {},
}


class Best(NamedTuple):
    """The best maximum, with the nodes in their given order and the largest group first."""

    labels: np.ndarray
    memberships: np.ndarray
    rho: np.ndarray
    objective: float


def em_settings(settings: Config, **equations: Any) -> EMSettings:
    own = settings["small_networks"]
    return EMSettings(tol=own["tol"], max_iter=own["max_iter"], **equations)


def maxima(
    network: PreparedNetwork, settings: Config, n_groups: int = 2, **equations: Any
) -> list[Run]:
    own, em = settings["small_networks"], em_settings(settings, **equations)
    return plain_em(network, n_groups, em, own["start"], own["starts"], settings["seed"])


def best_maximum(network: Network, settings: Config, n_groups: int = 2, **equations: Any) -> Best:
    prepared = PreparedNetwork(network)
    best, *_ = maxima(prepared, settings, n_groups, **equations)
    assert best.memberships is not None
    q = largest_first(best.memberships)
    rho = any_groups.parameters(prepared.kernel_form, q, em_settings(settings, **equations)).rho
    in_order = prepared.in_given_order
    return Best(in_order(best.labels), in_order(q), in_order(rho, axis=1), best.objective)


def load(links: PathLike) -> Network:
    """From the two columns that the rule `fetch` writes."""
    pairs = [(row["source"], row["target"]) for row in read_records(links)]
    return _network(pairs, directed=False).sorted_by_name()


def _network(links: list[tuple[str, str]], directed: bool) -> Network:
    sources, targets = zip(*links, strict=True)
    names = list(dict.fromkeys([*sources, *targets]))
    positions = [names.index(name) for name in sources], [names.index(name) for name in targets]
    return Network.from_links(names, *positions, directed=directed)


def toy_tables(settings: Config, nodes: PathLike, links: PathLike) -> None:
    # The paper's text does not list the links of (a).
    toys = {
        "a": [(left, right) for left in ("L1", "L2") for right in ("R1", "R2")],
        "b": [
            ("centre", str(leaf + 1)) for leaf in range(settings["small_networks"]["star_leaves"])
        ],
    }
    rows = []
    for name, arcs in toys.items():
        network = _network(arcs, directed=True)
        for model in "newman-leicht", "apbema":
            result = best_maximum(network, settings, **_MODELS[model])
            distances = np.minimum(result.rho, 1 - result.rho).max(axis=0).round(9)
            for row, distance in zip(node_rows(network, result), distances.tolist(), strict=True):
                rows.append({"network": name, "model": model, **row, "rho_from_0_or_1": distance})
    write_records(nodes, rows)
    every_arc = ([name, *arc] for name, arcs in toys.items() for arc in arcs)
    write_rows(links, ["network", "source", "target"], every_arc)


def karate_groups(links: PathLike, known: PathLike, settings: Config, path: PathLike) -> None:
    network, groups = load(links), known_groups(known)
    rows = [
        {"model": model, **row, "known_group": groups[row["node"]]}
        for model, equations in _MODELS.items()
        for row in node_rows(network, best_maximum(network, settings, **equations))
    ]
    write_records(path, rows)


def karate_scan(links: PathLike, settings: Config, out: Any) -> None:
    """`out` maps branches, partitions and crossings to paths."""
    scan = scan_in_w(load(links), settings, MAXIMA["karate"])
    write_scan(scan, out["branches"], out["partitions"], out["crossings"])


def crossings_without_links(links: PathLike, settings: Config, path: PathLike) -> None:
    """Fig. 7's scan without each link in turn. `w` is empty if the best maxima never cross."""
    network, rows = load(links), []
    sources, targets = network.links()
    for k in np.lexsort((targets, sources)):
        rest = Network.from_links(network.nodes, np.delete(sources, k), np.delete(targets, k))
        crossings = scan_in_w(rest, settings, MAXIMA["karate"]).crossings
        w = next((round(crossing.w, 6) for crossing in crossings if crossing.leading), "")
        rows.append([network.nodes[sources[k]], network.nodes[targets[k]], w])
    write_rows(path, ["source", "target", "w"], rows)


def dolphin_tables(links: PathLike, known: PathLike, settings: Config, out: Any) -> None:
    """`out` maps fig4, fig9, branches, partitions and crossings to paths."""
    network, groups = load(links), known_groups(known)
    scan = scan_in_w(network, settings, MAXIMA["dolphins"])
    write_scan(scan, out["branches"], out["partitions"], out["crossings"])
    best, *others = scan.branches
    second = others[0] if others else best  # a trial with very few starts may find no other
    for figure, branch in ("fig4", best), ("fig9", second):
        rows = zip(network.nodes, branch.labels[-1].tolist(), strict=True)
        table = ([node, label, groups[str(node)]] for node, label in rows)
        write_rows(out[figure], ["node", "group", "known_group"], table)


def scan_in_w(network: Network, settings: Config, n_maxima: int) -> Branches:
    """Any difference makes another maximum: Figs. 4 and 9 differ in a single dolphin."""
    prepared, own = PreparedNetwork(network), settings["small_networks"]
    plan = plan_scan(own["w_step"], n_maxima, min_difference=0, max_iter=own["max_iter"])

    def maxima_at(w: float) -> list[Run]:
        return maxima(prepared, settings, w=w)[:n_maxima]

    followed = follow_ends(prepared, maxima_at, em_settings(settings), plan, Workers())
    return Branches.of(network.nodes, plan.grid, [each.branch for each in followed])


def known_groups(path: PathLike) -> dict[str, str]:
    return {row["node"]: row["group"] for row in read_records(path)}


def node_rows(network: Network, best: Any) -> Iterator[dict[str, Any]]:
    for node, label, q in zip(network.nodes, best.labels, best.memberships, strict=True):
        yield {"node": node, "group": int(label), "membership": round(float(q[label]), 6)}

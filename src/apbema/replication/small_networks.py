"""The tables behind Figs. 1 and 4 to 9. Known groups are joined on only after each fit."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from apbema.configs import Config
from apbema.files import PathLike, read_records, write_records, write_rows
from apbema.network import Network
from apbema.replication.tables import write_scan
from apbema.search.branches import Branches
from apbema.search.em_fit import maximise
from apbema.search.models import NEWMAN_LEICHT
from apbema.search.options import SearchRequest
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.result import FitResult
from apbema.search.scan import follow_maxima, plan_scan
from apbema.search.workers import Workers

_MODELS: dict[str, dict[str, Any]] = {
    "newman-leicht": {"model": NEWMAN_LEICHT},
    "hsa": {"w": 0.0},
    "apbema": {},
}


def plain_em(settings: Config) -> SearchRequest:
    """As in the paper, from the seed and a section of the config such as `small_networks`."""
    same = {key: settings[key] for key in ("seed", "start", "tol", "max_iter")}
    return SearchRequest(**same, n_starts=settings["starts"], refine=False)


def best_maximum(network: Network, search: SearchRequest, n_groups: int = 2) -> FitResult:
    prepared = PreparedNetwork(network)
    return maximise(prepared, search.options_for(prepared, n_groups), Workers())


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
        "b": [("centre", str(leaf + 1)) for leaf in range(settings["star_leaves"])],
    }
    rows = []
    for name, arcs in toys.items():
        network = _network(arcs, directed=True)
        for model in "newman-leicht", "apbema":
            result = best_maximum(network, plain_em(settings)._replace(**_MODELS[model]))
            distances = np.minimum(result.rho, 1 - result.rho).max(axis=0).round(9)
            for row, distance in zip(node_rows(result), distances.tolist(), strict=True):
                rows.append({"network": name, "model": model, **row, "rho_from_0_or_1": distance})
    write_records(nodes, rows)
    every_arc = ([name, *arc] for name, arcs in toys.items() for arc in arcs)
    write_rows(links, ["network", "source", "target"], every_arc)


def karate_tables(links: PathLike, known: PathLike, settings: Config, out: Any) -> None:
    """`out` maps fig6, branches, partitions and crossings to paths."""
    network, groups = load(links), known_groups(known)
    scan = scan_in_w(network, settings, n_maxima=1)
    write_scan(scan, out["branches"], out["partitions"], out["crossings"])
    rows = [
        {"model": model, **row, "known_group": groups[row["node"]]}
        for model, options in _MODELS.items()
        for row in node_rows(best_maximum(network, plain_em(settings)._replace(**options)))
    ]
    write_records(out["fig6"], rows)


def crossings_without_links(links: PathLike, settings: Config, path: PathLike) -> None:
    """Fig. 7's scan without each link in turn. `w` is empty if the best maxima never cross."""
    network, rows = load(links), []
    sources, targets = network.links()
    for k in np.lexsort((targets, sources)):
        rest = Network.from_links(network.nodes, np.delete(sources, k), np.delete(targets, k))
        crossings = scan_in_w(rest, settings, n_maxima=1).crossings
        w = next((round(crossing.w, 6) for crossing in crossings if crossing.leading), "")
        rows.append([network.nodes[sources[k]], network.nodes[targets[k]], w])
    write_rows(path, ["source", "target", "w"], rows)


def dolphin_tables(links: PathLike, known: PathLike, settings: Config, out: Any) -> None:
    """`out` maps fig4, fig9, branches, partitions and crossings to paths."""
    network, groups = load(links), known_groups(known)
    scan = scan_in_w(network, settings, n_maxima=3)
    write_scan(scan, out["branches"], out["partitions"], out["crossings"])
    best, *others = scan.branches
    second = others[0] if others else best  # a trial with very few starts may find no other
    for figure, branch in ("fig4", best), ("fig9", second):
        rows = zip(network.nodes, branch.labels[-1].tolist(), strict=True)
        table = ([node, label, groups[str(node)]] for node, label in rows)
        write_rows(out[figure], ["node", "group", "known_group"], table)


def scan_in_w(network: Network, settings: Config, n_maxima: int) -> Branches:
    prepared = PreparedNetwork(network)
    options = plain_em(settings).options_for(prepared, n_groups=2)
    # Any difference makes another maximum: Figs. 4 and 9 differ in a single dolphin.
    plan = plan_scan(settings["w_step"], n_maxima, min_difference=0, max_iter=options.max_iter)
    branches = [each.branch for each in follow_maxima(prepared, options, plan, Workers())]
    return Branches.of(network.nodes, plan.grid, branches)


def known_groups(path: PathLike) -> dict[str, str]:
    return {row["node"]: row["group"] for row in read_records(path)}


def node_rows(result: FitResult) -> Iterator[dict[str, Any]]:
    for node, label, q in zip(result.nodes, result.labels, result.memberships, strict=True):
        yield {"node": node, "group": int(label), "membership": round(float(q[label]), 6)}

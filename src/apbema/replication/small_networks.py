"""The tables behind Figs. 1 and 4 to 9. Known groups are joined on only after each fit."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from apbema.command.tables import write_scan
from apbema.configs import Config
from apbema.files import PathLike, read_records, write_records, write_rows
from apbema.fitting.fit import fit
from apbema.formats.reader import read_network
from apbema.network import Network
from apbema.search.result import FitResult
from apbema.search.scan import Scan, scan_heterogeneity

_MODELS: dict[str, dict[str, Any]] = {
    "newman-leicht": {"model": "newman-leicht"},
    "hsa": {"w": 0.0},
    "apbema": {},
}


def search_arguments(settings: Config) -> dict[str, Any]:
    """Plain EM, as in the paper, from the seed and the `small_networks` section of the config."""
    same = {key: settings[key] for key in ("seed", "start", "tol", "max_iter")}
    return {**same, "n_starts": settings["starts"], "refine": False, "diagnose": False}


def load(links: PathLike) -> Network:
    return read_network(links).sorted_by_name()


def toy_tables(settings: Config, nodes: PathLike, links: PathLike) -> None:
    # The paper's text does not list the links of (a).
    toys = {
        "a": [(left, right) for left in ("L1", "L2") for right in ("R1", "R2")],
        "b": [("centre", str(leaf + 1)) for leaf in range(settings["star_leaves"])],
    }
    rows = []
    for name, arcs in toys.items():
        network = _directed_network(arcs)
        for model in "newman-leicht", "apbema":
            result = fit(network, **_MODELS[model], **search_arguments(settings))
            distances = np.minimum(result.rho, 1 - result.rho).max(axis=0).round(9)
            for row, distance in zip(node_rows(result), distances.tolist(), strict=True):
                rows.append({"network": name, "model": model, **row, "rho_from_0_or_1": distance})
    write_records(nodes, rows)
    every_arc = ([name, *arc] for name, arcs in toys.items() for arc in arcs)
    write_rows(links, ["network", "source", "target"], every_arc)


def _directed_network(arcs: list[tuple[str, str]]) -> Network:
    sources, targets = zip(*arcs, strict=True)
    names = list(dict.fromkeys([*sources, *targets]))
    positions = [names.index(name) for name in sources], [names.index(name) for name in targets]
    return Network.from_links(names, *positions, directed=True)


def karate_tables(links: PathLike, known: PathLike, settings: Config, out: Any) -> None:
    """`out` maps fig6, branches, partitions and crossings to paths."""
    network, groups, arguments = load(links), known_groups(known), search_arguments(settings)
    scan = _scan(network, settings, n_maxima=1)
    write_scan(scan, out["branches"], out["partitions"], out["crossings"])
    rows = [
        {"model": model, **row, "known_group": groups[row["node"]]}
        for model, options in _MODELS.items()
        for row in node_rows(fit(network, **options, **arguments))
    ]
    write_records(out["fig6"], rows)


def dolphin_tables(links: PathLike, known: PathLike, settings: Config, out: Any) -> None:
    """`out` maps fig4, fig9, branches, partitions and crossings to paths."""
    network, groups = load(links), known_groups(known)
    scan = _scan(network, settings, n_maxima=3)
    write_scan(scan, out["branches"], out["partitions"], out["crossings"])
    best, *others = scan.branches
    second = others[0] if others else best  # a trial with very few starts may find no other
    for figure, branch in ("fig4", best), ("fig9", second):
        rows = zip(network.nodes, branch.labels[-1].tolist(), strict=True)
        table = ([node, label, groups[str(node)]] for node, label in rows)
        write_rows(out[figure], ["node", "group", "known_group"], table)


def _scan(network: Network, settings: Config, n_maxima: int) -> Scan:
    arguments = search_arguments(settings)
    del arguments["diagnose"]
    arguments["min_difference"] = 0  # the partitions of Figs. 4 and 9 differ in a single dolphin
    return scan_heterogeneity(network, step=settings["w_step"], n_maxima=n_maxima, **arguments)


def known_groups(path: PathLike) -> dict[str, str]:
    return {row["node"]: row["group"] for row in read_records(path)}


def node_rows(result: FitResult) -> Iterator[dict[str, Any]]:
    for node, label, q in zip(result.nodes, result.labels, result.memberships, strict=True):
        yield {"node": node, "group": int(label), "membership": round(float(q[label]), 6)}

"""The tables and the summary that a fit or a scan leaves in a folder."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from apbema import __version__
from apbema.command import fit_tables
from apbema.files import write_json, write_records
from apbema.fitting.comparison import Comparison
from apbema.fitting.group_table import GroupTable
from apbema.fitting.roles import blocks_of
from apbema.fitting.scan import Scan
from apbema.network import Network
from apbema.replication.search_tables import crossing_records, maxima_records, write_scan
from apbema.search.result import FitResult
from apbema.sharing import public_path

INPUT_FILES = "path", "labels", "confidence", "start_from"


def about(options: dict[str, Any], network: Network) -> dict[str, Any]:
    """How every summary begins."""
    return {
        "format_version": 1,
        "apbema": __version__,
        "input": options,
        "network": {
            "nodes": network.n_nodes,
            "links": network.n_links,
            "directed": network.directed,
            "self_loops": network.n_self_loops,
            "notes": network.notes,
        },
    }


def notes_of_the_fit(result: FitResult, network: Network) -> tuple[str, ...]:
    """A result's notes begin with those on reading the network."""
    return result.notes[len(network.notes) :]


def write_fit(
    folder: Path,
    network: Network,
    result: FitResult,
    groups: GroupTable,
    comparison: Comparison | None,
    head: dict[str, Any],
    warned: list[str],
) -> None:
    summary = head | {
        "settings": result.settings,
        "n_groups": result.n_groups,
        "group_sizes": np.bincount(result.labels, minlength=result.n_groups).tolist(),
        "mean_degrees": groups.mean_degrees.tolist(),
        "mean_in_degrees": groups.mean_in_degrees.tolist(),
        "mean_out_degrees": groups.mean_degrees.tolist(),
        "densities": result.densities.tolist(),
        "objective": result.objective,
        "log_likelihood": result.log_likelihood,
        "converged": result.converged,
        "iterations": result.iterations,
        "n_runs": result.n_runs,
        "distinct_maxima": len(result.maxima),
        "starts_at_best": result.maxima[0].n_starts,
        "starts_by_side": result.starts_by_side,
        "stopped_early": result.stopped_early,
        "disagreement": result.disagreement,
        "group_scores": result.group_scores,
        "modularity": result.modularity,
        "modularity_by_chance": result.modularity_by_chance,
        "notes": notes_of_the_fit(result, network),
    }
    fit_tables.write_memberships(result, network.ids, folder / "memberships.csv")
    if result.modularity is None:  # thousands of communities would make it huge
        fit_tables.write_rho(result, folder / "rho.csv")
    blocks = blocks_of(network, result.labels, result.n_groups)
    fit_tables.write_densities(blocks, folder / "densities.csv")
    write_records(folder / "maxima.csv", maxima_records(result))
    if comparison:
        fit_tables.write_confusion(comparison, result.n_groups, folder / "confusion.csv")
        summary |= {
            "nmi": comparison.nmi,
            "ami": comparison.ami,
            "ari": comparison.ari,
            "labelled_nodes": int(comparison.counts.sum()),
        }
    _write_summary(folder / "summary.json", summary | {"warnings": warned})


def write_branches(
    folder: Path, scan: Scan, ami: np.ndarray | None, head: dict[str, Any], warned: list[str]
) -> None:
    branches, partitions, crossings, best = scan_tables(folder)
    write_scan(scan, branches, partitions, crossings)
    fit_tables.write_best(scan, ami, best)
    fit_tables.write_changes(scan, folder / "changes.csv")
    outcome = {"branches": len(scan.branches), "crossings": crossing_records(scan)}
    _write_summary(
        folder / "scan.json", head | {"settings": scan.settings} | outcome | {"warnings": warned}
    )


def _write_summary(path: Path, summary: dict[str, Any]) -> None:
    """Users pass it on, so it names their files as `public_path` does, in its messages too."""
    given = {key: file for key in INPUT_FILES if (file := summary["input"][key])}

    def reworded(messages: Sequence[str]) -> list[str]:
        for file in given.values():
            for spelt in str(Path(file).expanduser()), file:
                messages = [text.replace(spelt, public_path(file)) for text in messages]
        return list(messages)

    summary["input"] |= {key: public_path(file) for key, file in given.items()}
    for part, key in (summary["network"], "notes"), (summary, "warnings"):
        part[key] = reworded(part[key])
    write_json(path, summary)


def scan_tables(folder: Path) -> list[Path]:
    return [folder / f"{name}.csv" for name in ("branches", "partitions", "crossings", "best")]


def draw_fit(folder: Path, network: Network, result: FitResult, title: str) -> None:
    from apbema.plots.own import draw_group_scores, draw_groups
    from apbema.plots.roles import draw_roles, known_counts

    draw_groups(
        network, result.labels, title, _pictures(folder, "groups"), stability=result.stability
    )
    known = known_counts(confusion) if (confusion := folder / "confusion.csv").exists() else {}
    draw_roles(network, result.labels, known, title, _pictures(folder, "roles"))
    if result.group_scores:
        draw_group_scores(result.group_scores, result.n_groups, _pictures(folder, "group_scores"))


def draw_scan(folder: Path, title: str) -> None:
    from apbema.plots.scans import draw

    draw("", scan_tables(folder), {}, _pictures(folder, "scan"), title)


def _pictures(folder: Path, name: str) -> list[Path]:
    return [folder / f"{name}.png", folder / f"{name}.pdf"]

"""Results as tables."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from apbema import metrics
from apbema.files import PathLike, spreadsheet_text, write_records, write_rows
from apbema.fitting.comparison import Comparison
from apbema.fitting.description import Mention
from apbema.fitting.roles import Block
from apbema.search.branches import Crossing, Scan
from apbema.search.result import FitResult

# Past this many rows, a scan's partitions list only the nodes that changed group.
_MAX_PARTITION_ROWS = 1_000_000


def write_memberships(result: FitResult, ids: Sequence[Hashable], path: PathLike) -> None:
    """The ids are the last column, if they are not the names."""
    header = ["node", "group", *(f"q{r}" for r in range(result.n_groups))]
    header += [] if result.stability is None else ["stability"]
    has_ids = ids != result.nodes

    def rows() -> Iterable[list[Any]]:
        for i, label in enumerate(result.labels.tolist()):
            row = [
                spreadsheet_text(result.nodes[i]),
                label,
                *np.round(result.memberships[i].astype(float), 6).tolist(),
            ]
            row += [] if result.stability is None else [float(result.stability[i])]
            yield [*row, spreadsheet_text(ids[i])] if has_ids else row

    write_rows(path, [*header, "id"] if has_ids else header, rows())


def write_descriptions(mentions: list[Mention], path: PathLike) -> None:
    rows = (each._replace(node=spreadsheet_text(each.node)) for each in mentions)
    write_rows(path, Mention._fields, rows)


def write_densities(blocks: list[Block], path: PathLike) -> None:
    def rounded(density: float) -> float:
        return float(f"{density:.6g}")

    rows = (
        each._replace(density=rounded(each.density), chance_density=rounded(each.chance_density))
        for each in blocks
    )
    write_rows(path, Block._fields, rows)


def maxima_records(result: FitResult) -> list[dict[str, Any]]:
    return [
        {
            "rank": rank,
            "objective": round(maximum.objective, 6),
            "starts": maximum.n_starts,
            "converged": maximum.converged,
            "sizes": " ".join(map(str, np.bincount(maximum.labels))),
            "nmi_with_best": round(
                float(metrics.nmi(metrics.confusion(result.labels, maximum.labels))), 6
            ),
        }
        for rank, maximum in enumerate(result.maxima, 1)
    ]


def write_confusion(comparison: Comparison, n_groups: int, path: PathLike) -> None:
    """Of the known groups with the found ones. A group without labelled nodes has zeros."""
    known, counts = comparison.groups[0], comparison.across(n_groups)
    header = ["known_group", *(f"group_{r}" for r in range(n_groups))]
    rows = ([spreadsheet_text(name), *row] for name, row in zip(known, counts, strict=True))
    write_rows(path, header, rows)


def write_scan(scan: Scan, branches: PathLike, partitions: PathLike, crossings: PathLike) -> None:
    """Branches are numbered from 1."""
    objectives = (
        [w, number, round(branch.objective[k], 6), round(branch.log_likelihood[k], 6), converged]
        for number, branch in enumerate(scan.branches, 1)
        for k, (w, converged) in enumerate(zip(scan.w, branch.converged, strict=True))
    )
    write_rows(branches, ["w", "branch", "objective", "log_likelihood", "converged"], objectives)
    write_rows(partitions, ["w", "branch", "node", "group"], _partition_rows(scan))
    write_rows(crossings, Crossing._fields, (row.values() for row in crossing_records(scan)))


def write_best(scan: Scan, ami: np.ndarray | None, path: PathLike) -> None:
    """The best branch at each w, and its agreement with any known groups."""
    rows = [
        {"w": w, "branch": number + 1, "objective": round(scan.branches[number].objective[k], 6)}
        | ({} if ami is None else {"ami": round(ami[k], 6)})
        for k, (w, number) in enumerate(zip(scan.w, scan.best, strict=True))
    ]
    write_records(path, rows)


def write_changes(scan: Scan, path: PathLike) -> None:
    rows = (
        [round(w, 6), before + 1, after + 1, spreadsheet_text(node), *groups]
        for w, before, after, moved in scan.changes
        for node, groups in moved.items()
    )
    write_rows(path, ["w", "before", "after", "node", "from_group", "to_group"], rows)


def crossing_records(scan: Scan) -> list[dict[str, Any]]:
    return [
        Crossing(round(w, 6), round(objective, 6), before + 1, after + 1, leading)._asdict()
        for w, objective, before, after, leading in scan.crossings
    ]


def _partition_rows(scan: Scan) -> Iterable[list[Any]]:
    names = [spreadsheet_text(node) for node in scan.nodes]
    in_full = len(names) * len(scan.w) * len(scan.branches) <= _MAX_PARTITION_ROWS
    for number, branch in enumerate(scan.branches, 1):
        for k, (w, labels) in enumerate(zip(scan.w.tolist(), branch.labels, strict=True)):
            if in_full or k == 0:
                listed = np.arange(len(labels))
            else:
                listed = np.flatnonzero(labels != branch.labels[k - 1])
            for i in listed.tolist():
                yield [w, number, names[i], int(labels[i])]

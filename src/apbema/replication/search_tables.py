"""A scan's branches and a fit's maxima, as tables. A user's own networks get the same."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from apbema import metrics
from apbema.files import PathLike, spreadsheet_text, write_rows
from apbema.search.branches import Branches, Crossing
from apbema.search.result import FitResult

# Past this many rows, a scan's partitions list only the nodes that changed group.
_MAX_PARTITION_ROWS = 1_000_000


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


def write_scan(
    scan: Branches, branches: PathLike, partitions: PathLike, crossings: PathLike
) -> None:
    """Branches are numbered from 1."""
    objectives = (
        [w, number, round(branch.objective[k], 6), round(branch.log_likelihood[k], 6), converged]
        for number, branch in enumerate(scan.branches, 1)
        for k, (w, converged) in enumerate(zip(scan.w, branch.converged, strict=True))
    )
    write_rows(branches, ["w", "branch", "objective", "log_likelihood", "converged"], objectives)
    write_rows(partitions, ["w", "branch", "node", "group"], _partition_rows(scan))
    write_rows(crossings, Crossing._fields, (row.values() for row in crossing_records(scan)))


def crossing_records(scan: Branches) -> list[dict[str, Any]]:
    return [
        Crossing(round(w, 6), round(objective, 6), before + 1, after + 1, leading)._asdict()
        for w, objective, before, after, leading in scan.crossings
    ]


def _partition_rows(scan: Branches) -> Iterable[list[Any]]:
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

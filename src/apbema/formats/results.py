"""Results as tables."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from apbema import metrics
from apbema.files import PathLike, write_rows
from apbema.search.result import FitResult
from apbema.search.scan import Crossing, Scan

# Past this many rows, a scan's partitions list only the nodes that changed group.
_MAX_PARTITION_ROWS = 1_000_000
_FORMULA = re.compile(r"[=@\t\r]|[+-](?![\d.]*$)")


def as_text(name: Hashable) -> str:
    """The name, behind an apostrophe if a spreadsheet would run it as a formula.

    >>> [as_text(name) for name in ("=1+1", "-7", "@ada", "ada")]
    ["'=1+1", '-7', "'@ada", 'ada']
    """
    return f"'{name}" if _FORMULA.match(str(name)) else str(name)


def write_memberships(result: FitResult, path: PathLike) -> None:
    header = ["node", "group", *(f"q{r}" for r in range(result.n_groups))]
    rows = zip(result.nodes, result.labels.tolist(), result.memberships.round(6), strict=True)
    write_rows(path, header, ([as_text(node), label, *q.tolist()] for node, label, q in rows))


def write_maxima(result: FitResult, path: PathLike) -> None:
    rows = (
        [
            rank,
            round(maximum.objective, 6),
            maximum.n_starts,
            maximum.converged,
            " ".join(map(str, np.bincount(maximum.labels))),
            float(metrics.nmi(metrics.confusion(result.labels, maximum.labels)).round(6)),
        ]
        for rank, maximum in enumerate(result.maxima, 1)
    )
    write_rows(path, ["rank", "objective", "starts", "converged", "sizes", "nmi_with_best"], rows)


def compare(result: FitResult, known: Mapping[Any, str]) -> tuple[list[str], np.ndarray]:
    """The known groups, and their confusion table with the found ones, over the labelled nodes."""
    labelled = [i for i, node in enumerate(result.nodes) if node in known]
    names, codes = np.unique([known[result.nodes[i]] for i in labelled], return_inverse=True)
    counts = np.zeros((len(names), result.n_groups), int)
    np.add.at(counts, (codes, result.labels[labelled]), 1)
    return names.tolist(), counts


def write_confusion(names: Sequence[str], counts: np.ndarray, path: PathLike) -> None:
    header = ["known_group", *(f"group_{r}" for r in range(counts.shape[1]))]
    write_rows(
        path, header, ([as_text(name), *row] for name, row in zip(names, counts, strict=True))
    )


def write_scan(scan: Scan, branches: PathLike, partitions: PathLike, crossings: PathLike) -> None:
    """Branches are numbered from 1."""
    heights = (
        [w, number, round(branch.objective[k], 6), round(branch.log_likelihood[k], 6), converged]
        for number, branch in enumerate(scan.branches, 1)
        for k, (w, converged) in enumerate(zip(scan.w, branch.converged, strict=True))
    )
    write_rows(branches, ["w", "branch", "objective", "log_likelihood", "converged"], heights)
    write_rows(partitions, ["w", "branch", "node", "group"], _partition_rows(scan))
    write_rows(crossings, Crossing._fields, (row.values() for row in crossing_records(scan)))


def crossing_records(scan: Scan) -> list[dict[str, Any]]:
    return [
        Crossing(round(w, 6), round(objective, 6), before + 1, after + 1, leading)._asdict()
        for w, objective, before, after, leading in scan.crossings
    ]


def _partition_rows(scan: Scan) -> Iterable[list[Any]]:
    names = [as_text(node) for node in scan.nodes]
    in_full = len(names) * len(scan.w) * len(scan.branches) <= _MAX_PARTITION_ROWS
    for number, branch in enumerate(scan.branches, 1):
        for k, (w, labels) in enumerate(zip(scan.w.tolist(), branch.labels, strict=True)):
            listed = (labels != branch.labels[k - 1]) | (in_full or k == 0)
            for i in np.flatnonzero(listed).tolist():
                yield [w, number, names[i], int(labels[i])]

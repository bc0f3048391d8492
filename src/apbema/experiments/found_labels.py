"""The labels that an experiment's methods found: gathered from its shards, and loaded again."""

import zipfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import numpy as np

from apbema import metrics
from apbema.errors import InputError
from apbema.files import PathLike, file_digest, read_records, replacing
from apbema.sweeps.ensemble import Realization
from apbema.sweeps.jobs import Sweep
from apbema.sweeps.shards import rows_of
from apbema.sweeps.stored_networks import opened


def write_labels(cells: Iterable[str], experiment: Sweep, table: PathLike, path: PathLike) -> None:
    """An npz file with the digest of the `table`. Its arrays may not all fit in memory."""
    sizes = experiment.realizations, len(experiment.ensemble.grid), len(experiment.variant_keys)
    with replacing(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
        with archive.open("table.npy", "w") as file:
            np.save(file, np.array(file_digest(table)))
        for cell, (index, p, m) in zip(cells, np.ndindex(sizes), strict=True):
            if cell:
                with archive.open(f"{_name(p, index, m)}.npy", "w") as file:
                    np.save(file, np.array(cell.split(), np.int32))


def read_labels(
    path: PathLike, experiment: Sweep, table: PathLike, network: Realization
) -> dict[str, np.ndarray]:
    """By method, without those whose fit failed."""
    if not Path(path).exists():
        raise InputError(f"there is no file {path}; build the experiment first")
    grid, methods = experiment.ensemble.grid, experiment.variant_keys
    point_number = grid.index(network.point)
    names = [_name(point_number, network.number, m) for m in range(len(methods))]
    with opened(path) as stored:
        found, digest = [stored.get(name) for name in names], stored.get("table")
    if digest is not None:
        is_current = str(digest) == file_digest(table)
    else:  # up to version 0.4, only their scores can tell
        rows = read_records(table)[rows_of(experiment, network.point, network.number)]
        is_current = all(map(partial(_has_scores, network.planted), found, rows))
    if not is_current:
        raise InputError(
            f"{path} is from another run than its table; ask for the experiment by its name again"
        )
    pairs = zip(methods, found, strict=True)
    return {method["method"]: labels for method, labels in pairs if labels is not None}


def _has_scores(planted: np.ndarray, labels: np.ndarray | None, row: dict[str, str]) -> bool:
    if labels is None or not row["nmi"]:
        return labels is None and not row["nmi"]
    if len(labels) != len(planted):
        return False
    nmi = metrics.nmi(metrics.confusion(planted[planted >= 0], labels[planted >= 0]))
    return bool(
        abs(nmi - float(row["nmi"])) < 1e-8 and labels.max() + 1 == int(row["groups_found"])
    )


def _name(point_number: int, index: int, method_number: int) -> str:
    return f"labels_{point_number}_{index}_{method_number}"

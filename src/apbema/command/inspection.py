"""`apbema inspect`: one fit of a sweep or one point of a scan, repeated, explained and drawn."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from apbema.command.out_folder import OutFolder
from apbema.command.reproduce import pipeline_folder
from apbema.errors import InputError
from apbema.files import spreadsheet_text, write_rows
from apbema.inspection.explanation import explanation, explanation_of_a_step, title
from apbema.inspection.repeat import Repeated, repeat
from apbema.inspection.scan_point import StoredScan
from apbema.inspection.stored import SCANS, Stored
from apbema.network.confidence import entry_weights


def inspect(options: Namespace) -> None:
    where, is_scan = dict(map(_condition, options.where)), options.sweep.split("/")[-1] in SCANS
    if is_scan:
        scan = StoredScan.named(options.sweep, options.directory)
        row = scan.row(options.point, where)
        heading = f"{scan.name} at w = {row['w']}, branch {row['branch']}"
    else:
        stored = Stored.named(options.sweep, options.directory)
        row = stored.row(options.point, where, options.realization)
        heading = title(stored, row)
    out = OutFolder(options.out, "inspect", skipped=["confidence"]) if options.out else None
    fit = scan.repeat(row, pipeline_folder() / "data/snapshot") if is_scan else repeat(stored, row)
    print("\n".join((explanation_of_a_step if is_scan else explanation)(heading, row, fit)))
    if out:
        from apbema.plots.mistakes import draw

        with out.replacing() as folder:
            _write_tables(fit, folder)
            pictures, kind = (
                [folder / "fit.png", folder / "fit.pdf"],
                "known" if is_scan else "planted",
            )
            draw(fit.network, fit.planted, fit.found, heading, pictures, fit.inside, kind)
            names = sorted(path.name for path in folder.iterdir())
        print(f"Wrote {', '.join(names)} to {options.out}.")


def _condition(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--where takes KEY=VALUE, such as case=ii, not {text!r}")
    return key.strip(), value.strip()


def _write_tables(fit: Repeated, folder: Path) -> None:
    network, inside, c = fit.network, fit.inside, len(fit.inside.pi)
    names = list(map(spreadsheet_text, network.nodes))
    links = ([names[i], names[j]] for i, j in zip(*network.links(), strict=True))
    write_rows(folder / "links.csv", ["source", "target"], links)

    columns: dict[str, Any] = {
        "node": names,
        "planted": [group if group >= 0 else "" for group in fit.planted],
        "found": fit.found,
        "misplaced": np.isin(range(len(names)), fit.misplaced),
        "degree": network.degrees,
    }
    for name, values in ("q", inside.memberships.T), ("rho", inside.rho), ("rho_in", inside.rho_in):
        columns |= {} if values is None else {f"{name}{r}": values[r] for r in range(c)}
    write_rows(folder / "nodes.csv", columns, zip(*columns.values(), strict=True))

    sizes = np.bincount(fit.found, minlength=c)
    groups = zip(range(c), sizes, inside.pi, inside.rho.sum(axis=1), strict=True)
    write_rows(folder / "groups.csv", ["group", "size", "pi", "expected_degree"], groups)
    if inside.trace:
        climb = ([k, *scores] for k, scores in enumerate(inside.trace))
        write_rows(folder / "trace.csv", ["iteration", "objective", "log_likelihood"], climb)
    if inside.confidence is not None:
        weights = ([names[i], names[j], weight] for i, j, weight in _unequal_weights(fit))
        write_rows(folder / "confidence.csv", ["source", "target", "confidence"], weights)


def _unequal_weights(fit: Repeated) -> Iterator[tuple[int, int, float]]:
    """Each ordered pair whose confidence is not 1, row by row so that any size fits in memory."""
    network, omega = fit.network, fit.inside.confidence
    if not isinstance(omega, np.ndarray):
        listed = entry_weights(omega, network.changed(nodes=range(network.n_nodes)))
    for i in range(network.n_nodes):
        if isinstance(omega, np.ndarray):
            row = omega[i]
        else:
            row = np.where(network.adjacency[[i]].toarray()[0], listed.links, listed.default)
            row[listed.columns[listed.rows == i]] = listed.values[listed.rows == i]
        yield from ((i, j, float(row[j])) for j in np.flatnonzero(row != 1).tolist())

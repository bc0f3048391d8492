"""The tables of a user's network."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from apbema.files import PathLike, spreadsheet_text, write_records, write_rows
from apbema.fitting.comparison import Comparison
from apbema.fitting.description import Mention
from apbema.fitting.roles import Block
from apbema.fitting.scan import Scan
from apbema.search.result import FitResult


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


def write_rho(result: FitResult, path: PathLike) -> None:
    """Each group's chance of linking to each node, and of being linked to by it."""
    patterns = {} if result.settings["direction"] == "in" else {"rho": result.rho}
    patterns |= {} if result.rho_in is None else {"rho_in": result.rho_in}
    header = [f"{name}{r}" for name in patterns for r in range(result.n_groups)]
    columns = zip(result.nodes, np.vstack(list(patterns.values())).T, strict=True)
    write_rows(
        path, ["node", *header], ([spreadsheet_text(k), *rho.tolist()] for k, rho in columns)
    )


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


def write_confusion(comparison: Comparison, n_groups: int, path: PathLike) -> None:
    """Of the known groups with the found ones. A group without labelled nodes has zeros."""
    known, counts = comparison.groups[0], comparison.across(n_groups)
    header = ["known_group", *(f"group_{r}" for r in range(n_groups))]
    rows = ([spreadsheet_text(name), *row] for name, row in zip(known, counts, strict=True))
    write_rows(path, header, rows)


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

"""One table of a figure under the base and its scenarios, with the differences from the base."""

import math
import statistics
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from apbema.files import PathLike, as_number, read_records
from apbema.replication.paper_sweep import PaperSweep

Row = dict[str, Any]
BASE = "base"
_PAIRED = "error_rate", "misplaced_nodes", "nmi"
_SCAN_KEYS = ["w", "branch"]


class Run(NamedTuple):
    """Of one figure, under the base or under a scenario."""

    tables: Sequence[PathLike]
    """The figure's own, and for a sweep that of its realizations."""
    sweep: PaperSweep | None


def runs_of(figure: str, inputs: Any, sweeps: Mapping[str, PaperSweep | None]) -> dict[str, Run]:
    """By scenario, the base first. `inputs` has the tables under names such as fig3/base."""
    return {name: Run(inputs[f"{figure}/{name}"], sweep) for name, sweep in sweeps.items()}


def point_keys(base: PaperSweep | None) -> list[str]:
    """The columns in which a scenario's row must match the base's to be compared with it."""
    if base is None:
        return _SCAN_KEYS
    variants = list(base.fits.variants[0])
    # Fig. 10 runs over its variants at one k_bg, which a scenario may move.
    if variants and len(base.ensemble.points) == 1:
        return variants
    return [*variants, base.ensemble.axis]


def point(row: Row, keys: Sequence[str]) -> tuple[Any, ...]:
    return tuple(as_number(row[key]) for key in keys)


def overlay(runs: Mapping[str, Run]) -> list[Row]:
    """The cells of each run's own table stay as they are."""
    base, rows = runs[BASE], []
    in_base = _by_network(base)
    for name, run in runs.items():
        own = read_records(run.tables[0])
        if base.sweep is None:
            further = _scan_differences(own, in_base if name != BASE else {})
        else:
            further = _paired_differences(own, run, in_base if _is_paired(name, runs) else {})
        rows += [{"scenario": name, **row, **more} for row, more in zip(own, further, strict=True)]
    return rows


def _is_paired(name: str, runs: Mapping[str, Run]) -> bool:
    """Whether a point and an index give the scenario the same network as the base."""
    ours, base = runs[name].sweep, runs[BASE].sweep
    assert ours and base
    return name != BASE and ours.ensemble._replace(points=base.ensemble.points) == base.ensemble


def _fit_keys(sweep: PaperSweep) -> list[str]:
    return [sweep.ensemble.axis, *sweep.fits.variants[0]]


def _by_network(run: Run) -> dict[tuple[Any, ...], Row]:
    """Each fit of a sweep, or each step of a scan."""
    if run.sweep is None:
        return {point(row, _SCAN_KEYS): row for row in read_records(run.tables[0])}
    keys = [*_fit_keys(run.sweep), "realization"]
    return {point(row, keys): row for row in read_records(run.tables[1])}


def _scan_differences(rows: list[Row], in_base: Mapping[Any, Row]) -> list[Row]:
    """A scan is no sample, so its differences have no standard error."""
    differences = []
    for row in rows:
        theirs = in_base.get(point(row, _SCAN_KEYS))
        gap = round(float(row["objective"]) - float(theirs["objective"]), 6) if theirs else ""
        differences.append({"objective_difference": gap})
    return differences


def _paired_differences(rows: list[Row], run: Run, in_base: Mapping[Any, Row]) -> list[Row]:
    """Over the realizations that both have. The cells stay empty where there are none."""
    assert run.sweep
    pairs = defaultdict(list)
    for key, fit in _by_network(run).items() if in_base else ():
        if key in in_base:
            pairs[key[:-1]].append((fit, in_base[key]))
    differences = []
    for row in rows:
        here = pairs[point(row, _fit_keys(run.sweep))]
        cells: Row = {"paired_realizations": len(here) or ""}
        for measure in _PAIRED:
            gaps = [float(ours[measure]) - float(theirs[measure]) for ours, theirs in here]
            se = statistics.stdev(gaps) / math.sqrt(len(gaps)) if len(gaps) > 1 else ""
            cells[f"{measure}_difference"] = statistics.fmean(gaps) if gaps else ""
            cells[f"{measure}_difference_se"] = se
        differences.append(cells)
    return differences

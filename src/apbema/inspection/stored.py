"""A built sweep, and the row of its table that a user means."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from apbema.errors import InputError
from apbema.experiments.experiment import Experiment
from apbema.files import PathLike, as_number, read_as_typed
from apbema.paper.ensembles import file_behind_table
from apbema.paper.sweeps import stored_sweep
from apbema.replication.paper_sweep import PaperSweep
from apbema.sweeps.locations import SweepFiles
from apbema.sweeps.shards import cells
from apbema.sweeps.stored_networks import EnsembleFile

Row = dict[str, str]
SCANS = {"fig7": "karate", "fig8": "dolphins"}
"""Each with its network."""
_MOST_LISTED = 40


class Stored(NamedTuple):
    name: str
    """Such as fig3, scenarios/NAME/fig3 or experiments/NAME."""
    sweep: PaperSweep | Experiment
    files: SweepFiles
    folder: Path

    @classmethod
    def named(cls, name: str, folder: PathLike) -> "Stored":
        """The words experiments/ and scenarios/ may be left out."""
        for full in name, f"experiments/{name}", f"scenarios/{name}":
            files = SweepFiles.of(full, folder)
            if files.settings.exists():
                return cls(full, stored_sweep(files.read_settings()), files, Path(folder))
        if built := _built_sweeps(Path(folder)):
            raise InputError(f"no sweep {name} is built; there are {', '.join(built)}")
        where = Path(folder).resolve()
        raise InputError(f"no sweep is built in {where}; build {name} there first")

    def network_file(self, point: Any, index: int) -> EnsembleFile:
        if not 0 <= index < self.sweep.realizations:
            raise InputError(self._no_realization(index))
        return file_behind_table(self.files.networks, point, index)

    def row(self, point: Sequence[str], where: Mapping[str, str], realization: str) -> Row:
        """Of the table of fits. `realization` is an index, or "worst" by the error rate."""
        axes = list(self.sweep.ensemble.varied(self.sweep.ensemble.grid[0]))
        wanted = chosen_cell(self.name, cells(self.sweep), axes, point, where)
        rows = [
            row
            for row in read_as_typed(self.files.rows)
            if all(row[key] == str(value) for key, value in wanted.items())
        ]
        if realization == "worst":
            scored = [row for row in rows if row["error_rate"]]
            return max(scored, key=lambda row: float(row["error_rate"])) if scored else rows[0]
        for row in rows:
            if _is_same(row["realization"], realization):
                return row
        raise InputError(self._no_realization(realization))

    def _no_realization(self, index: Any) -> str:
        last = self.sweep.realizations - 1
        return f"there is no realization {index}; there are 0 to {last}"


def chosen_cell(
    name: str,
    left: Sequence[Mapping[str, Any]],
    axes: Sequence[str],
    point: Sequence[str],
    where: Mapping[str, str],
) -> Any:
    """The one point and variant that have these values."""
    if len(point) > len(axes):
        raise InputError(f"a point of {name} has only {' and '.join(axes)}")
    for key, value in [*zip(axes, point, strict=False), *where.items()]:
        if key not in left[0]:
            raise InputError(f"{name} has no key {key}; it has {', '.join(left[0])}")
        matching = [cell for cell in left if _is_same(cell[key], value)]
        if not matching:
            raise InputError(f"there is no {key} = {value}; there are {_listed(left, key)}")
        left = matching
    if open_keys := [key for key in left[0] if len({cell[key] for cell in left}) > 1]:
        choices = (
            f"{'--point' if key == axes[0] else '--where'} for {key} ({_listed(left, key)})"
            for key in open_keys
        )
        raise InputError(f"{name} has several such fits; give {', and '.join(choices)}")
    return left[0]


def _built_sweeps(folder: Path) -> list[str]:
    results = folder / "results"
    files = [
        *results.glob("realizations/**/*.json"),
        *results.glob("scenarios/*/realizations/*.json"),
    ]
    names = (path.relative_to(results).with_suffix("").as_posix() for path in files)
    scans = [name for name in SCANS if (results / f"{name}.csv").exists()]
    return sorted([*(name.replace("realizations/", "", 1) for name in names), *scans])


def _is_same(value: Any, typed: str) -> bool:
    """3.0 means 3, as it does in the config."""
    return bool(str(value) == typed or as_number(str(value)) == as_number(typed))


def _listed(among: Sequence[Mapping[str, Any]], key: str) -> str:
    values = list(dict.fromkeys(str(cell[key]) for cell in among))
    return ", ".join(values if len(values) <= _MOST_LISTED else [*values[:3], "…", values[-1]])

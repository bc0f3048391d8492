"""`load_realization`: one network of a built sweep."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.experiments.generation import generate
from apbema.files import PathLike, file_digest
from apbema.sweeps.ensemble import Ensemble, Realization
from apbema.sweeps.jobs import span_indices
from apbema.sweeps.stored_networks import EnsembleFile, how_to_rebuild


def load_realization(folder: PathLike, point: Any, index: int) -> Realization:
    """The network that a row of a sweep's table was fitted on.

    Args:
        folder: such as data/ensembles/fig3 or data/ensembles/experiments/NAME.
        point: the row's value of the varied parameter, or a pair if two were varied.
        index: the row's `realization`.

    Raises:
        InputError: the folder no longer holds that network.
    """
    return file_behind_table(Path(folder), point, int(index)).realization(point, index)


def file_behind_table(folder: Path, point: Any, index: int) -> EnsembleFile:
    """The file with that realization. Runs with other settings leave theirs in the folder too."""
    stored = _settings_of_table(folder)
    ours = [path for path in folder.glob("*.npz") if re.fullmatch(r"\d+-\d+", path.stem)]
    holding = [path for path in ours if index in span_indices(path.stem)]
    for name in stored.get("files", {}):
        if index in span_indices(Path(name).stem) and folder / name not in holding:
            raise InputError(f"{folder / name} is missing; {how_to_rebuild(folder / name)}")
    if not holding:
        raise InputError(f"{folder} holds no realization {index}")
    newest_first = sorted(holding, key=lambda path: -path.stat().st_mtime)
    for path in newest_first:
        if not stored or _is_behind_table(path, stored, point, index):
            return EnsembleFile(path)
    path = next((each for each in holding if each.name in stored.get("files", {})), holding[0])
    EnsembleFile(path)  # which says so if it is damaged
    raise InputError(
        f"realization {index} in {folder} is from another run than its table; under the table's "
        f"settings, {how_to_rebuild(path)}"
    )


def _is_behind_table(path: Path, stored: dict[str, Any], point: Any, index: int) -> bool:
    if "files" in stored:
        return bool(stored["files"].get(path.name) == file_digest(path))
    # Version 0.1 did not record its files, so the network is drawn again to compare.
    file = EnsembleFile(path)
    if point not in file.points:
        return False
    expected = generate(Ensemble.from_json(stored["ensemble"]), point, index)
    return np.array_equal(file.realization(point, index).adjacency, expected.adjacency)


def _settings_of_table(folder: Path) -> dict[str, Any]:
    """Those in results/realizations/NAME.json for data/ensembles/NAME, if there is such a table."""
    folder = folder.absolute()
    for data in (parent for parent in folder.parents if parent.name == "data"):
        table = folder.relative_to(data).as_posix().replace("ensembles/", "realizations/", 1)
        path = data.with_name("results") / f"{table}.json"
        if path.exists():
            return dict(json.loads(path.read_bytes()))
    return {}

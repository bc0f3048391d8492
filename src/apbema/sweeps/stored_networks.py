"""A benchmark's networks: stored, and loaded again."""

import json
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.experiments.generation import generate, generate_with_names
from apbema.files import PathLike, file_digest, replacing
from apbema.sweeps.ensemble import Ensemble, Realization
from apbema.sweeps.jobs import span_indices


def write_ensemble(
    path: PathLike, ensemble: Ensemble, indices: range, packed: bool, made_by: str = ""
) -> None:
    """`packed` bits suit small dense networks of one size. Otherwise each has its list of arcs.

    `made_by` is a digest of the settings and the code, which whoever reads the file can check.
    """
    arrays: dict[str, Any] = {
        "points": ensemble.points,
        "indices": indices,
        "ensemble": json.dumps(ensemble.as_json(), default=str),
        "made_by": made_by,
    }
    grid = ensemble.grid
    shape = len(grid), len(indices)
    if packed:
        n = ensemble.parameters["n"]
        arrays["adjacency"] = np.empty((*shape, n, (n + 7) // 8), np.uint8)
        arrays["planted"] = np.empty((*shape, n), np.uint8)
    for p, i in np.ndindex(shape):
        (_, _, adjacency, planted), names = generate_with_names(ensemble, grid[p], indices[i])
        if packed:
            arrays["adjacency"][p, i] = np.packbits(adjacency, axis=-1)
            arrays["planted"][p, i] = planted
            continue
        arcs = adjacency.nonzero()
        arrays[f"arcs_{p}_{i}"] = np.array(arcs, np.int32)
        arrays[f"planted_{p}_{i}"] = planted.astype(np.int32)
        if ensemble.weighted and len(arcs[0]):
            arrays[f"weights_{p}_{i}"] = np.asarray(adjacency[arcs], float)
        if names is not None:
            arrays[f"names_{p}_{i}"] = np.array(list(map(str, names)))
    with replacing(path) as partial, partial.open("wb") as file:
        np.savez(file, **arrays)


class EnsembleFile:
    """The networks of one job."""

    def __init__(self, path: PathLike) -> None:
        try:
            with Path(path).open("rb") as file, np.load(file) as stored:
                self._arrays = dict(stored)
            self.points, self.indices = (self._arrays[k].tolist() for k in ("points", "indices"))
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
            raise InputError(f"{path} is damaged ({error}); delete it and run again") from None
        # Files from before version 0.3 do not say what made them.
        self.made_by = str(self._arrays.get("made_by", ""))
        if "ensemble" in self._arrays:
            self.points = Ensemble.from_json(json.loads(str(self._arrays["ensemble"]))).grid

    def __iter__(self) -> Iterator[Realization]:
        """In the order of a shard's rows."""
        return (self.realization(point, index) for index in self.indices for point in self.points)

    def position(self, point: Any, index: int) -> tuple[int, int]:
        point = tuple(point) if isinstance(point, list | np.ndarray) else point
        if point not in self.points:
            raise InputError(f"there is no point {point}; there are {self.points}")
        return self.points.index(point), int(index) - self.indices[0]

    def realization(self, point: Any, index: int) -> Realization:
        p, i = self.position(point, index)
        if "adjacency" in self._arrays:
            bits, planted = self._arrays["adjacency"][p, i], self._arrays["planted"][p, i]
            adjacency = np.unpackbits(bits, axis=-1, count=len(planted)).view(bool)
        else:
            from scipy.sparse import csr_array

            arcs, planted = self._arrays[f"arcs_{p}_{i}"], self._arrays[f"planted_{p}_{i}"]
            weights = self._arrays.get(f"weights_{p}_{i}", np.ones(arcs.shape[1]))
            adjacency = csr_array((weights, tuple(arcs)), (len(planted),) * 2)
        return Realization(self.points[p], int(index), adjacency, planted)

    def names(self, point: Any, index: int) -> np.ndarray | None:
        p, i = self.position(point, index)
        return self._arrays.get(f"names_{p}_{i}")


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
    if not holding:
        raise InputError(f"{folder} holds no realization {index}")
    newest_first = sorted(holding, key=lambda path: -path.stat().st_mtime)
    for path in newest_first:
        if not stored or _is_behind_table(path, stored, point, index):
            return EnsembleFile(path)
    raise InputError(
        f"realization {index} in {folder} is from another run than its table; build the table again"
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

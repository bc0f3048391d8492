"""The file that holds one job's networks."""

import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.files import PathLike, replacing
from apbema.sweeps.ensemble import Ensemble, NetworkGenerator, Realization


def write_ensemble(
    path: PathLike, generator: NetworkGenerator, indices: range, made_by: str = ""
) -> None:
    """As packed bits, or else as a list of arcs for each network.

    `made_by` is a digest of the settings and the code, which whoever reads the file can check.
    """
    ensemble, packed = generator.ensemble, generator.is_packed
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
        if ensemble.first_alike(grid[p]) != grid[p]:
            continue
        (_, _, adjacency, planted, confidence), names = generator.draw(grid[p], indices[i])
        if packed:
            arrays["adjacency"][p, i] = np.packbits(adjacency, axis=-1)
            arrays["planted"][p, i] = planted
            continue
        arcs = adjacency.nonzero()
        arrays[f"arcs_{p}_{i}"] = np.array(arcs, np.int32)
        arrays[f"planted_{p}_{i}"] = planted.astype(np.int32)
        if ensemble.weighted and len(arcs[0]):
            arrays[f"weights_{p}_{i}"] = np.asarray(adjacency[arcs], float)
        if confidence is not None:
            arrays[f"confidence_{p}_{i}"] = np.array(confidence[:3], float)
            arrays[f"other_confidence_{p}_{i}"] = np.array(confidence[3:], float)
        if names is not None:
            arrays[f"names_{p}_{i}"] = np.array(list(map(str, names)))
    with replacing(path) as partial, partial.open("wb") as file:
        np.savez(file, **arrays)


@contextmanager
def opened(path: PathLike) -> Iterator[Any]:
    """An npz file of the run's. If it is damaged, the error says how to rebuild it."""
    try:
        with Path(path).open("rb") as file, np.load(file) as stored:
            yield stored
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path} is damaged ({error}); {how_to_rebuild(path)}") from None


def how_to_rebuild(path: PathLike) -> str:
    """Deleting it would not do: Snakemake leaves a file missing if no job needs it."""
    in_run = re.sub(
        r".*/(data/([\w=./-]+/)?ensembles/|results/([\w=./-]+/)?labels/)",
        r"\1",
        Path(path).as_posix(),
    )
    return f"rebuild it with `snakemake --cores 1 --force {in_run}`, or `apbema reproduce` likewise"


class EnsembleFile:
    """The networks of one job."""

    def __init__(self, path: PathLike) -> None:
        with opened(path) as stored:
            self._arrays = dict(stored)
            self.points, self.indices = (self._arrays[k].tolist() for k in ("points", "indices"))
        # Files from before version 0.3 do not say what made them.
        self.made_by = str(self._arrays.get("made_by", ""))
        self._stored_under = list(range(len(self.points)))
        if "ensemble" in self._arrays:
            ensemble = Ensemble.from_json(json.loads(str(self._arrays["ensemble"])))
            self.points = ensemble.grid
            self._stored_under = [self.points.index(ensemble.first_alike(k)) for k in self.points]

    def __iter__(self) -> Iterator[Realization]:
        """In the order of a shard's rows."""
        return (self.realization(point, index) for index in self.indices for point in self.points)

    def _position(self, point: Any, index: int) -> tuple[Any, int, int]:
        """The point as it is listed, and the two numbers under which its network is stored."""
        point = tuple(point) if isinstance(point, list | np.ndarray) else point
        if point not in self.points:
            raise InputError(f"there is no point {point!r}; there are {self.points}")
        number = self.points.index(point)
        return self.points[number], self._stored_under[number], int(index) - self.indices[0]

    def realization(self, point: Any, index: int) -> Realization:
        point, p, i = self._position(point, index)
        if "adjacency" in self._arrays:
            bits, planted = self._arrays["adjacency"][p, i], self._arrays["planted"][p, i]
            adjacency = np.unpackbits(bits, axis=-1, count=len(planted)).view(bool)
        else:
            from scipy.sparse import csr_array

            arcs, planted = self._arrays[f"arcs_{p}_{i}"], self._arrays[f"planted_{p}_{i}"]
            weights = self._arrays.get(f"weights_{p}_{i}", np.ones(arcs.shape[1]))
            adjacency = csr_array((weights, tuple(arcs)), (len(planted),) * 2)
        confidence = None
        if (listed := self._arrays.get(f"confidence_{p}_{i}")) is not None:
            others = self._arrays[f"other_confidence_{p}_{i}"].tolist()
            confidence = *listed[:2].astype(int), listed[2], *others
        return Realization(point, int(index), adjacency, planted, confidence)

    def names(self, point: Any, index: int) -> np.ndarray | None:
        _, p, i = self._position(point, index)
        return self._arrays.get(f"names_{p}_{i}")

"""A benchmark's networks: generated, stored, and loaded again."""

import json
import zipfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError
from apbema.experiments.benchmarks import BENCHMARKS
from apbema.experiments.functions import as_labels, blaming, look_up
from apbema.experiments.records import Ensemble, Sweep, span_indices
from apbema.files import PathLike, file_digest, replacing


class Realization(NamedTuple):
    point: Any
    number: int
    adjacency: Any
    """(n, n): a boolean array in the paper's sweeps, and a SciPy sparse array in your own."""
    planted: np.ndarray
    """(n,): groups from 0. The clique is group 0."""


@cache
def _benchmark(name: str) -> Callable[..., Any]:
    return look_up(name, BENCHMARKS)


def generate(ensemble: Ensemble, point: Any, index: int) -> Realization:
    with blaming(ensemble.benchmark, ensemble.axis, point, index):
        rng = ensemble.random_stream(point, index, "network")
        made = _benchmark(ensemble.benchmark)(rng, **ensemble.at(point))
        if ensemble.benchmark not in BENCHMARKS:
            from apbema.convert import as_network

            if not isinstance(made, tuple | list) or len(made) != 2:
                raise InputError("it must return a network and its planted labels")
            network = as_network(made[0], "ignore")
            made = network.adjacency, as_labels(made[1], network.nodes)
    return Realization(point, index, *made)


def write_ensemble(path: PathLike, ensemble: Ensemble, indices: range, packed: bool) -> None:
    """`packed` bits suit small dense networks of one size. Otherwise each has its list of arcs."""
    arrays: dict[str, Any] = {"points": ensemble.points, "indices": indices}
    shape = len(ensemble.points), len(indices)
    if packed:
        n = ensemble.parameters["n"]
        arrays["adjacency"] = np.empty((*shape, n, (n + 7) // 8), np.uint8)
        arrays["planted"] = np.empty((*shape, n), np.uint8)
    for p, i in np.ndindex(shape):
        _, _, adjacency, planted = generate(ensemble, ensemble.points[p], indices[i])
        if packed:
            arrays["adjacency"][p, i], arrays["planted"][p, i] = np.packbits(adjacency, -1), planted
        else:
            arrays[f"arcs_{p}_{i}"] = np.array(adjacency.nonzero(), np.int32)
            arrays[f"planted_{p}_{i}"] = planted.astype(np.int32)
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

    def realization(self, point: Any, index: int) -> Realization:
        if point not in self.points:
            raise InputError(f"there is no point {point}; there are {self.points}")
        p, i = self.points.index(point), index - self.indices[0]
        if "adjacency" in self._arrays:
            bits, planted = self._arrays["adjacency"][p, i], self._arrays["planted"][p, i]
            adjacency = np.unpackbits(bits, axis=-1, count=len(planted)).view(bool)
        else:
            from scipy.sparse import csr_array

            arcs, planted = self._arrays[f"arcs_{p}_{i}"], self._arrays[f"planted_{p}_{i}"]
            adjacency = csr_array((np.ones(arcs.shape[1]), tuple(arcs)), (len(planted),) * 2)
        return Realization(point, index, adjacency, planted)


def load_realization(folder: PathLike, point: Any, index: int) -> Realization:
    """The network that a row of a sweep's table was fitted on.

    Args:
        folder: such as data/ensembles/fig3 or data/ensembles/experiments/NAME.
        point: the row's value of the varied parameter.
        index: the row's `realization`.

    Raises:
        InputError: the folder no longer holds that network.
    """
    stored, index = _settings_of_table(Path(folder)), int(index)
    holding = [path for path in Path(folder).glob("*-*.npz") if index in span_indices(path.stem)]
    if not holding:
        raise InputError(f"{folder} holds no realization {index}")
    # Runs with other settings leave their files behind.
    for path in sorted(holding, key=lambda path: -path.stat().st_mtime):
        if "files" in stored and stored["files"].get(path.name) != file_digest(path):
            continue
        file = EnsembleFile(path)
        if "files" in stored or not stored:
            return file.realization(point, index)
        # Version 0.1 did not record its files.
        expected = generate(Sweep.from_json(stored).ensemble, point, index)
        if point in file.points and np.array_equal(file.realization(point, index)[2], expected[2]):
            return expected
    raise InputError(
        f"realization {index} in {folder} is from another run than its table; build the table again"
    )


def _settings_of_table(folder: Path) -> dict[str, Any]:
    """Those in results/realizations/NAME.json for data/ensembles/NAME, if there is such a table."""
    for data in (parent for parent in folder.absolute().parents if parent.name == "data"):
        inner = folder.absolute().relative_to(data).as_posix()
        path = data.with_name("results") / f"{inner.replace('ensembles/', 'realizations/', 1)}.json"
        if path.exists():
            return dict(json.loads(path.read_bytes()))
    return {}

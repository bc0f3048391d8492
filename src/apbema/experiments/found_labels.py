"""The labels that an experiment's methods found: gathered from its shards, and loaded again."""

import zipfile
from collections.abc import Sequence
from itertools import cycle, product
from pathlib import Path

import numpy as np

from apbema.errors import InputError
from apbema.experiments.experiment import Experiment
from apbema.experiments.shards import read_shards
from apbema.files import PathLike, replacing


def write_labels(shards: Sequence[PathLike], experiment: Experiment, path: PathLike) -> None:
    """An npz file, written array by array, since all of them may not fit in memory."""
    fits = cycle(product(range(len(experiment.ensemble.grid)), range(len(experiment.methods))))
    with replacing(path) as partial, zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive:
        for (key, outcome), (p, m) in zip(read_shards(shards, experiment), fits, strict=False):
            if outcome["labels"]:
                with archive.open(f"{_name(p, int(key[1]), m)}.npy", "w") as file:
                    np.save(file, np.array(outcome["labels"].split(), np.int32))


def read_labels(
    path: PathLike, experiment: Experiment, point_number: int, index: int
) -> dict[str, np.ndarray]:
    """By method, without those whose fit failed."""
    if not Path(path).exists():
        raise InputError(f"there is no file {path}; build the experiment first")
    names = {each.name: _name(point_number, index, m) for m, each in enumerate(experiment.methods)}
    with np.load(path) as found:
        return {method: found[name] for method, name in names.items() if name in found}


def _name(point_number: int, index: int, method_number: int) -> str:
    return f"labels_{point_number}_{index}_{method_number}"

"""The labels that an experiment's methods found: gathered from its shards, and loaded again."""

import json
import zipfile
from collections.abc import Sequence
from itertools import cycle, product
from pathlib import Path
from typing import Any

import numpy as np

from apbema.errors import InputError
from apbema.experiments.ensembles import file_behind_table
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


def load_labels(experiment: str, point: Any, index: int, folder: PathLike = ".") -> Any:
    """The groups that each method of an experiment found in one network, as a pandas DataFrame.

    It has a row for each node, in the order of `load_realization`, and under the node's name if the
    benchmark gave one. Its columns are `planted`, and each method whose fit did not fail.

    Args:
        experiment: its name in the config.
        point: the value of the varied parameter, or a pair if two were varied.
        index: the `realization`.
        folder: where the pipeline ran.
    """
    import pandas as pd

    sweep = f"experiments/{experiment.removeprefix('experiments/')}"
    path = Path(folder, f"results/labels/{sweep}.npz")
    settings = Path(folder, f"results/realizations/{sweep}.json")
    if not (path.exists() and settings.exists()):
        raise InputError(f"there is no file {path}; build the experiment first")
    stored = Experiment.from_json(json.loads(settings.read_bytes()))
    networks = file_behind_table(Path(folder, "data/ensembles", sweep), point, int(index))
    p, _ = networks.position(point, index)
    columns = {"planted": networks.realization(point, index).planted}
    with np.load(path) as found:
        for m, method in enumerate(stored.methods):
            if (name := _name(p, int(index), m)) in found:
                columns[method.name] = found[name]
    return pd.DataFrame(columns, networks.names(point, index)).rename_axis("node")


def _name(point_number: int, index: int, method_number: int) -> str:
    return f"labels_{point_number}_{index}_{method_number}"

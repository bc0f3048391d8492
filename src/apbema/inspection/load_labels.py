"""`load_labels`."""

from typing import Any

import numpy as np

from apbema import metrics
from apbema.errors import InputError
from apbema.experiments.experiment import Experiment
from apbema.experiments.found_labels import read_labels
from apbema.files import PathLike, as_number
from apbema.inspection.stored import Stored
from apbema.replication.stored_labels import read_found
from apbema.sweeps.shards import rows_of


def load_labels(experiment: str, point: Any, index: int, folder: PathLike = ".") -> Any:
    """The groups that each fit found in one network of a sweep, as a pandas DataFrame.

    It has a row for each node, in the order of `load_realization`, and under the node's name if the
    benchmark gave one. The first column is `planted`. An experiment then has each method whose fit
    did not fail. One of the paper's sweeps has `found`, or a column such as `case=ii omega=0.1` for
    each variant. Its groups are numbered to match the planted ones.

    Args:
        experiment: its name in the config, or a sweep such as "fig3" or "scenarios/NAME/fig3".
        point: the value of the varied parameter, or a pair if two were varied.
        index: the `realization`.
        folder: where the pipeline ran.
    """
    import pandas as pd

    if isinstance(number := as_number(str(index)), str) or number % 1:
        raise InputError(f"index must be a realization's number, not {index!r}")
    stored, index = Stored.named(experiment, folder), int(number)
    networks, sweep = stored.network_file(point, index), stored.sweep
    network = networks.realization(point, index)
    columns = {"planted": network.planted}
    if isinstance(sweep, Experiment):
        columns |= read_labels(stored.files.labels, sweep, stored.files.rows, network)
    else:
        variants, protocols = sweep.fits.variants, sweep.fits.protocols
        rows = rows_of(sweep, network.point, index)
        found = read_found(stored.files.labels, stored.files.rows, rows)
        if found is None:
            winners = map(sweep.winners(network, protocols).__getitem__, protocols)
            found = np.array([metrics.matched(network.planted, each.labels) for each in winners])
        names = (" ".join(f"{key}={value}" for key, value in each.items()) for each in variants)
        columns |= {k or "found": each for k, each in zip(names, found.astype(int), strict=True)}
    return pd.DataFrame(columns, networks.names(point, index)).rename_axis("node")

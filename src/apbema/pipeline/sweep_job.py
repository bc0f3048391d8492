"""One sweep job: from a file of networks to a shard."""

from collections.abc import Iterator
from typing import Any

from apbema.experiments.records import Ensemble, Fits
from apbema.files import PathLike, write_rows
from apbema.paper.ensembles import EnsembleFile
from apbema.paper.sweeps import fit_realizations
from apbema.pipeline.shards import header, keys

# The paper's winners are scored in batches of about this many entries, which stay in the cache.
_BATCH_ENTRIES = 80_000


def run_shard(networks: PathLike, ensemble: Ensemble, fits: Fits, path: PathLike) -> None:
    """Fit every network of an ensemble file, and write a row for each fit."""
    stored = EnsembleFile(networks)
    size = max(_BATCH_ENTRIES // ensemble.parameters["n"] ** 2, 1) if fits.protocol else 1

    def rows() -> Iterator[list[Any]]:
        for first in range(0, len(stored.indices), size):
            indices = stored.indices[first : first + size]
            batches = ([stored.realization(k, i) for i in indices] for k in ensemble.points)
            by_point = [fit_realizations(batch, ensemble, fits) for batch in batches]
            outcomes = (row for k in range(len(indices)) for rows in by_point for row in rows[k])
            for key, outcome in zip(keys(ensemble, fits, indices), outcomes, strict=True):
                yield [*key, *outcome.values()]

    write_rows(path, header(ensemble, fits), rows())

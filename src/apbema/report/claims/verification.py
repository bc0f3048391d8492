"""The target `verify`. It trusts no file that an earlier job has derived from the tables."""

import tempfile
from collections.abc import Collection, Mapping
from itertools import zip_longest
from pathlib import Path

from apbema.configs import Config
from apbema.files import PathLike, read_records
from apbema.report.claims.verdicts import write_verdicts
from apbema.report.reference.comparison import compare
from apbema.report.reference.wording import mismatches
from apbema.sweeps.aggregation import average_again
from apbema.sweeps.jobs import Sweep


def problems(
    source: PathLike,
    paths: Mapping[str, PathLike],
    known: Collection[str],
    reference: PathLike,
    config: Config,
    sweeps: Mapping[str, Sweep],
) -> list[str]:
    """Why `verify` fails, if it does. `paths` has the tables that are judged, and `claims`."""
    if found := mismatches([row._asdict() for row in compare(paths, reference, lambda _: config)]):
        return found
    with tempfile.TemporaryDirectory() as folder:
        again = Path(folder, "again.csv")
        for name, sweep in sweeps.items():
            average_again(paths[f"realizations/{name}"], sweep, again)
            if line := _first_difference(paths[name], again):
                return [f"{name}.csv does not follow from realizations/{name}.csv, at line {line}."]
        # The comparison lets a claim's value move with its tables, so it must come from them.
        write_verdicts(source, config, paths, known, again, Path(folder, "findings.csv"))
        if line := _first_difference(paths["claims"], again):
            return [f"claims.csv does not follow from the tables as they are now, at line {line}."]
    return []


def _first_difference(stored: PathLike, fresh: PathLike) -> int | None:
    """The number of the line."""
    pairs = enumerate(zip_longest(read_records(stored), read_records(fresh)), 2)
    return next((line for line, (ours, theirs) in pairs if ours != theirs), None)

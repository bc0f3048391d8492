"""The target `verify`. It trusts no file that an earlier job has derived from the tables."""

import tempfile
from collections.abc import Collection, Mapping
from itertools import zip_longest
from pathlib import Path

from apbema.claims.verdicts import write_verdicts
from apbema.experiments.records import Config
from apbema.files import PathLike, read_records
from apbema.reference.comparison import compare
from apbema.reference.wording import mismatches


def problems(
    source: PathLike,
    obstacles: Mapping[str, str],
    paths: Mapping[str, PathLike],
    known: Collection[str],
    reference: PathLike,
    config: Config,
) -> list[str]:
    """Why `verify` fails, if it does. `paths` has the tables that are judged, and `claims`."""
    if found := mismatches([row._asdict() for row in compare(paths, reference, config)]):
        return found
    # The comparison lets a claim's value move with its tables, so it must really come from them.
    with tempfile.TemporaryDirectory() as folder:
        again = Path(folder, "claims.csv")
        write_verdicts(source, obstacles, paths, known, again, Path(folder, "findings.csv"))
        pairs = zip_longest(read_records(paths["claims"]), read_records(again))
        wrong = [(stored or fresh)["id"] for stored, fresh in pairs if stored != fresh]
    if wrong:
        return [f"claims.csv does not follow from the tables as they are now, at {wrong[0]}."]
    return []

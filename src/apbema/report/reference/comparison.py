"""Comparing a run with the reference run, table by table."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from apbema.configs import Config
from apbema.files import PathLike, read_records, write_rows
from apbema.replication.catalogue import RESULTS
from apbema.report.reference.kept import CLAIMS, KEPT, PROVENANCE, RESULT_OF, TABLES
from apbema.report.reference.outcome import Compared, Outcome
from apbema.report.reference.results import compare_results
from apbema.report.reference.runs import Configs, damage
from apbema.report.reference.verdicts import compare_verdicts

ConfigOf = Callable[[str], Config]
"""From the name of a result, the config that made its tables."""


def read_provenance(reference: PathLike) -> dict[str, Any] | None:
    try:
        return dict(json.loads(Path(reference, PROVENANCE).read_bytes()))
    except (OSError, ValueError):
        return None


def write_comparison(
    ours: Mapping[str, PathLike], reference: PathLike, config_of: ConfigOf, path: PathLike
) -> None:
    write_rows(path, Compared._fields, compare(ours, reference, config_of))


def compare(
    ours: Mapping[str, PathLike], reference: PathLike, config_of: ConfigOf
) -> list[Compared]:
    """`ours` has the path of each kept table, and `reference` is the folder of the other run."""
    provenance = read_provenance(reference)
    theirs = {name: Path(reference, f"{name}.csv") for name in TABLES}
    if provenance is None or not all(path.exists() for path in theirs.values()):
        detail = "the folder workflow/reference is missing or incomplete"
        return [Compared(name, Outcome.NOT_COMPARABLE, 0, detail) for name in TABLES]
    settings = {k: RESULTS[RESULT_OF[k]].settings(config_of(RESULT_OF[k])) for k in KEPT}
    configs = {name: Configs(settings[name], provenance["config"]) for name in KEPT}
    # One for each mean, for its standard error, for each count and for each claim.
    tests = theirs["claims"].read_bytes().count(b"\n") + sum(
        theirs[name].read_bytes().count(b"\n") * (2 * len(kept.means) + len(kept.counts))
        for name, kept in KEPT.items()
    )
    compared: dict[str, Compared] = {}
    for name in TABLES:
        kept = KEPT.get(name, CLAIMS)
        if cause := damage(ours[name], theirs[name], kept.keys, kept.may_be_empty):
            compared[name] = Compared(name, Outcome.DIFFERENT, 0, cause)
            continue
        here, there = read_records(ours[name]), read_records(theirs[name])
        if name in KEPT:
            compared[name] = compare_results(name, here, there, configs[name], tests)
        else:
            compared[name] = compare_verdicts(here, there, compared, configs, tests)
    return list(compared.values())

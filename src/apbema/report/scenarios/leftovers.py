"""Removing what a scenario's earlier settings made, and its present ones do not make again."""

from collections.abc import Sequence
from pathlib import Path

from apbema.configs import Config
from apbema.files import remove_files
from apbema.records import Record
from apbema.replication import paths
from apbema.replication.catalogue import RESULTS, results_in
from apbema.replication.result import JUDGED


def clear_scenario(
    top: Path, scenario: str, built: Sequence[str], config: Config, formats: Sequence[str]
) -> None:
    """`built` are the results of its target. Any other was asked for by path, or is left over."""
    folder = f"scenarios/{scenario}/"

    def records(*names: str) -> list[Path]:
        return [top / path for path in paths.records(*names, folder=folder)]

    for name, result in RESULTS.items():
        if result.panels:
            if not all(map(Path.exists, records(name))):
                remove_files([top / k for k in paths.pictures(folder + name, formats=formats)])
        elif name not in built and (top / paths.tables(name, folder=folder)[name]).exists():
            record = Record.read(*records(name))
            if not record or record.differences(Record(result.settings(config))):
                remove_files([top / k for k in paths.files(name, formats=formats, folder=folder)])
    verdicts = [top / f"results/{folder}{name}.csv" for name in ("claims", "findings")]
    if verdicts[0].exists() and not _follows(verdicts[0], records(*results_in(*JUDGED))):
        remove_files(verdicts)


def _follows(claims: Path, records: Sequence[Path]) -> bool:
    return all(each.exists() and each.stat().st_mtime <= claims.stat().st_mtime for each in records)


def clear_overlays(top: Path, names: Sequence[str], formats: Sequence[str]) -> None:
    """Of the figures that no scenario changes any more."""
    for name in names:
        table = top / f"results/scenarios/{name}.csv"
        if table.exists():
            pictures = paths.pictures(f"scenarios/{name}", formats=formats)
            remove_files([table, *(top / path for path in pictures)])

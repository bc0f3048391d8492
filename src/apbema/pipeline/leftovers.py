"""Removing what a scenario's earlier settings made, and its present ones do not make again."""

from collections.abc import Sequence
from pathlib import Path

from apbema.configs import Config
from apbema.files import remove_files
from apbema.paper.experiments import FIGURES
from apbema.pipeline import paths
from apbema.pipeline.layering import config_in
from apbema.pipeline.made_with import MadeWith
from apbema.pipeline.variations import JUDGED_RESULTS, RESULTS


def clear_scenario(
    top: Path, scenario: str, built: Sequence[str], config: Config, formats: Sequence[str]
) -> None:
    """`built` are the figures of its target. Any other was asked for by path, or is left over."""
    folder = f"scenarios/{scenario}/"
    records = {name: top / paths.configs(name, folder=folder)[0] for name in RESULTS}
    made_with = MadeWith.read(records.values(), config_in(folder, config))
    for name, record in records.items():
        if name not in built and (name in made_with.others or not record.exists()):
            files = paths.figures(name, formats=formats, folder=folder)
            if (top / paths.tables(name, folder=folder)[name]).exists():
                remove_files([top / path for path in files])
    for name, figure in FIGURES.items():
        if figure.panels and not all(records[panel].exists() for panel in figure.panels):
            remove_files([top / path for path in paths.pictures(folder + name, formats=formats)])
    verdicts = [top / f"results/{folder}{name}.csv" for name in ("claims", "findings")]
    if verdicts[0].exists() and not _follows_its_tables(verdicts[0], records):
        remove_files(verdicts)


def _follows_its_tables(claims: Path, records: dict[str, Path]) -> bool:
    judged = [records[name] for name in JUDGED_RESULTS]
    return all(each.exists() and each.stat().st_mtime <= claims.stat().st_mtime for each in judged)


def clear_overlays(top: Path, names: Sequence[str], formats: Sequence[str]) -> None:
    """Of the figures that no scenario changes any more."""
    for name in names:
        table = top / f"results/scenarios/{name}.csv"
        if table.exists():
            pictures = paths.pictures(f"scenarios/{name}", formats=formats)
            remove_files([table, *(top / path for path in pictures)])

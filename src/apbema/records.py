"""The record beside a result's tables, and the one test of whether they are current.

Snakemake keeps records of its own, but `--touch` and `--rerun-triggers` can overrule those.
"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from apbema.configs import Config, leaves, merged, nested
from apbema.files import PathLike, write_json


class Record(NamedTuple):
    settings: Config
    """The part of the config that the result reads. Up to version 0.5, all of it."""
    digest: str = ""
    """Of those settings and of its code."""

    @classmethod
    def read(cls, path: PathLike) -> "Record | None":
        try:
            stored = json.loads(Path(path).read_bytes())
        except (OSError, ValueError):
            return None
        digest = stored.pop("digest", "")
        return cls(stored, digest)

    def write(self, path: PathLike) -> None:
        write_json(path, self.settings | {"digest": self.digest})

    def differences(self, wanted: "Record") -> dict[str, tuple[Any, Any]]:
        """By dotted key: our value and the wanted one. The digest counts if one is wanted."""
        ours = dict(leaves(self.settings), digest=self.digest)
        theirs = dict(leaves(wanted.settings), digest=wanted.digest or self.digest)
        return {
            key: (ours[key], value)
            for key, value in theirs.items()
            if ours.get(key, value) != value
        }


def as_made(records: Iterable[PathLike], config: Config) -> Config:
    """The config, but with any other settings that made these results."""
    departures = [_departures(path, config) for path in records]
    return merged(config, nested({k: was for each in departures for k, (was, _) in each.items()}))


def warnings(records: Iterable[PathLike], config: Config, folder: str = "") -> list[str]:
    """Of the results that other settings made than the config's."""
    by_settings: dict[str, list[str]] = {}
    for path in records:
        pairs = [f"{k} = {was} (not {now})" for k, (was, now) in _departures(path, config).items()]
        if pairs:
            by_settings.setdefault(", ".join(pairs), []).append(folder + Path(path).stem)
    return [
        f"The tables of {', '.join(names)} do not follow the config: they were made with "
        f"{settings}. To make them anew, add --forceall."
        for settings, names in by_settings.items()
    ]


def _departures(path: PathLike, config: Config) -> dict[str, tuple[Any, Any]]:
    record = Record.read(path)
    return record.differences(Record(config)) if record else {}

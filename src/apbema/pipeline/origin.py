"""What a file of networks or a shard is made from, so that no table can mix two runs."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from apbema.errors import InputError
from apbema.loaded_code import LOADED
from apbema.pipeline import edits, run_folder
from apbema.pipeline.staleness import digest, parse

log = logging.getLogger(__name__)


@dataclass(repr=False)
class OwnFiles:
    """A user's code and data, as the run finds them. Empty for the paper's sweeps."""

    code: dict[Path, str]
    """The digest of each file's code."""
    packages: dict[str, str]
    """The version of each installed package that the code imports."""
    data: dict[str, str]
    """The digest of each file or folder that counts by its content."""

    def __repr__(self) -> str:
        """What Snakemake records. It has no absolute path, so a moved folder refits nothing."""
        return f"own files {digest([sorted(self.code.values()), self.packages, self.data])}"


class Origin(NamedTuple):
    """As a param it reruns a job when it changes, and the job's file carries its digest."""

    settings: Any
    """A `NetworkGenerator`, or the job of a sweep."""
    code: str
    own: OwnFiles
    networks: str = ""
    """For a shard, the digest that its file of networks must carry."""

    @property
    def digest(self) -> str:
        return digest(self)

    @contextmanager
    def checked(self) -> Iterator[None]:
        """Fails unless the work within ran on the user's files as the run found them."""
        with edits.unchanged(self.own.data):
            yield
        for package, expected in self.own.packages.items():
            if version(package) != expected:
                raise InputError(f"another {package} was installed during the run; run again")
        for path, content in sorted(LOADED):
            if path in self.own.code:
                if parse(content).digest != self.own.code[path]:
                    raise edits.edited(path)
            elif self.own.code and not self._is_watched(path):
                _warn_of_unwatched(path)

    def _is_watched(self, path: Path) -> bool:
        data = (Path(name).expanduser().resolve() for name in self.own.data)
        return path in run_folder.sources() or any(map(path.is_relative_to, data))


def _warn_of_unwatched(path: Path) -> None:
    """Every job's log has it, and the terminal has it once."""
    level = logging.WARNING
    if marker := run_folder.shared_file(f"warned-{digest(path)}"):
        try:
            marker.touch(exist_ok=False)
        except FileExistsError:
            level = logging.INFO
    log.log(
        level,
        f"An experiment loads {edits.shown(path)} in a way that its imports do not show, so a "
        "change to that file would refit nothing. List it, or its folder, under `depends`.",
    )

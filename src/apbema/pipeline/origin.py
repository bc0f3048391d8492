"""What a job is made from, and its check that it ran on the files that its run began with.

Otherwise a table could mix two runs, or an edit that is undone later could leave a result that
passes for current for ever.
"""

import logging
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from apbema.errors import InputError
from apbema.files import PathLike
from apbema.loaded_code import loaded_files
from apbema.pipeline import run_folder
from apbema.pipeline.staleness import Shipped, content_digest, digest, files_in, parse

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
        ours = run_folder.sources()
        before = {path: _last_changes(path) for path in self.own.code if path not in ours}
        with unchanged(self.own.data):
            yield
        for package, expected in self.own.packages.items():
            if version(package) != expected:
                raise InputError(f"another {package} was installed during the run; run again")
        for path in sorted(loaded_files() - ours.keys()):
            if path in before:
                is_saved = _last_changes(path) != before[path]
                if is_saved or parse(path.read_bytes()).digest != self.own.code[path]:
                    raise _edited(path)
            elif self.own.code and not self._is_watched(path):
                _warn_of_unwatched(path)

    def _is_watched(self, path: Path) -> bool:
        data = (Path(name).expanduser().resolve() for name in self.own.data)
        return any(map(path.is_relative_to, data))


def check_loaded_sources() -> None:
    """Of apbema and the scripts. A new comment does no harm."""
    began_with = run_folder.sources()
    for path in sorted(loaded_files() & began_with.keys()):
        now, original = path.read_bytes(), began_with[path]
        if now != original and parse(now).digest != parse(original).digest:
            raise _edited(path)


def check_shipped(params: Iterable[Any]) -> None:
    for file in params:
        if isinstance(file, Shipped) and content_digest(file) != file.digest:
            raise _edited(file.path)


@contextmanager
def unchanged(digests: Mapping[str, str]) -> Iterator[None]:
    """For data files and folders, each with the digest of its content when the run began.

    We cannot see when a job reads them, so they must not be written at all while it runs.
    """
    before = {path: _last_changes(path) for path in digests}
    for path, expected in digests.items():
        if content_digest(path) != expected:
            raise _edited(path)
    yield
    for path in digests:
        if _last_changes(path) != before[path]:
            raise _edited(path)


def _edited(path: PathLike) -> InputError:
    return InputError(f"{_shown(path)} was edited during the run. This job is not kept; run again")


def _shown(path: PathLike) -> str:
    return str(path).removeprefix(f"{Path.cwd()}{os.sep}")


def _last_changes(path: PathLike) -> dict[Path, int]:
    """By ctime, which not even a copy that keeps its dates can set back."""
    return {file: file.stat().st_ctime_ns for file in files_in(Path(path).expanduser())}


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
        f"An experiment loads {_shown(path)} in a way that its imports do not show, so a "
        "change to that file would refit nothing. List it, or its folder, under `depends`.",
    )

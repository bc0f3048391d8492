"""A job's check that it ran on the files that its run began with.

Otherwise an edit that is undone later would leave a result that passes for current for ever.
"""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from apbema.errors import InputError
from apbema.files import PathLike
from apbema.loaded_code import LOADED
from apbema.pipeline import run_folder
from apbema.pipeline.staleness import content_digest, files_in, parse


def check_loaded_sources() -> None:
    """Of apbema and the scripts. A new comment does no harm, nor an edit after the import."""
    began_with = run_folder.sources()
    for path, content in list(LOADED):
        original = began_with.get(path, content)
        if content != original and parse(content).digest != parse(original).digest:
            raise edited(path)


@contextmanager
def unchanged(digests: Mapping[str, str]) -> Iterator[None]:
    """For data files and folders, each with the digest of its content when the run began.

    We cannot see when a job reads them, so they must not be written at all while it runs.
    """
    before = {path: _last_changes(path) for path in digests}
    for path, expected in digests.items():
        if content_digest(path) != expected:
            raise edited(path)
    yield
    for path in digests:
        if _last_changes(path) != before[path]:
            raise edited(path)


def edited(path: PathLike) -> InputError:
    return InputError(f"{shown(path)} was edited during the run. This job is not kept; run again")


def shown(path: PathLike) -> str:
    return str(path).removeprefix(f"{Path.cwd()}{os.sep}")


def _last_changes(path: str) -> dict[Path, int]:
    """By ctime, which not even a copy that keeps its dates can set back."""
    return {file: file.stat().st_ctime_ns for file in files_in(Path(path).expanduser())}

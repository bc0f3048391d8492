"""A folder that lasts as long as a run, and holds the config and the code that it began with.

A job on a cluster reads the workflow anew when it starts, and every job imports the code anew. An
edit during the run would reach some of them, while Snakemake recorded what the run began with.
"""

import atexit
import os
import pickle
import shutil
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from apbema.errors import InputError

VARIABLE = "APBEMA_RUN_FOLDER"


def begin(config: dict[str, Any], sources: Iterable[Path]) -> None:
    """It lies in the working folder, which all nodes share. Jobs find it through `VARIABLE`."""
    Path(".snakemake").mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="apbema-run-", dir=".snakemake")).resolve()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    # An editor's lock file may look like a module, and be a link that leads nowhere.
    contents = {path.resolve(): path.read_bytes() for path in sources if path.is_file()}
    (folder / "config").write_bytes(pickle.dumps(config))
    (folder / "sources").write_bytes(pickle.dumps(contents))
    os.environ[VARIABLE] = str(folder)


def shared_file(name: str) -> Path | None:
    """For the jobs of one run to tell each other something. None outside a run."""
    return Path(os.environ[VARIABLE], name) if VARIABLE in os.environ else None


def config() -> dict[str, Any]:
    return _stored(shared_file("config"))


def sources() -> dict[Path, bytes]:
    return _stored(shared_file("sources"))


@cache
def _stored(path: Path | None) -> dict[Any, Any]:
    try:
        return dict(pickle.loads(path.read_bytes())) if path else {}
    except FileNotFoundError:
        raise InputError(f"{path} is gone, so the run that started this job has ended") from None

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
_begun_here: list[Path] = []


def is_inherited() -> bool:
    """Whether another process in this working folder has begun the run."""
    folder = shared_file("")
    return bool(folder and folder not in _begun_here and folder.parents[1] == Path.cwd().resolve())


def begin(config: dict[str, Any], cores: int, sources: Iterable[Path]) -> None:
    """It lies in the working folder, which all nodes share. Jobs find it through `VARIABLE`."""
    Path(".snakemake").mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="apbema-run-", dir=".snakemake")).resolve()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    # An editor's lock file may look like a module, and be a link that leads nowhere.
    contents = {path.resolve(): path.read_bytes() for path in sources if path.is_file()}
    (folder / "settings").write_bytes(pickle.dumps({"config": config, "cores": cores}))
    (folder / "sources").write_bytes(pickle.dumps(contents))
    os.environ[VARIABLE] = str(folder)
    _begun_here.append(folder)


def shared_file(name: str) -> Path | None:
    """For the jobs of one run to tell each other something. None outside a run."""
    return Path(os.environ[VARIABLE], name) if VARIABLE in os.environ else None


def config() -> dict[str, Any]:
    return dict(_stored(shared_file("settings")).get("config", {}))


def cores() -> int:
    return int(_stored(shared_file("settings"))["cores"])


def sources() -> dict[Path, bytes]:
    return _stored(shared_file("sources"))


@cache
def _stored(path: Path | None) -> dict[Any, Any]:
    try:
        return dict(pickle.loads(path.read_bytes())) if path else {}
    except FileNotFoundError:
        raise InputError(f"{path} is gone, so the run that started this job has ended") from None

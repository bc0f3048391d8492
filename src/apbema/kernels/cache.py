"""Where Numba keeps the kernels' machine code, so that it cannot go stale or stop a job."""

import hashlib
import io
import os
import pickletools
import tempfile
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


@cache
def cache_folder() -> Path | None:
    """None if it cannot be written.

    Numba misses edits to helpers in other files, so each state of the sources has its own folder.
    """
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    root = Path(chosen) / "apbema" if chosen else user_cache_path("apbema")
    folder = root / _sources_digest()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(b"0")  # since a full disk may still take an empty file
        # Numba fails on a file that a power cut has left incomplete, but replaces a missing one.
        for entry in folder.glob("*/*.nb[ic]"):
            if not _is_whole(entry.read_bytes()):
                entry.unlink(missing_ok=True)
    except OSError:
        return None
    return folder


def _sources_digest() -> str:
    package = Path(__file__).parents[1]
    # Kernels freeze the constants and tuples that they take from model/.
    sources = sorted([*package.glob("kernels/*.py"), *package.glob("model/*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:24]


def _is_whole(content: bytes) -> bool:
    """Whether it is one or more complete pickles, as Numba's files are."""
    stream = io.BytesIO(content)
    try:
        while stream.tell() < len(content):
            list(pickletools.genops(stream))
    except ValueError:
        return False
    return len(content) > 0

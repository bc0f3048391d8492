"""Where Numba keeps the kernels' machine code, so that it cannot go stale or stop a job."""

import hashlib
import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba
from llvmlite import binding
from platformdirs import user_cache_path


@cache
def cache_folder() -> Path | None:
    """None if it cannot be written.

    Numba misses edits to helpers in other files, so each state of the sources has its own folder.
    So has each kind of processor and each Numba, since the nodes of a cluster may share a home.
    """
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    root = Path(chosen) / "apbema" if chosen else user_cache_path("apbema")
    folder = root / f"{_sources_digest()}-{_compiler_digest()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(b"0")  # since a full disk may still take an empty file
    except OSError:
        return None
    return folder


def _sources_digest() -> str:
    package = Path(__file__).parents[1]
    # Kernels freeze the constants and tuples that they take from model/.
    sources = sorted([*package.glob("kernels/*.py"), *package.glob("model/*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:24]


def _compiler_digest() -> str:
    processor = [binding.get_process_triple(), binding.get_host_cpu_name()]
    with suppress(RuntimeError):  # LLVM cannot list them on every system
        processor.append(binding.get_host_cpu_features().flatten())
    imitated = [os.environ.get(f"NUMBA_{name}") for name in ("CPU_NAME", "CPU_FEATURES")]
    about = [numba.__version__, binding.llvm_version_info, processor, imitated]
    return hashlib.sha256(repr(about).encode()).hexdigest()[:12]

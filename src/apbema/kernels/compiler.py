"""Numba compilation, with a disk cache that cannot go stale or stop a job.

The Numba releases that `_KNOWN` lists get `kernels.disk_cache` and two private options, which save
time in compiling and loading. Any other gets the public interface alone, with the same results.
"""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba.extending
from platformdirs import user_cache_path

from apbema.kernels.choice import COMPILES

_KNOWN = ("0.68.",)
USES_INTERNALS = numba.__version__.startswith(_KNOWN)

# Numba's type hints know neither these options nor an intrinsic's hidden first argument.
_njit: Any = numba.njit
intrinsic: Callable[[Any], Any] = numba.extending.intrinsic
_OPTIONS: dict[str, Any] = {"error_model": "numpy"}
_HELPER_OPTIONS = _OPTIONS.copy()
if USES_INTERNALS:
    _OPTIONS |= {"no_cfunc_wrapper": True}
    _HELPER_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True, "_nrt": False}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep the machine code on disk."""
    if not COMPILES:
        return function
    if not USES_INTERNALS:
        return _with_numbas_cache(function)
    from apbema.kernels.disk_cache import DiskCache

    dispatcher = _njit(nogil=True, **_OPTIONS)(function)
    name = f"{function.__module__}.{function.__qualname__}"
    dispatcher._cache = DiskCache(cache_folder(), name, _sources_digest())
    return dispatcher


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. It may not allocate: it counts no references."""
    return _njit(**_HELPER_OPTIONS)(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A `helper` that is always merged into its caller."""
    return _njit(forceinline=True, **_HELPER_OPTIONS)(function)


def contracted(function: Callable[..., Any]) -> Any:
    """An `inlined` helper that may fuse a product with a sum, and reorder nothing else."""
    return _njit(forceinline=True, fastmath={"contract"}, **_HELPER_OPTIONS)(function)


def summing(function: Callable[..., Any]) -> Any:
    """A `helper` that may add up in any order, so that its sums are vectorised."""
    return _njit(fastmath={"reassoc", "contract"}, **_HELPER_OPTIONS)(function)


def cache_folder() -> Path:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) / "apbema" if chosen else user_cache_path("apbema")


def _with_numbas_cache(function: Callable[..., Any]) -> Any:
    """Numba misses edits to helpers in other files, so each state of the sources has a folder."""
    folder, config = cache_folder() / _sources_digest()[:24], vars(numba.config)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return _njit(nogil=True, **_OPTIONS)(function)
    users_choice, config["CACHE_DIR"] = config["CACHE_DIR"], str(folder)
    try:
        return _njit(nogil=True, cache=True, **_OPTIONS)(function)
    finally:
        config["CACHE_DIR"] = users_choice


@cache
def _sources_digest() -> str:
    package = Path(__file__).parents[1]
    # Kernels freeze the constants and tuples that they take from model/.
    sources = sorted([*package.glob("kernels/*.py"), *package.glob("model/*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()

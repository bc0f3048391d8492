"""Numba compilation, with a disk cache that cannot go stale or stop a job.

Numba's own cache writes into the installed package, misses edits to a function's helpers in other
files, and raises on a damaged or read-only folder. This one is keyed by the content of all kernel
sources, checks each entry's digest, and compiles afresh whenever anything is amiss.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba.extending
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from apbema.files import replacing

# Numba's type hints know neither these options nor an intrinsic's hidden first argument.
_njit: Any = numba.njit
intrinsic: Callable[[Any], Any] = numba.extending.intrinsic
_DIGEST_BYTES = 32
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep the machine code on disk."""
    dispatcher: Any = _njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = _DiskCache(f"{function.__module__}.{function.__qualname__}")
    return dispatcher


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. It may not allocate: it counts no references."""
    return _njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A `helper` that is always merged into its caller."""
    return _njit(no_cpython_wrapper=True, _nrt=False, forceinline=True, **_OPTIONS)(function)


def cache_folder() -> Path:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    return Path(chosen) / "apbema" if chosen else user_cache_path("apbema")


@cache
def _sources_digest() -> str:
    package = Path(__file__).parents[1]
    # Kernels freeze the constants and tuples that they take from model/.
    sources = sorted([*package.glob("kernels/*.py"), *package.glob("model/*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


class _DiskCache(NullCache):
    def __init__(self, name: str) -> None:
        self._name = name

    def _path(self, signature: Any, codegen: Any) -> Path:
        key = (_sources_digest(), signature, codegen.magic_tuple(), numba.__version__, sys.version)
        return cache_folder() / f"{self._name}-{hashlib.sha256(str(key).encode()).hexdigest()[:24]}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba's cache sets up the whole compiler here, which costs each job 0.4 s.
        rtsys.initialize(context)
        with suppress(Exception):
            stored = self._path(signature, context.codegen()).read_bytes()
            digest, payload = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
            if hashlib.sha256(payload).digest() == digest:
                return CompileResult._rebuild(context, *pickle.loads(payload))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        payload = dumps(result._reduce())
        with suppress(OSError), replacing(self._path(signature, result.codegen)) as partial:
            partial.write_bytes(hashlib.sha256(payload).digest() + payload)

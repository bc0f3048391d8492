"""The decorators that compile a function with Numba.

The Numba releases that `_KNOWN` lists also get three undocumented options, which leave out
wrappers and reference counting. Any other release gives the same results, a little more slowly.
"""

from collections.abc import Callable
from typing import Any

import numba.extending

from apbema.kernels.cache import cache_folder
from apbema.kernels.choice import COMPILES

_KNOWN = ("0.68.",)
USES_INTERNALS = numba.__version__.startswith(_KNOWN)

# Numba's type hints know neither these options nor an intrinsic's hidden first argument.
_njit: Any = numba.njit
_config: Any = numba.config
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
    folder = cache_folder()
    if folder is None:
        return _njit(nogil=True, **_OPTIONS)(function)
    # The folder is a global setting, so it is put back for the user's own Numba code.
    users_choice = _config.CACHE_DIR
    _config.CACHE_DIR = str(folder)
    try:
        return _njit(nogil=True, cache=True, **_OPTIONS)(function)
    finally:
        _config.CACHE_DIR = users_choice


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

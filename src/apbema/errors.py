"""What apbema raises and warns of."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """A file, argument or setting cannot be used. The message names the cause."""


class SearchWarning(UserWarning):
    """The search may have missed the best maximum, or stopped short of it."""


class ReadWarning(UserWarning):
    """An input was read rightly, but the model may suit it badly, or a part of it was not used."""


@contextmanager
def naming_a_damaged_cache() -> Iterator[None]:
    """Numba fails with a bare error of pickle's on a file that a power cut has left incomplete."""
    try:
        yield
    except Exception as error:
        frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
        if not any(frame.f_globals["__name__"] == "numba.core.caching" for frame in frames):
            raise
        folder = sys.modules["apbema.kernels.cache"].cache_folder()
        raise InputError(f"a compiled kernel cannot be used ({error}); delete {folder}") from error

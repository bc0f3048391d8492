"""Ending the jobs with their run.

Snakemake waits for its local jobs when it is told to stop, and leaves them behind when it is
killed. So it holds a lock while it wants them, and each job ends once that lock is free.
"""

import atexit
import fcntl
import os
import signal
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

_VARIABLE = "APBEMA_RUN_LOCK"


@cache
def hold_lock() -> int:
    """On a cluster each job has a Snakemake of its own, so the lock never leaves one machine."""
    descriptor, path = tempfile.mkstemp(prefix="apbema-", suffix=".lock")
    atexit.register(Path(path).unlink, missing_ok=True)
    with suppress(OSError):  # some file systems have no locks
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        os.environ[_VARIABLE] = path
    return descriptor


def stop_jobs_on_signals() -> None:
    """SIGTERM then acts as Ctrl-C. Call this after Snakemake has set its own handler."""

    def stop(*_: Any) -> None:
        with suppress(OSError):
            fcntl.flock(hold_lock(), fcntl.LOCK_UN)
        raise KeyboardInterrupt

    if threading.current_thread() is threading.main_thread():
        for number in signal.SIGINT, signal.SIGTERM:
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, stop)


def end_with_run(tidy_up: Callable[[], None]) -> None:
    """For a job. It then ends as by Ctrl-C, so that Snakemake takes it for unfinished."""

    def wait() -> None:
        with suppress(KeyError, OSError), Path(os.environ[_VARIABLE]).open() as lock:
            fcntl.flock(lock, fcntl.LOCK_SH)
            tidy_up()
            os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=wait, daemon=True).start()

"""Letting Ctrl-C stop a fit.

Python handles it only in the main thread, and only between two calls of a kernel. So long work is
done in pieces, and other threads ask between them whether to go on.
"""

import threading

WORK_PER_PIECE = 30_000_000
"""In links visited, for each group. That takes some hundredths of a second."""
_thread = threading.local()


class Interrupted(BaseException):
    """It ends a thread's task, whose outcome nobody wants any more."""


def stop_this_thread_on(event: threading.Event) -> None:
    _thread.stop = event


def check() -> None:
    if hasattr(_thread, "stop") and _thread.stop.is_set():
        raise Interrupted

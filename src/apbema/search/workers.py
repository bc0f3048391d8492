"""Spreading work over threads. Tasks never depend on their number, so neither do results."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from apbema.kernels.interruption import stop_this_thread_on
from apbema.search.whole_number import whole_number

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


class Workers:
    def __init__(self, threads: int | None = None, progress: bool = False) -> None:
        self.threads = _available() if threads is None else whole_number("threads", threads, 1)
        self.progress = progress

    def map(
        self, function: Callable[[Task], Outcome], tasks: Iterable[Task], count: int, title: str
    ) -> Iterable[Outcome]:
        """In order. The `count` tasks are taken only as threads come free, which bounds memory."""
        alone = min(self.threads, count) <= 1
        outcomes = map(function, tasks) if alone else self._in_threads(function, tasks)
        return self.shown(outcomes, title, count)

    def shown(self, steps: Iterable[Task], title: str, count: int | None = None) -> Iterable[Task]:
        """The same steps, behind a progress bar if that is wanted."""
        if not self.progress:
            return steps
        from tqdm import tqdm

        # Shown only on a terminal.
        layout = "{l_bar}{bar}| {elapsed}<{remaining}" if count else "{desc}: step {n}, {elapsed}"
        return tqdm(steps, title, count, leave=False, disable=None, bar_format=layout)

    def _in_threads(
        self, function: Callable[[Task], Outcome], tasks: Iterable[Task]
    ) -> Iterator[Outcome]:
        stop, pending = threading.Event(), deque[Future[Outcome]]()
        with ThreadPoolExecutor(self.threads, "apbema", stop_this_thread_on, (stop,)) as pool:
            try:
                for task in tasks:
                    pending.append(pool.submit(function, task))
                    if len(pending) > self.threads:
                        yield pending.popleft().result()
                while pending:
                    yield pending.popleft().result()
            finally:  # after Ctrl-C or an error, the pool would wait for tasks that nobody wants
                stop.set()


def _available() -> int:
    """The cores of this process, or fewer if a scheduler such as Snakemake has set a limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = [os.environ.get(name, "") for name in ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS")]
    least = min([cores or 1, *(int(limit) for limit in limits if limit.isdecimal())])
    return max(least, 1)

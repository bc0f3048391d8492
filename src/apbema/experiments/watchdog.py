"""A process that ends a method's processes, once whoever started it lets go or dies.

It is a process of its own, since a hung method may never let a thread run, and a killed job cannot
tidy up. It leads the process group of the method. A child that leaves the group is known by a mark
in its environment.
"""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Any

import psutil

_MARK = "APBEMA_WATCHDOG"


class Watchdog:
    def __init__(self) -> None:
        command = [sys.executable, "-P", "-m", __name__]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, process_group=0)

    def start(self, command: list[str], **options: Any) -> "subprocess.Popen[bytes]":
        marked = os.environ | {_MARK: str(self._process.pid)}
        return subprocess.Popen(command, env=marked, process_group=self._process.pid, **options)

    def end_all(self) -> None:
        self._process.communicate()


def _end_marked_processes() -> None:
    for process in psutil.process_iter(["environ"]):
        if (process.info["environ"] or {}).get(_MARK) == str(os.getpid()):
            with suppress(psutil.Error):
                for each in [process, *process.children(recursive=True)]:
                    with suppress(psutil.Error):
                        each.kill()


if __name__ == "__main__":
    try:
        sys.stdin.read()  # until the other end is closed
        _end_marked_processes()
    finally:
        os.killpg(0, signal.SIGKILL)

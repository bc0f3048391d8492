"""Running a method in a process of its own, so that a crash or a hang costs only one fit."""

import logging
import signal
import subprocess
import sys
import time
from contextlib import suppress
from multiprocessing import Pipe
from typing import Any, NamedTuple

import numpy as np

from apbema.configs import Config
from apbema.errors import InputError
from apbema.experiments.watchdog import Watchdog
from apbema.files import PathLike
from apbema.loaded_code import OF_METHODS

# Added to a time-out: for importing the method's file, and for what its first call loads.
_SECONDS_TO_IMPORT, _SECONDS_TO_WARM_UP = 120, 10
# Without a time-out, a fit that has run this long is named, since it may hang.
_SECONDS_BEFORE_NOTICE = 60

log = logging.getLogger(__name__)


class Answer(NamedTuple):
    labels: np.ndarray
    seconds: float
    was_warm: bool
    """False if the call may have spent time on importing or compiling."""
    starts: tuple[int, int] | None
    """How many reached this partition, and how many there were, if the method tells."""


class FitFailed(Exception):
    """The message is the cause."""


class MethodProcess:
    """The process starts on first use, and again after it has died. It inherits our output."""

    def __init__(
        self, call: str, defaults: Config, timeout: float | None, folder: PathLike = "."
    ) -> None:
        self._call, self._defaults, self._timeout, self._folder = call, defaults, timeout, folder
        self._process: subprocess.Popen[bytes] | None = None
        self._has_given_notice = False

    def fit(
        self,
        call: str,
        adjacency: Any,
        n_groups: int,
        rng: np.random.Generator,
        confidence: Any,
        where: str,
    ) -> Answer:
        """`call` may have other options than the first. `where` names the network, for messages."""
        self._call = call
        is_first = self._process is None
        if is_first:
            self._start()
        log.info(f"{self._call} at {where}")
        request = call, confidence, adjacency, n_groups, rng
        answer: Answer = self._ask(request, where, _SECONDS_TO_WARM_UP if is_first else 0)
        return answer if answer.was_warm else self._ask(request, where, 0)

    def close(self) -> None:
        """End the process, and any programs that the method has started."""
        if self._process is None:
            return
        self._watchdog.end_all()
        self._process.kill()  # should the method have ended its watchdog
        self._process.wait()
        self._connection.close()
        self._process = None

    def _start(self) -> None:
        self._connection, theirs = Pipe()
        python = [sys.executable, "-P", "-u", "-X", "faulthandler"]
        command = [*python, "-m", "apbema.experiments.method_worker", str(theirs.fileno())]
        self._watchdog = Watchdog()
        with theirs:
            self._process = self._watchdog.start(
                command, cwd=self._folder, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()]
            )
        try:
            self._ask((self._call, self._defaults), "its import", _SECONDS_TO_IMPORT)
        except FitFailed as failure:
            raise InputError(f"{self._call} could not be loaded: {failure}") from None

    def _ask(self, request: Any, where: str, grace: float) -> Any:
        began = time.monotonic()
        try:
            self._connection.send(request)
            reply, loaded = self._receive(where, began, grace)
        except (EOFError, OSError):
            raise self._crash() from None
        OF_METHODS.update(loaded)
        if isinstance(reply, FitFailed):
            raise reply
        return reply

    def _receive(self, where: str, began: float, grace: float) -> Any:
        """The next message.

        The process is checked each second, since after a crash its children may keep the
        connection open.
        """
        assert self._process is not None
        deadline = np.inf if self._timeout is None else began + self._timeout + grace
        while not self._connection.poll(min(deadline - time.monotonic(), 1)):
            if self._process.poll() is not None:
                raise EOFError
            if time.monotonic() >= deadline:
                self.close()
                raise FitFailed(f"it passed the timeout of {self._timeout:g} s")
            if self._timeout is None and time.monotonic() - began >= _SECONDS_BEFORE_NOTICE:
                self._give_notice(where)
        return self._connection.recv()

    def _give_notice(self, where: str) -> None:
        if not self._has_given_notice:
            log.warning(
                f"{self._call} has been running for {_SECONDS_BEFORE_NOTICE} s at {where}. "
                "If it hangs, give the experiment a `timeout`."
            )
        self._has_given_notice = True

    def _crash(self) -> FitFailed:
        assert self._process is not None
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        status = self._process.returncode
        self.close()
        if status is not None and status < 0:
            return FitFailed(f"it crashed the interpreter ({signal.strsignal(-status)})")
        return FitFailed(f"it ended the interpreter, with the status {status}")

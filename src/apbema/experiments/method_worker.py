"""The other end of a `MethodProcess`: it loads one method, and answers with its labels."""

import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection
from typing import Any

from apbema.experiments.functions import cause_of, look_up
from apbema.experiments.method_process import Answer, FitFailed
from apbema.experiments.methods import METHODS, method_for, starts_at_best
from apbema.loaded_code import loaded_files
from apbema.network.labels import as_labels


def serve(connection: Connection) -> None:
    call, defaults = connection.recv()
    send = _sender(connection)
    try:
        look_up(call, METHODS)
    except (Exception, SystemExit) as error:
        send(_failure(error))
        return
    has_answered = False
    send("loaded")
    while True:
        call, confidence, *request = connection.recv()
        try:
            answer = _timed(method_for(call, defaults, confidence), *request)
        except (Exception, SystemExit) as error:
            send(_failure(error))
        else:
            # Any library may prepare itself in a first call, in ways that we cannot see.
            send(answer._replace(was_warm=answer.was_warm and has_answered))
            has_answered = True


def _sender(connection: Connection) -> Callable[[Any], None]:
    """With each reply go the files of code that are loaded, if there are new ones."""
    n_modules = 0

    def send(reply: Any) -> None:
        nonlocal n_modules
        connection.send((reply, loaded_files() if len(sys.modules) != n_modules else set()))
        n_modules = len(sys.modules)

    return send


def _timed(method: Callable[..., Any], adjacency: Any, n_groups: int, rng: Any) -> Answer:
    nodes, n_modules = range(adjacency.shape[0]), len(sys.modules)
    compiling: list[float] = []
    with ExitStack() as watching:
        if "numba" in sys.modules:
            from numba.core.event import install_timer

            watching.enter_context(install_timer("numba:compiler_lock", compiling.append))
        began = time.perf_counter()
        groups = method(adjacency, n_groups, rng)
        if isinstance(groups, Iterator):  # whose work is still to be done
            groups = list(groups)
        seconds = time.perf_counter() - began
    was_warm = len(sys.modules) == n_modules and not compiling
    return Answer(as_labels(groups, nodes), seconds, was_warm, starts_at_best(groups))


def _failure(error: BaseException) -> FitFailed:
    traceback.print_exception(error)
    return FitFailed(cause_of(error))


if __name__ == "__main__":
    with suppress(EOFError):
        serve(Connection(int(sys.argv[1])))

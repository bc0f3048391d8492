"""What every job does with messages: all to its log, and those that matter to the terminal too."""

import gc
import logging
import os
import signal
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from apbema.errors import InputError, SearchWarning, naming_a_damaged_cache
from apbema.files import draw_to_files_only, remove_partial_files
from apbema.pipeline.origin import check_loaded_sources, check_shipped
from apbema.pipeline.stopping import end_with_run
from apbema.plurals import counted

log = logging.getLogger("apbema")


@contextmanager
def job_log(snakemake: Any, capture: bool = False) -> Iterator[None]:
    """Takes the object that Snakemake gives to a script, which imports within this context.

    With `capture`, whatever the job or its children print goes to the log too. The job fails, and
    Snakemake removes its files, if it loaded other code than the run began with. If it goes well,
    the param `records` is written to the outputs of that name.
    """
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler would wait for a kernel
    gc.set_threshold(1_000_000)  # or the collector walks through all imports, again and again
    draw_to_files_only()
    remove_partial_files(snakemake.output)
    end_with_run(lambda: remove_partial_files(snakemake.output))
    file = logging.FileHandler(snakemake.log[0], "w", "utf-8")
    console = _redirect_output(file.stream) if capture else sys.stderr
    terminal = logging.StreamHandler(console)
    terminal.addFilter(lambda record: record.levelno == logging.WARNING)
    log.handlers, log.propagate = [terminal, file], False
    log.setLevel(logging.INFO)

    def show_warning(message: Any, category: type[Warning], *_: Any, **__: Any) -> None:
        # The paper's own fits find one group, or groups by degree, on purpose.
        level = logging.INFO if category is SearchWarning else logging.WARNING
        log.log(level, f"{snakemake.rule}: {message}")

    warnings.showwarning = show_warning
    log.info(_opening(snakemake))
    began = time.perf_counter()
    try:
        with naming_a_damaged_cache():
            yield
        check_loaded_sources()
        check_shipped(snakemake.params)
        records = snakemake.params.get("records", []), snakemake.output.get("records", [])
        for record, path in zip(*records, strict=True):
            record.write(path)
    except Exception as error:
        log.exception("The job failed.")
        kind = "Error" if isinstance(error, InputError | OSError) else type(error).__name__
        print(f"{kind}: {error}", file=console, flush=True)
        sys.exit(1)
    log.info(f"wrote {', '.join(snakemake.output)} in {time.perf_counter() - began:.2f} s")
    gc.freeze()  # which spares the last collection


def _opening(snakemake: Any) -> str:
    first, *others = snakemake.output or ["no file"]
    more = f" and {counted(len(others), 'other file')}" if others else ""
    threads = counted(snakemake.threads, "thread")
    return f"The rule {snakemake.rule} makes {first}{more}, with {threads}."


def _redirect_output(file: Any) -> TextIO:
    """Returns a stream that still reaches the terminal."""
    console = os.fdopen(os.dup(sys.stderr.fileno()), "w", errors="backslashreplace")
    streams: list[Any] = [sys.stdout, sys.stderr]
    for stream in streams:
        stream.reconfigure(line_buffering=True)  # which keeps the log in order
        os.dup2(file.fileno(), stream.fileno())
    return console

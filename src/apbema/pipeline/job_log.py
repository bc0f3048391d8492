"""What every job does with messages: all to its log, and those that matter to the terminal too."""

import gc
import logging
import signal
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from apbema.errors import InputError, SearchWarning

log = logging.getLogger("apbema")


@contextmanager
def job_log(snakemake: Any) -> Iterator[None]:
    """Takes the object that Snakemake gives to a script, which imports within this context."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler would wait for a kernel
    gc.set_threshold(1_000_000)  # or the collector walks through all imports, again and again
    terminal, file = logging.StreamHandler(), logging.FileHandler(snakemake.log[0], "w", "utf-8")
    terminal.addFilter(lambda record: record.levelno == logging.WARNING)
    log.handlers, log.propagate = [terminal, file], False
    log.setLevel(logging.INFO)

    def show_warning(message: Any, category: type[Warning], *_: Any, **__: Any) -> None:
        # The paper's own fits find one group, or groups by degree, on purpose.
        level = logging.INFO if category is SearchWarning else logging.WARNING
        log.log(level, f"{snakemake.rule}: {message}")

    warnings.showwarning = show_warning
    log.info(f"rule {snakemake.rule}, with {dict(snakemake.params.items())}")
    began = time.perf_counter()
    try:
        yield
    except Exception as error:
        log.exception("The job failed.")
        kind = "Error" if isinstance(error, InputError | OSError) else type(error).__name__
        sys.exit(f"{kind}: {error}")
    log.info(f"wrote {', '.join(snakemake.output)} in {time.perf_counter() - began:.2f} s")
    gc.freeze()  # which spares the last collection

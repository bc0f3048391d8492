"""What every job does with messages: all to its log, and those that matter to the terminal too."""

import gc
import logging
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from apbema.errors import InputError


@contextmanager
def job_log(snakemake: Any) -> Iterator[None]:
    """Takes the object that Snakemake gives to a script."""
    gc.freeze()  # or the collector walks through all that was imported, again and again
    log = logging.getLogger("apbema")
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    log.handlers = [terminal, logging.FileHandler(snakemake.log[0], "w", "utf-8")]
    log.setLevel(logging.INFO)
    log.propagate = False
    warnings.showwarning = lambda message, *_, **__: log.warning(f"{snakemake.rule}: {message}")

    log.info(f"rule {snakemake.rule}, with {dict(snakemake.params.items())}")
    began = time.perf_counter()
    try:
        yield
    except (InputError, OSError) as error:
        log.error(f"Error: {error}")
        sys.exit(1)
    except Exception:
        log.exception("The job failed.")
        sys.exit(1)
    log.info(f"wrote {', '.join(snakemake.output)} in {time.perf_counter() - began:.2f} s")

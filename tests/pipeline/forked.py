"""Snakemake's command, in a fork of a process that has imported Snakemake already.

Importing it takes longer than most of the tests' runs do. Nothing of apbema is imported ahead, so
each run reads the library anew.
"""

import multiprocessing
import os
import sys
import tempfile

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(
    ["snakemake.cli", "snakemake.report.html_reporter", "jsonschema", "pandas", "smart_open", "yte"]
)


def run_snakemake(arguments, folder, environment, timeout):
    """Its exit status, and all that it and its jobs printed."""
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as output:
        process = _FORKS.Process(target=_main, args=(arguments, folder, environment, output.name))
        process.start()
        process.join(timeout)
        if process.is_alive():
            process.kill()
            raise TimeoutError(output.read())
        return process.exitcode, output.read()


def _main(arguments, folder, environment, output):
    from snakemake.cli import main

    descriptor = os.open(output, os.O_WRONLY | os.O_APPEND)
    for stream in sys.stdout, sys.stderr:
        os.dup2(descriptor, stream.fileno())
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.path.insert(0, environment["PYTHONPATH"])
    sys.argv = ["snakemake", *arguments]
    main()

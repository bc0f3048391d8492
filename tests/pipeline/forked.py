"""Snakemake's command and its scripts, in forks of a process that has imported the libraries.

Importing them takes longer than most of the tests' runs do. Nothing of apbema is imported ahead, so
each run and each job reads it anew. `Project.run_command` starts all as a user does.
"""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.pipeline.preloaded"])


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
    _fork_the_scripts()
    main()


def _fork_the_scripts():
    """From a process that is set aside before Snakemake has any threads, or has read apbema."""
    from snakemake.script import PythonScript

    requests, to_server = multiprocessing.Pipe(duplex=False)
    if not os.fork():
        to_server.close()
        with suppress(EOFError):
            while True:
                request = requests.recv()
                if not os.fork():
                    _answer(*request)
                request[-1].close()
        os._exit(0)
    sending = threading.Lock()

    def execute_script(_, path, edit=False):
        status, to_snakemake = multiprocessing.Pipe(duplex=False)
        with sending:
            to_server.send((path, dict(os.environ), to_snakemake))
        to_snakemake.close()
        if failed := status.recv():
            raise subprocess.CalledProcessError(failed, path)

    PythonScript.execute_script = execute_script


def _answer(path, environment, to_snakemake):
    job = multiprocessing.get_context("fork").Process(target=_script, args=(path, environment))
    job.start()
    job.join()
    to_snakemake.send(job.exitcode)
    os._exit(0)


def _script(path, environment):
    os.environ.update(environment)
    sys.path.insert(0, str(Path(path).parent))
    for name in [name for name in sys.modules if name.partition(".")[0] == "tests"]:
        del sys.modules[name]  # or the job would take them for a user's code
    runpy.run_path(path, run_name="__main__")

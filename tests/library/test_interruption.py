"""Ctrl-C stops a fit, in whatever thread it runs."""

import signal
import subprocess
import sys

import numpy as np
import pytest

from apbema import fit
from apbema.kernels import interruption
from tests.pipeline.project import hear_ctrl_c
from tests.samples import real

# Left alone, it would run for days.
ENDLESS = """
import threading, apbema, networkx as nx
graph = nx.gnm_random_graph(3000, 20000, seed=0)
options = dict(n_starts=2, refine=False, start="random", tol=0, threads={threads}, diagnose=False)
apbema.fit(graph, 40, max_iter=1, **options)
threading.Timer(0.5, print, ["running"], dict(flush=True)).start()
try:
    apbema.fit(graph, 40, max_iter=10**9, **options)
except KeyboardInterrupt:
    print([thread.name for thread in threading.enumerate() if "apbema" in thread.name])
"""


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_the_fit_and_its_threads(threads):
    command = [sys.executable, "-W", "ignore", "-c", ENDLESS.format(threads=threads)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, preexec_fn=hear_ctrl_c
    ) as run:
        try:
            assert run.stdout.readline() == "running\n"
            run.send_signal(signal.SIGINT)
            assert run.communicate(timeout=120)[0] == "[]\n"
        finally:
            run.kill()


@pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
@pytest.mark.parametrize("options", [{"w": 0.5}, {"model": "degree-corrected"}])
def test_the_size_of_the_pieces_changes_nothing(monkeypatch, options):
    whole = fit(real("dolphins"), 3, n_starts=5, **options)
    monkeypatch.setattr(interruption, "WORK_PER_PIECE", 1)
    in_pieces = fit(real("dolphins"), 3, n_starts=5, **options)
    assert np.array_equal(in_pieces.memberships, whole.memberships)

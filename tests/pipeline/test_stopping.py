"""Nothing of ours outlives a run that ends, or is told to stop."""

import signal
import time

import psutil
import pytest

from tests.pipeline.project import hear_ctrl_c
from tests.pipeline.test_edits import TABLE, declare

# One child leaves the process group, and one has none of our environment.
WITH_CHILDREN = """
import os, pathlib, re, subprocess

def f(A, c, rng):
    children = [
        subprocess.Popen(["/bin/sleep", "200"], **options).pid
        for options in ({}, {"start_new_session": True}, {"env": {}})
    ]
    with open("pids.txt", "a") as file:
        print(os.getppid(), os.getpid(), *children, file=file)
"""
HANG = '    re.match("(a+)+b", "a" * 99)  # which lets no other thread run\n'


def survivors(project):
    def is_alive(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    pids = list(map(int, (project / "pids.txt").read_text().split()))
    deadline = time.monotonic() + 20
    while (alive := list(filter(is_alive, pids))) and time.monotonic() < deadline:
        time.sleep(0.05)
    for pid in alive:
        psutil.Process(pid).kill()
    return alive


def test_a_methods_children_end_after_a_crash_a_timeout_and_an_answer(fresh):
    endings = (
        '    call = len(open("pids.txt").readlines())\n'
        "    if call == 3: os.abort()\n"
        f"    if call == 6: {HANG}"
        "    return [0] * 70\n"
    )
    declare(fresh, WITH_CHILDREN + endings, realizations=5, timeout=1, failures="record")
    assert "2 of 5 fits failed" in fresh.run(TABLE, "--config", "realizations_per_job=50")
    assert not survivors(fresh)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_hung_fit_ends_when_only_snakemake_is_told_to_stop(fresh, stop):
    declare(fresh, WITH_CHILDREN + HANG, realizations=1)
    run = fresh.start(TABLE, preexec_fn=hear_ctrl_c)
    while not ((fresh / "pids.txt").exists() and (fresh / "pids.txt").read_text()):
        assert run.poll() is None, run.communicate()[0]
        time.sleep(0.05)
    assert list(fresh.folder.glob("results/**/.*.partial"))
    run.send_signal(stop)
    assert not survivors(fresh)
    output = run.communicate(timeout=60)[0]
    assert not list(fresh.folder.glob("results/**/.*.partial"))
    assert ("make resume" in output.splitlines()[-1]) == (stop == signal.SIGTERM)

"""Interruptions, damaged files, and awkward places to run."""

import os
import signal
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

from tests.pipeline.project import Project, hear_ctrl_c

TARGET = "results/fig3.csv"


def test_an_interrupted_run_resumes_to_the_same_tables(built, fresh):
    fresh.configure(realizations_per_job=2)
    kept = {}
    # While networks are generated, as the first sweep begins, and halfway through the sweeps.
    for pattern, count, stop in (
        ("logs/generate/*/*.log", 1, signal.SIGKILL),
        ("logs/sweep/*/*.log", 1, signal.SIGINT),
        ("results/shards/*/*.csv", 3, signal.SIGKILL),
    ):
        run = fresh.start(
            TARGET, "--rerun-incomplete", start_new_session=True, preexec_fn=hear_ctrl_c
        )
        while len(list(fresh.folder.glob(pattern))) < count:
            assert run.poll() is None, run.communicate()[0]
            time.sleep(0.01)
        os.killpg(run.pid, stop)
        run.communicate(timeout=60)
        assert not (fresh / TARGET).exists()
        fresh.run(TARGET, "--unlock")
    unfinished = fresh.would_write(TARGET, "--rerun-incomplete")
    for shard in fresh.folder.glob("results/shards/*/*.csv"):
        if str(shard.relative_to(fresh.folder)) not in unfinished:
            kept[shard] = shard.stat().st_mtime_ns
    (fresh / "results/.fig3.csv.123.partial").touch()
    fresh.run(TARGET, "--rerun-incomplete")
    assert not list(fresh.folder.glob("**/.*.partial"))
    assert fresh.tables("fig3") == built.tables("fig3")
    assert kept
    assert kept == {shard: shard.stat().st_mtime_ns for shard in kept}


def test_a_truncated_shard_is_named_and_a_missing_one_rebuilt(built, project):
    shard = project / "results/shards/fig3/0-11.csv"
    shard.write_bytes(shard.read_bytes()[:-200])
    assert "results/shards/fig3/0-11.csv is cut off" in project.run(TARGET, succeeds=False)
    assert not (project / TARGET).exists()
    shard.unlink()
    project.run(TARGET)
    assert project.tables("fig3") == built.tables("fig3")


def test_a_failed_write_is_named_and_leaves_nothing(project):
    script = project / "workflow/scripts/sweep.py"
    full_disk = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000))\n"
    script.write_text(full_disk + script.read_text())
    output = project.run(TARGET, succeeds=False)
    assert "could not write results/shards/fig3/0-11.csv: File too large" in output
    assert list(project.folder.glob("results/shards/fig3/*")) == []


def test_a_bad_config_stops_the_run_before_any_job(fresh):
    output = fresh.run("--config", "realisations=5", succeeds=False)
    assert "realisations: unknown key; did you mean realizations?" in output
    assert "Traceback" not in output
    assert not (fresh / "logs").exists()


def test_spaces_accents_and_a_config_saved_on_windows(built, tmp_path):
    folder = tmp_path / "mes données (été)"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / ".venv"], check=True)
    [packages] = folder.glob(".venv/lib/*/site-packages")
    Path(packages, "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    project = Project.fresh(folder, python=folder / ".venv/bin/python")
    config = (folder / "config.yaml").read_text()
    typed = config.replace("1.0e-05", "1e-5").replace("\n", "\r\n")
    assert "tol: 1e-5" in typed
    (folder / "config.yaml").write_bytes(typed.encode("utf-8-sig"))
    project.run_command("fig3", "data/networks/karate.csv")
    assert project.tables("fig3") == built.tables("fig3")


def test_a_shard_from_other_settings_stops_the_run_and_is_then_redone(built, project, tmp_path):
    other, shard = built.copy(tmp_path / "other"), "results/shards/fig3/0-11.csv"
    other.run(shard, "--config", "fig3={clique_size: 20}")
    (project / shard).write_bytes((other / shard).read_bytes())
    assert f"{shard} came from other settings" in project.run(TARGET, succeeds=False)
    project.run(TARGET)
    assert project.tables("fig3") == built.tables("fig3")

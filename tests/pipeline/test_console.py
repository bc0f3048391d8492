"""What a run prints, and how it ends."""

import os
import shutil
import signal
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

from snakemake_logger_plugin_apbema import _where_to_look
from tests.pipeline.project import hear_ctrl_c
from tests.samples import ROOT


def test_a_cold_run_is_brief_and_the_log_is_full(built):
    assert 20 < len(built.output.splitlines()) < 60
    assert "] figures/fig7.pdf" in built.output
    assert "reason: " not in built.output
    assert any(
        "reason: Missing" in log.read_text() for log in built.folder.glob(".snakemake/log/*")
    )


def test_verbose_and_dry_runs_say_why(project):
    (project / "results/fig2.csv").unlink()
    for flag in "--dry-run", "--verbose":
        output = project.run("results/fig2.csv", flag)
        assert "reason: Missing output files: results/fig2.csv" in output


def test_a_failure_ends_with_the_end_of_its_log(project):
    project.append("workflow/scripts/plot_scan.py", "    1 / 0\n")
    output = project.run("fig7", succeeds=False)
    assert "Rule fig7 failed. Its log, logs/plot/fig7.log, ends:" in output
    assert output.splitlines()[-1] == "ZeroDivisionError: division by zero"
    assert "Built" not in output


def test_ctrl_c_ends_with_how_to_resume(fresh):
    run = fresh.start("fig3", start_new_session=True, preexec_fn=hear_ctrl_c)
    while not list(fresh.folder.glob("logs/*/**/*.log")):
        assert run.poll() is None, run.communicate()[0]
        time.sleep(0.005)
    os.killpg(run.pid, signal.SIGINT)
    assert "make resume" in run.communicate(timeout=60)[0].splitlines()[-1]


def test_the_closing_words_name_only_what_was_built(project):
    assert "Built" not in project.run("fig7")
    output = project.run("--force", "fig7")
    assert output.splitlines()[-1] == "Built figures/fig7.pdf, figures/fig7.png."


def test_bad_networks_hold_up_no_figure_and_are_named_last(project):
    (project / "bad.csv").touch()
    project.configure(networks={"gone": {"path": "gone.csv"}, "bad": {"path": "bad.csv"}})
    (project / "figures/fig7.pdf").unlink()
    assert project.would_write("fig7") == {"figures/fig7.pdf", "figures/fig7.png"}
    ending = project.run(succeeds=False).rpartition("claims:")[2]
    assert "gone.csv: it cannot be read" in ending
    assert "bad.csv: it is empty" in ending
    assert (project / "figures/fig7.pdf").exists()


def test_another_checkouts_code_is_refused(checkout):
    checkout.environment["PYTHONPATH"] = str(ROOT / "src")
    assert f"another checkout, {ROOT}" in checkout.run(succeeds=False)


def test_make_rebuilds_a_moved_environment_and_resumes_with_its_arguments(tmp_path):
    for name in "Makefile", "pyproject.toml", "requirements.lock":
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / ".venv").mkdir()

    def plan(location):
        (tmp_path / ".venv/location").write_text(f"{location}\n")
        (tmp_path / ".venv/has-pipeline").touch()
        command = ["make", "--dry-run", "resume", f"PYTHON={sys.executable}", "ARGS=-d there"]
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    assert "venv --clear" in plan("/somewhere/else")
    assert "-m venv" not in plan(tmp_path.resolve())
    assert "-d there --unlock" in plan(tmp_path.resolve())


@pytest.mark.parametrize("slurms_text", [None, "error: execve(): No such file\n"])
def test_a_job_that_died_before_its_script_points_to_the_executors_log(tmp_path, slurms_text):
    ours, slurms = tmp_path / "0-9.log", tmp_path / "slurm-77.log"
    ours.touch()
    if slurms_text:
        slurms.write_text(slurms_text)
    said = _where_to_look(SimpleNamespace(log=[str(ours), str(slurms)]))
    assert f"executor's log, {slurms}" in said
    assert str(ours) not in said
    assert ("execve" in said) == bool(slurms_text)


def test_a_job_that_the_scheduler_killed_shows_the_cause(tmp_path):
    ours, slurms = tmp_path / "0-9.log", tmp_path / "slurm-77.log"
    ours.write_text("The rule sweep makes a shard, with 1 thread.\n")
    cause = "slurmstepd: error: Detected 1 oom_kill event"
    slurms.write_text(f"{cause}\n" + "Exiting because a job execution failed.\n" * 20)
    assert _where_to_look(SimpleNamespace(log=[str(ours), str(slurms)])).endswith(cause)

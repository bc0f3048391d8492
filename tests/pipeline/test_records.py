"""One record for each result, and what goes by it."""

import os
import shutil
import subprocess
import sys
import time

import pytest

from apbema import records
from apbema.configs import leaves
from apbema.pipeline.config import READ_BY_RESULTS, load_config
from apbema.records import Record
from apbema.replication.catalogue import RESULTS
from tests.pipeline.test_inspect import inspect
from tests.pipeline.test_miniature import verdicts
from tests.pipeline.test_staleness import SUMMARY
from tests.samples import ROOT

WARNING = "do not follow the config: they were made with"
CONFIG = load_config(ROOT, {}, ROOT)


def test_every_setting_of_the_results_is_read_by_one():
    read = {key for result in RESULTS.values() for key, _ in leaves(result.settings(CONFIG))}
    assert read == {key for key, _ in leaves({key: CONFIG[key] for key in READ_BY_RESULTS})}


def test_a_result_cannot_read_what_it_does_not_declare():
    fig3 = RESULTS["fig3"]
    with pytest.raises(KeyError, match="k_bg"):
        fig3.sweep(fig3._replace(reads=fig3.reads[:-1]).settings(CONFIG))


def test_only_settings_that_a_result_reads_count(tmp_path):
    then = load_config(ROOT, {"starts": 3, "supplement": {"w_realizations": 50}}, ROOT)
    paths = [tmp_path / f"{name}.json" for name in ("fig7", "fig2_hsa")]
    for path in paths:
        Record(RESULTS[path.stem].settings(then), "any").write(path)
    [warning] = records.warnings(paths, CONFIG)
    assert f"fig2_hsa {WARNING} starts = 3 (not auto), supplement.w_realizations = 50" in warning
    assert (records.as_made(paths[:1], CONFIG), records.as_made(paths, CONFIG)) == (CONFIG, then)


def test_a_setting_reruns_only_the_results_that_read_it(built, project):
    assert WARNING not in built.output + (built / "results/report.html").read_text("utf-8")
    project.configure(small_networks={"star_leaves": 7})
    assert all("/fig1." in k or "/fig1_" in k for k in project.would_write() - SUMMARY)
    assert "not comparable, in 1 of 19 tables. fig1.csv" in project.run()


def test_touching_builds_nothing_and_passes_no_old_table_for_new(project):
    other = "--config", "seed=5"
    output = project.run("--touch", *other)
    assert "Built" not in output
    assert f"{WARNING} seed = 0 (not 5)" in output
    for target in "all", "fig7":
        assert f"{WARNING} seed = 0 (not 5)" in project.run(target, *other)
    output = project.run("verify", *other, succeeds=False)
    assert WARNING in output.splitlines()[-1]


def test_the_report_and_the_comparison_have_the_tables_settings(built, project):
    (project / "results/claims.csv").unlink()
    other = "--config", "seed=5", "fig3={clique_size: 9}"
    output = project.run("--rerun-triggers", "mtime", *other)
    assert f"fig3_hsa {WARNING} seed = 0 (not 5), fig3.clique_size = 7 (not 9)" in output
    page = (project / "results/report.html").read_text("utf-8")
    assert WARNING in page
    assert "seed: 0" in page and "seed: 5" not in page
    assert verdicts(project) == verdicts(built)
    comparison = "results/comparison.csv"
    assert (project / comparison).read_text() == (built / comparison).read_text()


def test_a_folder_is_current_wherever_its_workflow_lies(project, tmp_path):
    elsewhere = tmp_path / "installed"
    shutil.copytree(project / "data/snapshot", elsewhere / "data/snapshot")
    shutil.copy(project / "config.yaml", elsewhere)
    for name in "Snakefile", "workflow":
        shutil.move(project / name, elsewhere)
    assert project.would_write("--snakefile", str(elsewhere / "Snakefile")) == set()
    (project / "Snakefile").write_text(
        f'module paper:\n    snakefile: "{elsewhere}/Snakefile"\n    config: {{}}\n'
        "use rule * from paper as paper_*\n"
    )
    assert project.would_write("paper_all") == set()


def test_files_from_the_future_do_no_harm(fresh):
    tomorrow = time.time() + 86400
    for path in fresh.folder.rglob("*"):
        os.utime(path, (tomorrow, tomorrow))
    fresh.run("results/fig6.csv")
    assert (fresh / "results/configs/fig6.json").exists()


def test_the_advice_on_a_damaged_file_of_networks_works(project, capsys):
    networks = project / "data/ensembles/fig3/0-11.npz"
    networks.write_bytes(networks.read_bytes()[:-200])
    said = inspect(project, capsys, "fig3", "--point", 3, status=2)
    assert "0-11.npz is damaged" in said
    _, *arguments = said.split("`")[1].split()
    project.run(*arguments)
    assert "Misplaced nodes" in inspect(project, capsys, "fig3", "--point", 3)
    networks.unlink()
    assert said.split("`")[1] in inspect(project, capsys, "fig3", "--point", 3, status=2)
    assert "data/ensembles/fig3/0-11.npz" in project.would_write()


def test_reproduce_leaves_the_cores_to_a_profile_in_the_environment(tmp_path):
    def threads(profile):
        (tmp_path / "profile").mkdir(exist_ok=True)
        (tmp_path / "profile/config.yaml").write_text(profile)
        command = [sys.executable, "-m", "apbema", "reproduce", "-n", "results/fig3.csv"]
        where = {"cwd": tmp_path, "env": os.environ | {"SNAKEMAKE_PROFILE": f"{tmp_path}/profile"}}
        return subprocess.check_output(command, stderr=subprocess.STDOUT, text=True, **where)

    assert "threads: 37" in threads("cores: 74")
    assert "rule sweep" in threads("printshellcmds: true")

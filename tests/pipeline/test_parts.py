"""The targets `supplement`, `robustness` and `extension`."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from apbema.files import read_records
from tests.pipeline.test_miniature import table, verdicts
from tests.pipeline.test_staleness import SUMMARY


@pytest.fixture(scope="module")
def whole(built, tmp_path_factory):
    project = built.copy(tmp_path_factory.mktemp("whole") / "project")
    project.run("supplement", "robustness", "extension")
    return project


def test_the_supplement_changes_no_verdict_and_repeats_the_counterparts(built, whole):
    def judged(project):
        return [(row["ours"], row["verdict"]) for row in verdicts(project).values()]

    assert judged(whole) == judged(built)
    for name, fuller, variant in [
        ("fig2_hsa", "fig2_w", "w == 0"),
        ("fig3_hsa", "fig3_w", "w == 0"),
        ("fig2_looped", "fig2_complement", "network == 'complement with loops'"),
    ]:
        again = table(whole, f"realizations/{fuller}").query(variant)
        assert table(built, f"realizations/{name}").objective.tolist() == again.objective.tolist()


def test_supplement(whole):
    claims = verdicts(whole)
    misplaced = table(whole, "fig3_starts").set_index(["start", "starts"]).misplaced_nodes
    assert misplaced["uniform-rho", 1] > misplaced["uniform-rho", 30] < misplaced["near-flat", 30]
    printed = table(whole, "fig10_e_step").query("e_step == 'printed'")
    assert printed.error_rate.tolist() == table(whole, "fig10").error_rate.tolist()
    drawn = table(whole, "fig2_complement").set_index("network").error_rate["as drawn"]
    assert drawn == table(whole, "fig2").set_index("k_inter").error_rate[7]
    assert len(table(whole, "findings")) == 21
    crossings = table(whole, "fig7_without_links")
    assert (list(crossings), len(crossings)) == (["source", "target", "w"], 78)
    assert [crossings.w.min(), crossings.w.max()] == pytest.approx([0.25, 0.52], abs=0.01)
    assert "A single link can move" in (whole / "results/report.html").read_text("utf-8")
    assert "At k_BG = 6, where the paper" in claims["clique-found"]["finding"]
    assert "without them" in claims["blocks-symmetric"]["finding"]
    assert ("near-flat", 60) not in misplaced.index and ("uniform-rho", 60) in misplaced.index
    for figure in "fig2", "fig3", "fig10":
        searches = table(whole, f"{figure}_search")
        assert set(searches.starts) == {3, 30, 128}
        auto = searches.query("search == 'auto'")
        assert auto.error_rate.tolist() == table(whole, figure).error_rate.tolist()
    by_start = table(whole, "fig5_starts").groupby("start").objective
    assert by_start.min()["random"] > by_start.max()["uniform-rho"]
    kinds = table(whole, "fig3_start_kinds").set_index("start").error_rate
    plain = table(whole, "fig3_search").query("starts == 3 and k_bg == 6")
    assert kinds["uniform-rho"] == plain.error_rate.item()
    for row in claims.values():
        assert (row["verdict"] == "differs") == bool(row["evidence"])
        assert row["evidence"] in ("", "untested") or (whole / row["evidence"]).exists()


def test_robustness(whole):
    rows = read_records(whole / "results/robustness.csv")
    assert list(rows[0]) == ["id", "variation", "ours", "ours_se", "verdict"]
    by_variation = {row["variation"]: row for row in rows if row["id"] == "misplaced-k3"}
    assert list(by_variation) == ["seed=1", "starts=1", "deep_starts=200"]
    assert by_variation["seed=1"]["ours"] != verdicts(whole)["misplaced-k3"]["ours"]
    assert by_variation["starts=1"]["verdict"] == "differs"
    assert "judged again with seed=1, starts=1" in (whole / "results/report.html").read_text(
        "utf-8"
    )


def test_a_claim_counts_only_the_variations_that_bear_on_it(whole):
    tried = table(whole, "robustness").groupby("id").variation.agg(list)
    assert tried["karate-crossing"] == ["seed=1"]
    assert "football-links" not in tried
    assert not (whole / "results/robustness/starts=1/fig7.csv").exists()


def test_extension(whole):
    errors = table(whole, "fig3_beyond").set_index("method").error_rate
    assert errors["apbema"] == table(whole, "fig3").set_index("k_bg").error_rate[10]
    assert errors["limit"] <= errors["block"] + 0.01 < errors["apbema"] < errors["newman-leicht"]
    assert {"k_inter", "method", "realizations", "error_rate_se"} <= set(
        table(whole, "fig2_beyond")
    )
    page = (whole / "results/report.html").read_text("utf-8")
    assert page.count("data:image/png") == 21
    assert page.index('id="claims"') < page.index('id="beyond"')


def test_the_default_target_keeps_them_while_they_are_current(whole, tmp_path):
    project = whole.copy(tmp_path / "project").with_own_sources()
    for path in *project.folder.glob("src/**/*.py"), project / ".snakemake/apbema-records.txt":
        os.utime(path)
    assert project.would_write() == set()

    project.configure(supplement={"starts_k_bg": [2]})
    output = project.run()
    assert "Jobs to run: 1 verdicts, 1 compare_with_reference, 1 report_page, 1 all." in output
    assert re.findall(r"The report leaves out `(\w+)`", output)[0] == "supplement"
    assert verdicts(project)["clique-found"]["finding"] == ""
    assert 'id="beyond"' in (project / "results/report.html").read_text("utf-8")


@pytest.mark.parametrize("change", ["a script's date", "Snakemake's records"])
def test_the_default_target_never_rebuilds_them(whole, tmp_path, change):
    project = whole.copy(tmp_path / "project")
    if change == "a script's date":
        os.utime(project / "workflow/scripts/sweep.py")
    else:
        shutil.rmtree(project / ".snakemake")
    planned = project.would_write()
    assert {"results/shards/fig2/0-11.csv", *SUMMARY} <= planned
    assert not any(re.search("_w|beyond|robustness", path) for path in planned)


def test_only_a_target_brings_a_part_in(project):
    assert project.would_write("--omit-from", "robustness") == set()
    assert "results/fig3_w.csv" in project.would_write("supplement")
    elsewhere = project.would_write("--directory", "supplement", "--config", "offline=true")
    assert "results/fig3.csv" in elsewhere
    assert "results/fig3_w.csv" not in elsewhere


API = """
from pathlib import Path
from snakemake import api
from snakemake.settings import types

with api.SnakemakeApi(types.OutputSettings(dryrun=True, stdout=True)) as snakemake:
    workflow = snakemake.workflow(types.ResourceSettings(cores=2), snakefile=Path("Snakefile"))
    workflow.dag(types.DAGSettings(targets={"extension"})).execute_workflow(executor="dryrun")
"""


def test_a_part_reaches_the_report_through_snakemakes_api(project):
    where = {"cwd": project.folder, "env": project.environment, "stderr": subprocess.STDOUT}
    plan = subprocess.check_output([sys.executable, "-c", API], text=True, **where)
    assert re.search(r"rule report_page:\n +input: .*figures/fig2_beyond.png", plan)


def test_robustness_may_have_nothing_to_vary(project):
    project.configure(robustness={"seeds": [], "starts": [], "deep_starts": [], "log_floors": []})
    assert "results/report.html" in project.would_write()
    project.run("robustness")
    assert table(project, "robustness").empty

"""The targets `supplement`, `robustness` and `extension`."""

import os
import re

import pytest

from apbema.files import read_records
from tests.pipeline.test_miniature import table, verdicts
from tests.pipeline.test_staleness import SUMMARY


@pytest.fixture(scope="module")
def whole(built, tmp_path_factory):
    project = built.copy(tmp_path_factory.mktemp("whole") / "project")
    project.run("supplement", "robustness", "extension")
    return project


def test_supplement(whole):
    claims = verdicts(whole)
    assert claims["clique-needs-w"]["verdict"] == "agrees"
    misplaced = table(whole, "fig3_starts").set_index(["start", "starts"]).misplaced_nodes
    assert misplaced["uniform-rho", 1] > misplaced["uniform-rho", 30] < misplaced["near-flat", 30]
    printed = table(whole, "fig10_e_step").query("e_step == 'printed'")
    assert printed.error_rate.tolist() == table(whole, "fig10").error_rate.tolist()
    drawn = table(whole, "fig2_complement").set_index("network").error_rate["as drawn"]
    assert drawn == table(whole, "fig2").set_index("k_inter").error_rate[7]
    assert len(table(whole, "findings")) == 10
    assert "Over 2 seeds" in claims["football-exact"]["reason"]
    for row in claims.values():
        assert (row["verdict"] == "differs") == bool(row["evidence"])
        assert row["evidence"] in ("", "untested") or (whole / row["evidence"]).exists()


def test_robustness(whole):
    rows = read_records(whole / "results/robustness.csv")
    assert list(rows[0]) == ["id", "variation", "ours", "ours_se", "verdict"]
    by_variation = {row["variation"]: row for row in rows if row["id"] == "misplaced-k3"}
    assert list(by_variation) == ["seed=1", "starts=1"]
    assert by_variation["seed=1"]["ours"] != verdicts(whole)["misplaced-k3"]["ours"]
    assert by_variation["starts=1"]["verdict"] == "differs"
    assert "borderline: flips in" in (whole / "results/report.html").read_text("utf-8")


def test_extension(whole):
    errors = table(whole, "fig3_beyond").set_index("method").error_rate
    assert errors["apbema"] == table(whole, "fig3").set_index("k_bg").error_rate[10]
    assert errors["limit"] <= errors["block"] + 0.01 < errors["apbema"] < errors["newman-leicht"]
    assert {"k_inter", "method", "realizations", "error_rate_se"} <= set(
        table(whole, "fig2_beyond")
    )
    page = (whole / "results/report.html").read_text("utf-8")
    assert page.count("data:image/png") == 19
    assert page.index('id="claims"') < page.index('id="beyond"')


def test_the_default_target_never_rebuilds_them(whole, tmp_path):
    project = whole.copy(tmp_path / "project")
    assert project.would_write() == set()
    for path in project.folder.glob("src/**/*.py"):
        os.utime(path)
    assert project.would_write() == set()
    project.configure(supplement={"w_k_bg": [2]})
    assert project.would_write() == SUMMARY
    os.utime(project / "workflow/scripts/sweep.py")
    assert not any(re.search("_w|beyond|robustness", path) for path in project.would_write())

"""Tables that Snakemake was told to keep are described by what made them."""

import json

from apbema.pipeline.config import load_config
from apbema.pipeline.layering import scientific
from apbema.pipeline.made_with import MadeWith
from tests.pipeline.test_miniature import verdicts
from tests.samples import ROOT

WARNING = "do not follow the config: they were made with"


def test_an_ordinary_run_has_no_such_warning(built):
    assert WARNING not in built.output + (built / "results/report.html").read_text("utf-8")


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
    other = "--config", "seed=5", "fig3={clique_size: 9}", "realizations_per_job=400"
    output = project.run("--rerun-triggers", "mtime", *other)
    assert f"fig3_hsa {WARNING} seed = 0 (not 5), fig3.clique_size = 7 (not 9)" in output
    page = (project / "results/report.html").read_text("utf-8")
    assert WARNING in page
    assert "seed: 0" in page and "seed: 5" not in page
    assert verdicts(project) == verdicts(built)
    comparison = "results/comparison.csv"
    assert (project / comparison).read_text() == (built / comparison).read_text()


def test_only_settings_that_bear_on_a_table_count(tmp_path):
    config = load_config(ROOT, {}, ROOT)
    then = {"starts": 3, "realizations": 50, "supplement": {"w_realizations": 50}}
    records = [tmp_path / f"{name}.json" for name in ("fig7", "fig2_hsa")]
    for path in records:
        path.write_text(json.dumps(scientific(load_config(ROOT, then, ROOT))))
    made_with = MadeWith.read(records, config)
    assert made_with.others == {
        "fig2_hsa": {"realizations": 50, "starts": 3, "supplement.w_realizations": 50}
    }
    assert made_with.config_of("fig7") == config


def test_two_sizes_that_matter_only_together_are_both_named(tmp_path):
    (record := tmp_path / "fig2_hsa.json").write_text(
        json.dumps(scientific(load_config(ROOT, {}, ROOT)))
    )
    smaller = load_config(ROOT, {"realizations": 50, "supplement": {"w_realizations": 50}}, ROOT)
    expected = {"realizations": 1000, "supplement.w_realizations": 200}
    assert MadeWith.read([record], smaller).others == {"fig2_hsa": expected}

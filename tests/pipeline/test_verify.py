"""The target `verify`, and the comparison at the end of every run."""

import os
import re

import pytest

from apbema.files import read_yaml
from tests.samples import ROOT

CONSISTENT = "Compared with the reference run: consistent within sampling error."


def test_a_default_run_ends_with_the_comparison_and_the_report_has_its_details(built):
    assert built.output.splitlines()[-1] == CONSISTENT
    page = (built / "results/report.html").read_text("utf-8")
    assert "<td>fig7</td><td>" in page
    assert "<th>The reference run</th>" in page


def test_verify_fails_on_a_mismatch_which_changes_no_result(project):
    assert project.run("verify").splitlines()[-1] == CONSISTENT
    table = project / "workflow/reference/fig7_crossings.csv"
    table.write_text(table.read_text().replace("0.368", "0.468"))
    for jobs in "1 compare_with_reference, 1 report_page, 1 verify", "1 verify":
        output = project.run("verify", succeeds=False)
        assert f"Jobs to run: {jobs}." in output
        assert output.splitlines()[-1].startswith("fig7_crossings.csv differs from the reference")
        assert "Compared with" not in output
        assert "at before = 2, after = 1, w is 0.368" in output
    assert "reference run: different, in 1 of 19 tables" in project.run().splitlines()[-1]


@pytest.mark.parametrize(
    ("name", "pattern", "wrong", "cause"),
    [
        ("fig7", "True", "False", "converged is False"),
        ("fig2", r"(?m)^(13,128,12,[^,]*),[^,]*", r"\1,0.9", "error_rate_se is"),
        ("realizations/fig2", r"(?m)^(0,3,13,128),[^,]*", r"\1,0", "not follow from realizations"),
        ("realizations/fig10", r"(?m)^0,3,3,i,0,.*\n", r"\g<0>\g<0>", "wrong or a missing row"),
        ("claims", r"(?m)^(blocks-fail,.*?,)0\.9", r"\g<1>0.8", "does not follow from the tables"),
    ],
)
def test_verify_reads_the_tables_as_they_are_now(project, name, pattern, wrong, cause):
    table = project / f"results/{name}.csv"
    date = table.stat().st_mtime_ns
    table.write_text(re.sub(pattern, wrong, table.read_text()))
    os.utime(table, ns=(date, date))
    output = project.run("verify", succeeds=False)
    assert "Jobs to run: 1 verify." in output
    assert cause in output.splitlines()[-1]
    assert CONSISTENT not in output


@pytest.mark.parametrize(
    ("right", "misspelt", "cause"),
    [
        ("table: fig3,", "table: fgi3,", "misplaced-k1 cannot be judged: there is no table fgi3"),
        ("table: fig3_hsa,", "table: fig3hsa,", "there is no table realizations/fig3hsa"),
        (
            "misassigned: {table: fig4}",
            "traced_over: {figure: fig8, branch: 9, start: 0}",
            "only the reference run has judged dolphin-best",
        ),
    ],
)
def test_a_claim_cannot_drop_out_unnoticed(project, right, misspelt, cause):
    claims = project / "workflow/claims.yaml"
    claims.write_text(claims.read_text().replace(right, misspelt))
    assert cause in project.run("verify", succeeds=False).splitlines()[-1]


def test_a_wrong_measure_fails_under_another_seed(checkout):
    fig3 = read_yaml(ROOT / "config.yaml")["fig3"]
    checkout.configure(seed=1, fig3=fig3)
    assert checkout.run("verify").splitlines()[-1] == CONSISTENT
    measures = checkout / "src/apbema/report/claims/sweep_measures.py"
    measures.write_text(
        measures.read_text().replace("_mean(fits[column]", "_mean(10 * fits[column]")
    )
    assert "`ours` of misplaced-degree is" in checkout.run("verify", succeeds=False)

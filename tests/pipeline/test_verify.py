"""The target `verify`, and the comparison at the end of every run."""

CONSISTENT = "Compared with the reference run: consistent within sampling error."


def test_a_default_run_ends_with_the_comparison_and_the_report_has_its_details(built):
    assert built.output.splitlines()[-1] == CONSISTENT
    page = (built / "results/report.html").read_text("utf-8")
    assert "<code>fig7.csv</code></td><td>" in page
    assert "<th>The reference run</th>" in page


def test_verify_fails_on_a_mismatch_which_changes_no_result(project):
    assert project.run("verify").splitlines()[-1] == CONSISTENT
    table = project / "workflow/reference/fig7_crossings.csv"
    table.write_text(table.read_text().replace("0.368", "0.468"))
    for jobs in "1 compare_with_reference, 1 report_page, 1 verify", "1 verify":
        output = project.run("verify", succeeds=False)
        assert f"Jobs to run: {jobs}." in output
        assert output.splitlines()[-1].startswith("fig7_crossings.csv differs from the reference")
        assert "at before = 2, after = 1, w is 0.368" in output
    assert "reference run: different, in 1 of 16 tables" in project.run().splitlines()[-1]

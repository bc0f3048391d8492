"""The whole pipeline, and the numbers that come out of it."""

import json
import os
import re
from xml.etree import ElementTree

import pandas as pd
import pytest

from apbema import fit, metrics, read_network, scan_heterogeneity
from apbema.files import read_records, read_yaml
from apbema.paper.sweeps import repeat_fit
from apbema.report.summary import tally
from tests.samples import FACTION, LEADERS

COLUMNS = {
    "fig2": "k_inter realizations error_rate error_rate_se nmi",
    "fig3": "k_bg realizations error_rate error_rate_se clique_error_rate misplaced_nodes "
    "misplaced_nodes_se nmi",
    "fig7": "w branch objective log_likelihood",
    "fig8": "w branch objective log_likelihood",
    "fig10": "case omega realizations error_rate error_rate_se nmi",
    "claims": "id section claim paper ours criterion verdict",
}


def table(project, name):
    return pd.read_csv(project / f"results/{name}.csv", dtype={"node": str})


def verdicts(project):
    return {row["id"]: row for row in read_records(project / "results/claims.csv")}


def test_every_figure_and_promised_column_exists(built):
    for number in range(1, 11):
        assert (built / f"figures/fig{number}.pdf").read_bytes().startswith(b"%PDF")
        assert (built / f"figures/fig{number}.png").read_bytes().startswith(b"\x89PNG")
    for name, columns in COLUMNS.items():
        assert set(columns.split()) <= set(table(built, name))


def test_sweeps(built):
    blocks = table(built, "fig2").set_index("k_inter")
    assert blocks.error_rate[[0, 13, 26]].tolist() == pytest.approx([0, 0.92, 0], abs=0.06)
    assert set(blocks.realizations) == {12}
    clique = table(built, "fig3").set_index("k_bg").error_rate
    assert clique[1] < 0.02 < clique[10]
    weights = table(built, "fig10").set_index(["case", "omega"]).error_rate
    assert weights["i", 0] == weights["ii", 0] == 1
    assert weights["i", 1] == weights["iii", 1] == clique[3]


def test_real_networks(built):
    def ends(figure):
        return table(built, figure).query("w in (0, 1)").objective.tolist()

    assert ends("fig7") == pytest.approx([-378.220, -333.175, -349.433, -349.332], abs=0.005)
    assert ends("fig8") == pytest.approx(
        [-891.670, -889.911, -891.906, -890.104, -896.603, -895.354], abs=0.005
    )
    assert table(built, "fig7_crossings").w.round(3).tolist() == [0.369]
    smaller = table(built, "fig6").query("group == 1").groupby("model").node.agg(set).to_dict()
    assert smaller == {"apbema": LEADERS, "hsa": FACTION, "newman-leicht": FACTION}
    teams = table(built, "fig5")
    assert table(built, "fig5_maxima").objective[0] >= -2042.08
    shared = pd.crosstab(teams.known_group, teams.group).to_numpy()
    assert metrics.nmi(shared) == pytest.approx(0.924, abs=0.001)


def test_the_public_functions_give_the_tables_of_figs_6_and_7(built):
    own = read_yaml(built / "config.yaml")["small_networks"]
    search = {key: own[key] for key in ("start", "tol", "max_iter")}
    search |= {"n_starts": own["starts"], "refine": False}
    karate = read_network(built / "data/networks/karate.csv").sorted_by_name()
    models = {"newman-leicht": {"model": "newman-leicht"}, "hsa": {"w": 0}, "apbema": {}}
    for name, rows in table(built, "fig6").groupby("model"):
        result = fit(karate, **models[name], **search, diagnose=False)
        assert (rows.node.tolist(), rows.group.tolist()) == (karate.nodes, result.labels.tolist())
        assert rows.membership.tolist() == result.memberships.max(axis=1).round(6).tolist()
    scan = scan_heterogeneity(karate, step=own["w_step"], **search)
    objectives = [value for branch in scan.branches for value in branch.objective]
    assert table(built, "fig7").objective.tolist() == pytest.approx(objectives, abs=1e-6)
    assert table(built, "fig7_crossings").w.tolist() == [round(scan.crossings[0].w, 6)]


def test_verdicts(built):
    claims = verdicts(built)
    for name, ours, verdict in [
        ("karate-crossing", "0.3686", "agrees"),
        ("dolphin-best", "PL SN89", "agrees"),
        ("apbema-star", "separated", "agrees"),
        ("football-links", "613", "differs"),
        ("football-exact", "6", "differs"),
        ("cost-growth", "", "undecided"),
        ("karate-leaders-apart", "3.836", "differs"),
    ]:
        assert (claims[name]["ours"], claims[name]["verdict"]) == (ours, verdict)
    for name in "blocks-symmetric", "blocks-ignore-w", "misplaced-k1":
        assert claims[name]["reason"] == "The sample is too small to decide."
    assert "again with w = 0, at k_BG = 3. Their ε" in claims["clique-needs-w"]["finding"]
    assert tally(claims.values()) in built.output
    assert "results/report.html" in built.output.rpartition("claims:")[2]
    differing = re.search(r"Differing: (.*)\.", built.output)[1].split(", ")
    assert differing == ["football-links", "football-exact"]


def test_a_small_sample_contradicts_nothing_that_the_full_run_upholds(fresh):
    fresh.run("results/claims.csv", "--config", "seed=6")
    full = read_records(fresh / "workflow/reference/claims.csv")
    upheld = [row["id"] for row in full if row["verdict"] == "agrees"]
    ours = verdicts(fresh)
    assert {ours[name]["verdict"] for name in upheld} <= {"agrees", "undecided", "not run"}
    assert ours["misplaced-k1"]["verdict"] == ours["clique-fades"]["verdict"] == "undecided"


def test_a_counterpart_is_fitted_at_once_and_drawn_on_request(built):
    assert table(built, "fig3_hsa")[["k_bg", "w"]].to_numpy().tolist() == [[3, 0]]
    assert built.would_write("fig3_hsa") == {"figures/fig3_hsa.pdf", "figures/fig3_hsa.png"}


def test_report_stands_alone_and_owns_up_to_a_trial(built):
    page = (built / "results/report.html").read_text("utf-8")
    assert page.count('src="data:image/png') == 10
    links = set(re.findall(r'(?:src|href)="(?!data:)([^"]*)"', page))
    links.remove("https://arxiv.org/abs/0808.1612")
    for link in links:
        is_made = link.startswith(("../results/", "../figures/")) and (built / link[3:]).exists()
        assert is_made or f'id="{link.removeprefix("#")}"' in page, link
    assert {"../results/fig7.csv", "../figures/fig7.pdf"} <= links
    assert "<script" not in page
    for equation in re.findall(r"(?s)<math.*?</math>", page):
        assert ElementTree.fromstring(equation).tag == "math"
    marks = "main results", "We reproduce", 'id="fig2"', "leave no trace", 'href="#blocks-fail"'
    marks += 'id="fig3"', 'id="fig10"', '<math display="block"', 'id="references"'
    assert sorted(marks, key=page.index) == list(marks)
    assert "This is a trial run</strong>, with 12 realizations" in page
    assert "k<sub>BG</sub>" in page
    for name, claim in verdicts(built).items():
        row = page.partition(f'<tr id="{name}">')[2].partition("</tr>")[0]
        assert f"<code>{name}</code> · {claim['kind']}" in row
        assert "†" in row or claim["near_threshold"] != "True"


def test_offline_data_is_announced_and_recorded(built):
    assert "Using data/snapshot/karate-links.csv, since offline is set." in built.output
    assert json.loads((built / "data/networks/karate.json").read_text())["source"] == "snapshot"


def test_offline_false_as_text_tries_the_addresses(project):
    sources = json.loads((project / "data/networks/karate.json").read_text())
    project.configure(sources={"karate": {"urls": [], "fingerprint": sources["fingerprint"]}})
    output = project.run("data/networks/karate.csv", "--force", "--config", "offline=false")
    assert "no address worked. To skip the downloads, add --config offline=true" in output


def test_one_realization_can_be_repeated(built):
    stored = table(built, "realizations/fig10").query("realization == 7")
    again = pd.DataFrame(repeat_fit("fig10", 3, 7, built.folder))
    assert again.objective.tolist() == pytest.approx(stored.objective.tolist())
    assert again.iterations.tolist() == stored.iterations.tolist()


def test_snakemakes_own_report_has_the_captions(project):
    assert "ERROR" not in project.run("fig10", "--report", "snakemake.html")
    assert "Confidence weights" in (project / "snakemake.html").read_text("utf-8")


def test_own_network_goes_through_fit_scan_and_plots(project):
    (project / "my {club}.csv").write_bytes(
        (project / "data/snapshot/karate-links.csv").read_bytes()
    )
    labels = "data/snapshot/karate-groups.csv"
    project.configure(networks={"club": {"path": "my {club}.csv", "w": 0, "labels": labels}})
    assert "figures/networks/club/scan.png" in project.would_write()
    project.run("networks")
    summary = json.loads((project / "results/networks/club/summary.json").read_text())
    assert (summary["group_sizes"], round(summary["nmi"], 2)) == ([18, 16], 0.84)
    assert table(project, "networks/club/crossings").w.round(3).tolist() == [0.369]
    assert (project / "figures/networks/club/groups.pdf").exists()
    assert project.would_write("networks") == set()
    project.append("my {club}.csv", "34\n")
    os.utime(project / "my {club}.csv", (0, 0))  # as after `mv older.csv`
    assert "my {club}.csv: line 80" in project.run("networks", succeeds=False)


def test_lint_objects_only_to_the_shared_environment(project):
    complaints = set(re.findall(r"(?m)^ +\* (.*)", project.run("--lint", succeeds=False)))
    assert complaints == {"Specify a conda environment or container for each rule.:"}

"""Scenarios, through the workflow."""

import re

import pandas as pd
import pytest

from apbema import load_labels
from apbema.paper.sweeps import repeat_fit
from tests.pipeline.test_miniature import table, verdicts

SCENARIOS = {
    "big-clique": {"fig3": {"clique_size": 12}},
    "one-start": {"starts": 1, "realizations": 10, "fig2": {"k_inter": [4, 5]}},
    "coarse-scan": {"small_networks": {"w_step": 0.25}},
}


def papers_files(project):
    files = (path for top in ("data", "results", "figures") for path in (project / top).rglob("*"))
    return {
        path: path.stat().st_mtime_ns
        for path in files
        if path.is_file() and "scenarios" not in path.relative_to(project.folder).parts
    }


@pytest.fixture(scope="module")
def done(built, tmp_path_factory):
    project = built.copy(tmp_path_factory.mktemp("what-if") / "project")
    project.configure(scenarios=SCENARIOS)
    project.before = papers_files(project)
    project.output = project.run("scenarios")
    return project


@pytest.fixture
def again(done, tmp_path):
    return done.copy(tmp_path / "project")


def drawn(project, folder):
    return {path.stem for path in (project / "figures/scenarios" / folder).glob("*.pdf")}


def test_the_paper_stays_as_it_is(done):
    assert papers_files(done) == done.before
    assert done.would_write() == done.would_write("scenarios") == set()


def test_each_builds_the_figures_that_it_bears_on(done):
    assert drawn(done, "big-clique") == {"fig3", "fig10"}
    assert drawn(done, "one-start") == {"fig2", "fig3", "fig10"}
    assert drawn(done, "coarse-scan") == {"fig4", "fig7", "fig8", "fig9"}
    assert drawn(done, "") == {"fig2", "fig3", "fig7", "fig8", "fig10"}


def test_its_tables_are_those_of_a_plain_run_and_its_fits_can_be_repeated(done, project):
    project.run("results/fig3.csv", "--config", "fig3={clique_size: 12}")
    for path, content in project.tables("fig3").items():
        assert (done / path.replace("/", "/scenarios/big-clique/", 1)).read_bytes() == content
    rows = table(project, "realizations/fig3").query("k_bg == 7 and realization == 2")
    [fit] = repeat_fit("scenarios/big-clique/fig3", 7, 2, done.folder)
    assert [fit["objective"]] == rows.objective.tolist()
    assert load_labels("big-clique/fig3", 7, 2, done.folder).planted.sum() == 70 - 12


def test_the_overlay_pairs_the_fits_of_the_same_networks(done):
    overlay = table(done, "scenarios/fig3").set_index(["scenario", "k_bg"])
    assert overlay.error_rate["base"].tolist() == table(done, "fig3").error_rate.tolist()
    ours, base = (
        table(done, f"{folder}realizations/fig3").query("k_bg == 3").set_index("realization")
        for folder in ("scenarios/one-start/", "")
    )
    gaps = (ours.error_rate - base.error_rate).dropna()
    row = overlay.loc["one-start", 3]
    assert row.paired_realizations == len(gaps) == 10
    assert [row.error_rate_difference, row.error_rate_difference_se] == pytest.approx(
        [gaps.mean(), gaps.sem()]
    )
    assert overlay.error_rate_difference[["base", "big-clique"]].isna().all()
    other_grid = table(done, "scenarios/fig2").query("scenario == 'one-start'")
    assert other_grid.error_rate_difference.notna().tolist() == [True, False]


def test_the_run_ends_with_what_moved_even_if_nothing_was_built(done):
    for output in done.output, done.run("scenarios"):
        assert re.search(
            r"(?m)^fig\d+: one-start raises the error rate by .* same networks", output
        )
        assert "fig7: No clear difference under coarse-scan." in output
        assert output.splitlines()[-1].startswith("The figures are in figures/scenarios/")


def test_one_scenario_is_compared_only_with_a_base_that_is_there(again, fresh):
    assert "fig3: " in again.run("big-clique")
    fresh.configure(scenarios=SCENARIOS)
    for planned in (
        fresh.would_write("big-clique"),
        again.would_write("big-clique", "--config", "realizations=3"),
    ):
        assert "figures/scenarios/big-clique/fig3.pdf" in planned
        assert all("scenarios/big-clique/" in path or path.endswith(".txt") for path in planned)


def test_an_edit_reruns_only_that_scenario_and_a_removed_one_leaves(again):
    again.configure(scenarios={"big-clique": {"fig3": {"clique_size": 11}}})
    planned = again.would_write("all", "scenarios")
    overlays = {path for path in planned if "/big-clique/" not in path}
    assert len(planned) > len(overlays) == 7
    assert all(re.search(r"scenarios/(fig3|fig10|outcome)\.", path) for path in overlays)

    again.configure(scenarios=None)
    again.configure(scenarios={"big-clique": SCENARIOS["big-clique"]})
    mine = [again / "results/scenarios/fig2.xlsx", again / "figures/scenarios/fig2.final.pdf"]
    for path in mine:
        path.touch()
    again.run("scenarios")
    mine.pop().unlink()
    assert mine[0].exists()
    assert set(table(again, "scenarios/fig3").scenario) == {"base", "big-clique"}
    assert drawn(again, "") == {"fig3", "fig10"}
    assert not (again / "results/scenarios/fig2.csv").exists()


def test_a_label_reaches_the_legend_and_refits_nothing(again):
    again.configure(scenarios={"big-clique": SCENARIOS["big-clique"] | {"label": "Clique of 12"}})
    planned = again.would_write("all", "scenarios")
    assert planned and all(re.fullmatch(r"figures/scenarios/fig\d+\..*", path) for path in planned)
    again.configure(figures={"formats": ["svg"]})
    again.run("figures/scenarios/fig3.svg")
    picture = (again / "figures/scenarios/fig3.svg").read_text("utf-8")
    assert "<!-- Clique of 12 (12 networks) -->" in picture
    assert "(b) Misplaced nodes" in picture


def test_a_scenario_keeps_no_figure_of_its_earlier_settings(again, apbema):
    again.run("figures/scenarios/one-start/fig6.pdf")
    (again / "figures/scenarios/one-start/fig2.mine.png").touch()
    again.configure(scenarios={"one-start": {"fig10": {"k_bg": 5, "omega": [1]}}})
    again.run("one-start")
    assert drawn(again, "one-start") == {"fig6", "fig10"}  # of which Fig. 6 is still current
    assert (again / "figures/scenarios/one-start/fig2.mine.png").exists()
    said = apbema("inspect", "one-start/fig3", "--point", 3, "-d", again.folder, status=2).err
    assert "no sweep one-start/fig3 is built" in said


def test_a_scenario_that_changes_nothing_stops_only_its_own_target(project):
    project.configure(scenarios={"same": {"seed": 0}, "bare": None})
    assert project.would_write() == set()
    assert "bare changes nothing, since it has no settings." in project.run("scenarios")
    output = project.run("same", succeeds=False)
    assert "scenarios.same changes nothing, since the config has these settings" in output
    assert 'File "' not in output


def test_names_that_yaml_would_read_as_values_are_targets(fresh):
    text = "scenarios: {1.1: {seed: 1}, 1.10: {seed: 2}, no: {seed: 3}}"
    (fresh / "mine.yaml").write_text(text)
    planned = fresh.would_write("1.1", "1.10", "no", "--configfile", "mine.yaml")
    assert {f"results/scenarios/{name}/fig7.csv" for name in ("1.1", "1.10", "no")} <= planned


def test_any_other_figure_and_the_verdicts_can_be_asked_for_by_path(again):
    folder = "scenarios/big-clique"
    again.run(f"figures/{folder}/fig1.pdf", f"results/{folder}/claims.csv")
    claims = pd.read_csv(again / f"results/{folder}/claims.csv").set_index("id")
    assert "fig3.clique_size is 12" in claims.reason["clique-found"]
    assert claims.ours["karate-crossing"] == verdicts(again)["karate-crossing"]["ours"]
    for own, is_kept in ({}, True), ({"fig10": {"omega": [1]}}, False):
        again.configure(scenarios={"big-clique": SCENARIOS["big-clique"] | own})
        again.run("big-clique")
        assert (again / f"results/{folder}/claims.csv").exists() == is_kept


@pytest.mark.parametrize(
    ("scenarios", "cause"),
    [
        ({"mine": {"strats": 3}}, "scenarios.mine.strats: unknown key"),
        ({"karate": {"seed": 1}}, "the scenario `karate` has the name of a rule"),
        ({"trial": {"seed": 1}}, "the scenario `trial` has the name of an experiment"),
    ],
)
def test_a_bad_scenario_is_named_before_any_job(fresh, scenarios, cause):
    trial = {"benchmark": "clique", "vary": {"k_bg": [3]}, "methods": ["louvain"]}
    fresh.configure(scenarios=scenarios, experiments={"trial": trial})
    output = fresh.run("fig1", succeeds=False)
    assert cause in output
    assert 'File "' not in output
    assert not (fresh / "logs").exists()

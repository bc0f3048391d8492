"""The releases from a2b6aa9 to 9a33305: the last one's examples run, and all their files open."""

import json
import shutil
from pathlib import Path

import pytest

from apbema import fit, load_labels, read_network, records
from apbema.command.main import main
from apbema.files import read_records, read_yaml
from apbema.formats.reader import READING_OPTIONS
from apbema.paper.ensembles import load_realization
from apbema.paper.sweeps import repeat_fit
from apbema.pipeline.config import load_config
from apbema.replication.benchmarks import PaperNetworks
from apbema.sweeps.stored_networks import write_ensemble
from tests.samples import CLIQUE, ROOT, SNAPSHOT
from tests.test_docs import in_todays_docs, run_examples

HERE = Path(__file__).parent
RUN = HERE / "stored-9a33305"
COLUMNS = {name: set(text.split()) for name, text in read_yaml(HERE / "columns.yaml").items()}


def test_its_examples_run(project):
    """But for those that today's docs still have, which test_docs runs."""
    run_examples(project, "tests/released/examples.md", skipped=in_todays_docs())


@pytest.mark.parametrize(
    ("name", "span"),
    [
        ("config", "0-169"),
        ("config-c6cf7c8", "0-499"),
        ("config-13a32be", "0-499"),
        ("config-0fa687b", "0-499"),
        ("config-dc3272c", "0-499"),
    ],
)
def test_its_config_runs_in_place_of_ours(fresh, name, span):
    (fresh / "config.yaml").write_bytes((HERE / f"{name}.yaml").read_bytes())
    fresh.run("results/fig3.csv", "--config", "offline=true", "realizations=2")
    rows = read_records(fresh / "results/fig3.csv")
    assert [(row["starts"], row["restarts"]) for row in rows] == [("100", "0")] * 14
    one_variation = (
        "--config",
        "robustness={seeds: [1], starts: [], deep_starts: [], log_floors: []}",
    )
    planned = fresh.would_write("all", "supplement", "robustness", "extension", *one_variation)
    assert {f"results/shards/fig2/{span}.csv", "results/robustness.csv"} <= planned


def test_its_stored_run_opens(apbema):
    [row, _] = read_records(RUN / "results/realizations/fig3.csv")
    assert load_labels("fig3", 3, 0, RUN).eval("planted != found").sum() == int(
        row["misplaced_nodes"]
    )
    assert (
        f"{float(row['objective']):.2f} for"
        in apbema("inspect", "fig3", "--realization=0", "-d", RUN).out
    )
    made = records.as_made([RUN / "results/configs/fig3.json"], load_config(ROOT, {}, ROOT))
    assert (made["realizations"], made["fig3"]["k_bg"]) == (2, [3])


def test_its_search_is_repeated_for_the_labels_that_it_did_not_store():
    for index, row in enumerate(read_records(RUN / "results/realizations/fig3.csv")):
        [again] = repeat_fit("fig3", 3, index, RUN)
        assert (again["restarts"], again["iterations"]) == (
            int(row["restarts"]),
            int(row["iterations"]),
        )
        labels = load_labels("fig3", 3, index, RUN)
        assert (labels.found != labels.planted).sum() == int(row["misplaced_nodes"])


def test_its_stored_fit_repeats_and_is_known_for_ours(apbema):
    shutil.copytree(RUN, ".", dirs_exist_ok=True)
    summary = json.loads(Path("fit/summary.json").read_text())
    reading = {key: summary["input"].get(key) for key in READING_OPTIONS}
    again = fit(read_network("arcs.csv", **reading), **summary["settings"], diagnose=False)
    stored = {row["node"]: int(row["group"]) for row in read_records("fit/memberships.csv")}
    assert dict(zip(again.nodes, again.labels, strict=True)) == stored
    apbema("fit", "arcs.csv", "--out", "fit")


def test_its_supplement_is_not_rebuilt_unasked(fresh):
    shutil.copytree(RUN, fresh.folder, dirs_exist_ok=True)
    assert not [path for path in fresh.would_write() if "fig3_w" in path]


def test_its_stored_networks_and_settings_give_its_stored_fits():
    stored = read_records(HERE / "stored/results/realizations/fig10.csv")
    again = [row for index in (0, 1) for row in repeat_fit("fig10", 3, index, HERE / "stored")]
    for column in "objective", "error_rate":
        expected = [float(row[column]) for row in stored]
        assert [row[column] for row in again] == pytest.approx(expected, abs=1e-3)
    assert load_realization(HERE / "stored/data/ensembles/fig10", 3, 1).adjacency.shape == (70, 70)


def test_a_stored_scenario_gives_its_stored_fits(apbema):
    stored = read_records(HERE / "stored/results/scenarios/small/realizations/fig3.csv")
    for index, row in enumerate(stored):
        [again] = repeat_fit("scenarios/small/fig3", 7, index, HERE / "stored")
        assert again["objective"] == pytest.approx(float(row["objective"]), abs=1e-3)
    assert " of 100 starts reached" in apbema("inspect", "small/fig3", "-d", HERE / "stored").out


@pytest.mark.slow
def test_a_stored_experiment_gives_its_stored_fits():
    stored = read_records(HERE / "stored/results/realizations/experiments/small.csv")
    again = [
        row
        for index in (0, 1)
        for point in (0.05, 0.3)
        for row in repeat_fit("experiments/small", point, index, HERE / "stored")
    ]
    assert [row["method"] for row in again] == [row["method"] for row in stored]
    for column in "error_rate", "nmi", "groups_found":
        expected = [float(row[column]) for row in stored]
        assert [row[column] for row in again] == pytest.approx(expected)


def test_a_trials_leftovers_do_not_pass_for_its_stored_networks(tmp_path):
    shutil.copytree(HERE / "stored", tmp_path, dirs_exist_ok=True)
    folder = tmp_path / "data/ensembles/fig10"
    expected = load_realization(folder, 3, 0).adjacency
    write_ensemble(folder / "0-0.npz", PaperNetworks(CLIQUE._replace(points=[3], seed=1)), range(1))
    assert (load_realization(folder, 3, 0).adjacency == expected).all()


def test_its_columns_and_keys_are_still_written(built, tmp_path):
    for command in "fit", "scan":
        assert main([command, str(SNAPSHOT / "karate-links.csv"), "--out", str(tmp_path)]) == 0
    for name, promised in COLUMNS.items():
        if name.endswith(".csv"):
            assert promised <= set(
                (built / f"results/{name}").read_text().partition("\n")[0].split(",")
            )
        else:
            found = json.loads((tmp_path / name).read_text())
            inner = {
                f"{key}.{k}" for key in found if isinstance(found[key], dict) for k in found[key]
            }
            assert promised <= inner | set(found)
            assert found["format_version"] == 1

"""An experiment from its entry in the config to its tables, without Snakemake."""

import numpy as np
import pandas as pd
import psutil
import pytest
from scipy import sparse

from apbema import InputError, ReadWarning, metrics
from apbema.experiments import method_process
from apbema.experiments.declaration import declared_experiments
from apbema.experiments.generation import generate
from apbema.experiments.methods import METHODS
from apbema.experiments.objective import objective_of
from apbema.model import em
from apbema.model.settings import EMSettings
from apbema.network.labels import as_labels
from apbema.pipeline.config import load_config
from apbema.plots.experiment import draw
from apbema.sweeps.aggregation import _Mean, aggregate
from apbema.sweeps.ensemble import Ensemble
from apbema.sweeps.jobs import job_spans, span_indices
from apbema.sweeps.shards import write_shard
from apbema.sweeps.stored_networks import write_ensemble
from tests.paper.test_sweeps import run_sweep
from tests.samples import ROOT, SNAPSHOT, random_matrix

THREE = {
    "benchmark": "planted-partition",
    "parameters": {"p_in": 0.7, "sizes": [8, 12, 10]},
    "vary": {"p_out": [0.02, 0.4]},
    "realizations": 3,
}
SCORES = ["error_rate", "nmi", "groups_found", "ami", "ari"]


def declared(entry, **config):
    loaded = load_config(ROOT, {"experiments": {"x": entry}} | config, ROOT)
    return declared_experiments(loaded, str(SNAPSHOT))["x"]


def run(folder, methods, entry=THREE, per_job=100, failures="stop", **config):
    """The table of fits, the table of means, and the warning."""
    experiment, shards = declared(entry | {"methods": methods}, **config), []
    for span in job_spans(experiment, per_job):
        write_ensemble(folder / "all.npz", experiment.generator, span_indices(span))
        for subfolder, job in experiment.jobs().items():
            shards.append(f"{folder}{subfolder}/{span}.csv")
            write_shard(shards[-1], job, folder / "all.npz", failures=failures)
    tables = folder / "rows.csv", folder / "means.csv"
    warning = aggregate(shards, experiment, *tables, failures, entry.get("baseline"))
    return pd.read_csv(folder / "rows.csv"), pd.read_csv(folder / "means.csv"), warning


def own_method(folder, *lines, top=""):
    body = "".join(f"    {line}\n" for line in lines)
    (folder / "mine.py").write_text(f"import os, time\n{top}\ndef f(A, c, rng):\n{body}")
    return {"Mine": f"{folder}/mine.py:f"}


@pytest.mark.parametrize("name", METHODS)
def test_every_built_in_method_finds_clear_groups(name):
    experiment = declared(THREE | {"methods": [name]})
    _, _, adjacency, planted, _ = generate(experiment.ensemble, 0.02, 0)
    rng = experiment.ensemble.random_stream(0.02, 0, name)
    found = METHODS[name](adjacency, 3, rng, **experiment.methods[0].defaults)
    assert metrics.ami(metrics.confusion(planted, as_labels(found, range(30)))) > 0.8


def test_only_the_seconds_depend_on_the_company_and_the_job_size(tmp_path):
    lump = own_method(tmp_path, "return [0] * 30")
    rows = run(tmp_path, lump | {"louvain": "louvain"})[0].query("method == 'louvain'")
    alone = run(tmp_path, ["louvain"], per_job=20)[0]
    assert alone[SCORES].to_numpy().tolist() == rows[SCORES].to_numpy().tolist()
    assert alone.query("p_out == 0.4").nmi.nunique() == 3


@pytest.mark.parametrize(
    ("figure", "benchmark", "grid"),
    [("fig2", "two-blocks", {"k_inter": [7, 13]}), ("fig3", "clique", {"k_bg": [5, 10]})],
)
@pytest.mark.parametrize("starts", [30, "auto"])
@pytest.mark.slow
def test_the_method_paper_gives_the_rows_of_the_figures(tmp_path, figure, benchmark, grid, starts):
    settings = {"realizations": 25, "starts": starts, "seed": 4}
    theirs, _ = run_sweep(tmp_path / "paper", figure, **settings, **{figure: grid})
    ours = run(tmp_path, ["paper"], {"benchmark": benchmark, "vary": grid}, 1000, **settings)[0]
    for column in "error_rate", "misplaced_nodes", "nmi", "groups_found":
        assert ours[column].tolist() == pytest.approx([float(row[column]) for row in theirs], 1e-9)


@pytest.mark.parametrize("directed", [False, True])
def test_the_objective_of_a_partition_is_that_of_the_equations(directed):
    A, labels = random_matrix(0, directed=directed), np.array([0] * 15 + [1] * 8 + [2])
    expected = em.objective(A, np.eye(3)[labels], EMSettings())
    assert objective_of(sparse.csr_array(3 * A), labels) == pytest.approx(expected, abs=1e-5)


def test_differences_from_the_baseline_are_taken_network_by_network(tmp_path):
    lump = own_method(tmp_path, "assert A.nnz % 3", "return [0] * 29 + [1]")
    entry = THREE | {"baseline": "Louvain", "realizations": 7}
    methods = lump | {"Louvain": "louvain", "Finer": "louvain(resolution=2)"}
    rows, means, _ = run(tmp_path, methods, entry, failures="record")
    ami = rows.query("p_out == 0.4").pivot(index="realization", columns="method", values="ami")
    means = means.query("p_out == 0.4").set_index("method")
    for method in "Mine", "Finer":
        gaps = (ami[method] - ami["Louvain"]).dropna()
        stored = means.loc[method, ["paired_realizations", "ami_difference", "ami_difference_se"]]
        assert stored.tolist() == pytest.approx([len(gaps), gaps.mean(), gaps.sem()])
    assert 1 < means.paired_realizations["Mine"] < means.paired_realizations["Finer"] == 7
    assert pd.isna(means.ami_difference["Louvain"])


def test_equal_values_have_a_standard_error_of_exactly_zero():
    mean = _Mean()
    for _ in range(12):
        mean.add(0.7142857143)
    assert mean.cells("nmi")["nmi_se"] == 0


def test_seconds_leave_out_importing_and_a_first_calls_setting_up(tmp_path):
    (tmp_path / "slow_import.py").write_text("import time; time.sleep(1)")
    method = own_method(
        tmp_path,
        "calls.append(1)",
        "time.sleep(1 if len(calls) == 1 else 0.01)",
        "if len(calls) == 4: import slow_import",
        "return [0] * 30",
        top="calls = []",
    )
    assert run(tmp_path, method)[0].seconds.between(0.01, 0.9).all()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("raise SystemExit(0)", "SystemExit"),
        ("return [0, 1]", "it returned 2 labels for 30 nodes"),
        ("import ctypes; ctypes.string_at(0)", r"it crashed the interpreter \(Segmentation"),
    ],
)
def test_by_default_a_bad_fit_stops_the_run_and_is_named(tmp_path, line, cause):
    with pytest.raises(InputError, match=f"f failed at p_out = 0.02, realization 0: {cause}"):
        run(tmp_path, own_method(tmp_path, line))


def test_recorded_failures_are_counted_and_the_other_fits_go_on(tmp_path):
    experiment = declared(THREE | {"methods": ["louvain"]})
    bad = [generate(experiment.ensemble, 0.4, index).adjacency.nnz for index in range(3)]
    method = own_method(
        tmp_path,
        f"if A.nnz == {bad[0]}: raise ValueError('no\\nluck')",
        f"if A.nnz == {bad[1]}: os._exit(3)",
        f"if A.nnz == {bad[2]}:",
        "    child = subprocess.Popen(['sleep', '100'])",
        "    open(__file__ + '.pid', 'w').write(str(child.pid)); ",
        "    child.wait()",
        "return [0] * 30",
        top="import subprocess",
    )
    entry = THREE | {"timeout": 1, "realizations": 4}
    rows, means, warning = run(tmp_path, method, entry, failures="record")
    assert rows.failure.dropna().tolist() == [
        "ValueError: no luck",
        "it ended the interpreter, with the status 3",
        "it passed the timeout of 1 s",
    ]
    assert (means.failed.tolist(), means.error_rate.tolist()) == ([0, 3], [2, 2])
    assert warning.startswith("3 of 8 fits failed")
    assert "Mine failed at p_out = 0.4, realization 0: ValueError" in warning
    child = int((tmp_path / "mine.py.pid").read_text())
    assert not psutil.pid_exists(child) or psutil.Process(child).status() == "zombie"
    draw(experiment.ensemble, tmp_path / "means.csv", {}, [tmp_path / "figure.pdf"])
    assert (tmp_path / "figure.pdf").exists()


@pytest.mark.slow
def test_a_method_may_hand_its_own_functions_to_other_processes(tmp_path):
    method = own_method(
        tmp_path,
        "with multiprocessing.get_context('spawn').Pool(1) as pool:",
        "    return pool.map(parity, range(30))",
        top="import multiprocessing\ndef parity(node): return node % 2",
    )
    entry = THREE | {"vary": {"p_out": [0.4]}, "realizations": 1, "timeout": 20}
    assert run(tmp_path, method, entry)[0].groups_found.tolist() == [2]


def test_a_method_that_cannot_be_loaded_stops_the_run_all_the_same(tmp_path):
    method = own_method(tmp_path, "pass", top="import nowhere")
    with pytest.raises(InputError, match="could not be loaded: ModuleNotFoundError"):
        run(tmp_path, method, failures="record")


def test_without_a_timeout_a_long_fit_is_named(tmp_path, monkeypatch):
    notices = []
    monkeypatch.setattr(method_process, "_SECONDS_BEFORE_NOTICE", 2)
    monkeypatch.setattr(method_process.log, "warning", notices.append)
    method = own_method(
        tmp_path, "time.sleep(waits.pop())", "return [0] * 30", top="waits = [0, 3]"
    )
    run(tmp_path, method, THREE | {"vary": {"p_out": [0.4]}, "realizations": 1})
    assert "mine.py:f has been running for 2 s at " in notices[0]


def test_a_panel_has_the_networks_that_it_would_have_alone():
    both = declared(
        {"benchmark": "lfr", "vary": {"mu": [0.2], "n": [100, 150]}, "methods": "block"}
    )
    alone = Ensemble("lfr", {"n": 150}, "mu", [0.2], 0)
    assert both.ensemble.grid == [(0.2, 100), (0.2, 150)]
    assert not (generate(both.ensemble, (0.2, 150), 1)[2] != generate(alone, 0.2, 1)[2]).nnz


def test_real_networks_are_scored_on_their_labelled_nodes(tmp_path):
    (tmp_path / "links.csv").write_text("a,b\nb,c\nc,a\nd,e\ne,f\nf,d\nc,d\nf,g\n")
    (tmp_path / "groups.csv").write_text("node,group\na,x\nb,x\nc,x\nd,y\ne,y\nf,y\n")
    own = {"path": f"{tmp_path}/links.csv", "labels": f"{tmp_path}/groups.csv"}
    networks = {"pair": own, "unlabelled": {"path": own["path"]}}
    entry = {"benchmark": "real", "realizations": 2}
    means = run(tmp_path, ["louvain"], entry, networks=networks)[1].set_index("network")
    assert means.index.tolist() == ["karate", "dolphins", "football", "pair"]
    assert means.ami["pair"] == 1
    assert means.ami["football"] > 0.75


WEIGHTED = """
import networkx as nx

def hidden(rng, n):
    graph = nx.complete_graph(n)
    for u, v in graph.edges:
        graph[u][v]["weight"] = 9 if u % 2 == v % 2 else 1
    return graph, {node: node % 2 for node in graph}

def jumbled(rng, n):
    return nx.Graph([(2, 1), (1, 0)]), [0, 0, 1]

short = lambda rng, n: ([[0, 1], [1, 0]], [0])
bare = lambda rng, n: 1
"""


def own_benchmark(folder, name):
    (folder / "mine.py").write_text(WEIGHTED)
    return {"benchmark": f"{folder}/mine.py:{name}", "vary": {"n": [12]}, "realizations": 1}


def test_weights_are_handed_on_or_else_warned_of(tmp_path):
    entry = own_benchmark(tmp_path, "hidden")
    assert run(tmp_path, ["louvain"], entry | {"weighted": True})[0].ami[0] == 1
    with pytest.warns(ReadWarning, match="say `weighted: true`"):
        assert run(tmp_path, ["louvain"], entry)[0].ami[0] == 0


def test_a_list_of_labels_for_jumbled_numbers_is_refused(tmp_path):
    experiment = declared(own_benchmark(tmp_path, "jumbled") | {"methods": ["louvain"]})
    with pytest.raises(InputError, match="return a dict by node"):
        generate(experiment.ensemble, 12, 0)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("mine.py:short", "it returned 1 labels for 2 nodes"),
        ("mine.py:bare", "it must return a network and its planted labels"),
        ("mine.py:absent", "has no function absent"),
        ("absent.py:f", "there is no file"),
    ],
)
def test_a_bad_benchmark_is_named_with_its_point(tmp_path, name, cause):
    own_benchmark(tmp_path, "")
    with pytest.raises(InputError, match=f"{name} failed at n = a, realization 5: .*{cause}"):
        generate(Ensemble(f"{tmp_path}/{name}", {}, "n", ["a"], 0), "a", 5)


@pytest.mark.parametrize(("groups", "told"), [(4, 4), ("3x2", 5), ("auto", 2)])
def test_real_tells_methods_the_number_of_groups_in_the_entry(tmp_path, groups, told):
    files = {
        "path": str(SNAPSHOT / "karate-links.csv"),
        "labels": str(SNAPSHOT / "karate-groups.csv"),
    }
    entry = {"benchmark": "real", "vary": {"network": ["club"]}, "realizations": 1}
    method = own_method(tmp_path, "return [i % c for i in range(34)]")
    rows = run(tmp_path, method, entry, networks={"club": files | {"groups": groups}})[0]
    assert rows.groups_found.tolist() == [told]

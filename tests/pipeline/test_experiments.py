"""A user's experiments, through the workflow."""

import pandas as pd
import pytest

from apbema.paper.ensembles import load_realization
from apbema.paper.sweeps import repeat_fit
from tests.pipeline.project import Project

MINE = """
import networkx as nx

def rings(rng, cliques, size):
    graph = nx.ring_of_cliques(cliques, size)
    return graph, [node // size for node in graph]

def lump(adjacency, n_groups, rng):
    return [set(range(adjacency.shape[0]))]
"""
METHODS = ["apbema(w=0, n_starts=5)", "louvain", "my methods.py:lump"]
RINGS = {
    "benchmark": "my benchmark.py:rings",
    "parameters": {"size": 5},
    "vary": {"cliques": [3, 4]},
    "methods": METHODS,
    "realizations": 3,
}


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    project = Project.fresh(tmp_path_factory.mktemp("rings") / "project")
    for name in "my benchmark.py", "my methods.py":
        (project / name).write_text(MINE)
    project.configure(experiments={"rings": RINGS}, realizations_per_job=20)
    project.run("rings")
    return project


@pytest.fixture
def again(done, tmp_path):
    return done.copy(tmp_path / "project")


def folders(paths):
    return {path.split("/")[4] for path in paths if path.startswith("results/shards/")}


def test_the_table_and_the_figure(done):
    means = pd.read_csv(done / "results/experiments/rings.csv")
    assert list(means)[:7] == [
        *("cliques", "method", "realizations", "error_rate", "error_rate_se", "nmi", "nmi_se")
    ]
    assert means.method.tolist() == METHODS * 2
    assert means.error_rate.tolist() == [0, 0, 2, 0, 0, 3]
    assert means.nmi.tolist() == [1, 1, 0] * 2
    assert (done / "figures/experiments/rings.pdf").exists()
    assert done.would_write("experiments") == set()
    assert not any("rings" in path for path in done.would_write())


def test_one_network_can_be_loaded_and_fitted_again(done, monkeypatch):
    monkeypatch.chdir(done.folder)
    network = load_realization("data/ensembles/experiments/rings", 4, 2)
    assert (network.adjacency.sum(), network.planted.max()) == (2 * 44, 3)
    rows = pd.read_csv("results/realizations/experiments/rings.csv")
    stored = rows.query("cliques == 4 and realization == 2")
    assert [row["nmi"] for row in repeat_fit("experiments/rings", 4, 2)] == stored.nmi.tolist()


def test_only_what_changed_is_fitted_again(again):
    again.configure(experiments={"rings": RINGS | {"methods": ["newman-leicht", *METHODS]}})
    assert folders(again.would_write("rings")) == {"newman-leicht"}
    again.configure(experiments={"rings": RINGS})
    again.append("my methods.py")
    [folder] = folders(again.would_write("rings"))
    assert "lump" in folder
    again.append("my benchmark.py")
    assert len(folders(again.would_write("rings"))) == 3


def test_a_failing_function_is_named_last(again):
    again.append("my methods.py", "def lump(A, c, rng):\n    return [1 // (c - 4)] * A.shape[0]\n")
    last = again.run("rings", succeeds=False).splitlines()[-1]
    assert "my methods.py:lump failed at cliques = 4, realization " in last
    assert "ZeroDivisionError" in last

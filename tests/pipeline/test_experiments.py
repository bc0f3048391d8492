"""A user's experiments, through the workflow."""

import numpy as np
import pandas as pd
import pytest

from apbema import InputError, load_labels
from apbema.paper.ensembles import load_realization
from apbema.paper.sweeps import repeat_fit
from tests.pipeline.project import Project
from tests.pipeline.test_inspect import inspect

pytestmark = pytest.mark.slow

MINE = """
import networkx as nx

def rings(rng, cliques, size):
    graph = nx.ring_of_cliques(cliques, size)
    return graph, [node // size for node in graph]

def lump(adjacency, n_groups, rng):
    print('lumping', n_groups)
    return [set(range(adjacency.shape[0]))]
"""
METHODS = ["apbema(w=0, n_starts=5)", "my methods.py:lump"]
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
    project.configure(experiments={"rings": RINGS}, realizations_per_job=30)
    project.output = project.run("rings")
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
    assert means.error_rate.tolist() == [0, 2, 0, 3]
    assert means.nmi.tolist() == means.ami.tolist() == [1, 0] * 2
    assert (done / "figures/experiments/rings.pdf").exists()
    assert done.would_write("experiments") == set()
    assert not any("rings" in path for path in done.would_write())


def test_what_a_method_prints_goes_to_its_log(done):
    [log] = done.folder.glob("logs/sweep/experiments/rings/*lump*/*.log")
    assert "lump at cliques = 4, realization 2\nlumping 4\n" in log.read_text()
    assert "lumping" not in done.output


def test_one_network_can_be_loaded_and_fitted_again_from_elsewhere(done, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my methods.py").write_text("raise SystemExit('the wrong file')")
    network = load_realization(done / "data/ensembles/experiments/rings", 4, 2)
    assert (network.adjacency.sum(), network.planted.max()) == (2 * 44, 3)
    rows = pd.read_csv(done / "results/realizations/experiments/rings.csv")
    stored = rows.query("cliques == 4 and realization == 2")
    again = repeat_fit("experiments/rings", 4, 2, done.folder)
    assert [row["nmi"] for row in again] == stored.nmi.tolist()


def test_the_labels_that_were_found_can_be_loaded(done):
    labels = load_labels("rings", 4, 2, done.folder)
    assert list(labels) == ["planted", *METHODS]
    assert labels.nunique().tolist() == [4, 4, 1]
    assert len(labels.drop_duplicates()) == 4


@pytest.mark.parametrize("has_digest", [True, False], ids=["new", "as version 0.4 wrote them"])
def test_labels_are_refused_once_their_table_is_another(again, has_digest):
    path = again / "results/labels/experiments/rings.npz"
    if not has_digest:
        np.savez(path, **{key: each for key, each in np.load(path).items() if key != "table"})
    (again / "data/ensembles/experiments/rings/my-notes.npz").touch()
    assert load_labels("rings", 4, 2, again.folder).nunique().tolist() == [4, 4, 1]
    again.configure(experiments={"rings": RINGS | {"methods": METHODS[::-1]}})
    earlier = path.read_bytes()
    again.run("results/experiments/rings.csv")
    assert load_labels("rings", 4, 2, again.folder).nunique().tolist() == [4, 1, 4]
    path.write_bytes(earlier)
    with pytest.raises(InputError, match="from another run than its table"):
        load_labels("rings", 4, 2, again.folder)


def test_a_curves_name_is_no_formula_in_the_tables(again, capsys):
    methods = dict(zip(["=1+1", "-x"], METHODS, strict=True))
    again.configure(experiments={"rings": RINGS | {"methods": methods, "baseline": "=1+1"}})
    again.configure(figures={"formats": ["svg"]})
    again.run("rings", "results/latex/experiments/rings.tex")
    for table in "experiments/rings", "realizations/experiments/rings":
        assert set(pd.read_csv(again / f"results/{table}.csv").method) == {"'=1+1", "'-x"}
    assert "<!-- =1+1 (baseline) -->" in (again / "figures/experiments/rings.svg").read_text()
    assert "'" not in (again / "results/latex/experiments/rings.tex").read_text()
    assert "nodes: 0" in inspect(again, capsys, "rings", "--point", 4, "--where", "method==1+1")


def test_a_legend_shows_no_placeholder_and_keeps_other_braces(fresh):
    methods = {"HWA, w={w}": "paper(w={w})", "set {a}": "paper"}
    entry = {"benchmark": "clique", "vary": {"w": [0, 1]}, "methods": methods, "realizations": 1}
    fresh.configure(experiments={"braces": entry}, figures={"formats": ["svg"]})
    fresh.run("braces")
    picture = (fresh / "figures/experiments/braces.svg").read_text()
    assert "<!-- HWA, w -->" in picture
    assert "<!-- set {a} -->" in picture


def test_one_fit_can_be_inspected(done, capsys):
    said = inspect(done, capsys, "rings", "--point", 4, "--where", f"method={METHODS[0]}")
    assert "Misplaced nodes: 0" in said
    assert "of 5 starts reached" in said
    said = inspect(done, capsys, "rings", "--point", 4, "--where", f"method={METHODS[1]}")
    assert "Misplaced nodes: 15, an error rate of 3.000" in said
    assert "which this fit does not go by" in said


def test_a_baseline_refits_nothing_and_reaches_the_table_for_latex(again):
    methods = dict(zip(["APBEMA_0", "100% & \\lump"], METHODS, strict=True))
    again.configure(experiments={"rings": RINGS | {"methods": methods, "baseline": "APBEMA_0"}})
    assert " sweep," not in again.run("rings", "results/latex/experiments/rings.tex")
    means = pd.read_csv(again / "results/experiments/rings.csv")
    assert means.error_rate_difference.dropna().tolist() == [2, 3]
    text = (again / "results/latex/experiments/rings.tex").read_text()
    assert r"minus APBEMA\_0" in text
    assert r"100\% \& \textbackslash{}lump & \ensuremath{-1} & \ensuremath{2}" in text


@pytest.mark.parametrize("name", ["football", "fig2_w", "mine"])
def test_an_experiment_cannot_have_the_name_of_a_rule(fresh, name):
    fresh.append("Snakefile", "\nrule mine:\n    shell: 'true'\n")
    fresh.configure(experiments={name: RINGS})
    output = fresh.run("fig1", "--dry-run", succeeds=False)
    assert f"the experiment `{name}` has the name of a rule" in output
    assert "Traceback" not in output


def test_only_what_changed_is_fitted_again(again):
    again.configure(experiments={"rings": RINGS | {"methods": ["newman-leicht", *METHODS]}})
    assert folders(again.would_write("rings")) == {"newman-leicht"}
    looks = {"methods": dict(zip("AB", METHODS, strict=True)), "measures": ["ari"]}
    again.configure(experiments={"rings": RINGS | looks | {"failures": "record"}})
    planned = again.would_write("rings")
    assert (folders(planned), "figures/experiments/rings.pdf" in planned) == (set(), True)
    again.append("my methods.py")
    [folder] = folders(again.would_write("rings"))
    assert "lump" in folder
    again.append("my benchmark.py")
    assert len(folders(again.would_write("rings"))) == 2


def test_a_failing_function_is_named_last(again):
    again.append("my methods.py", "def lump(A, c, rng):\n    return [1 // (c - 4)] * A.shape[0]\n")
    last = again.run("rings", succeeds=False).splitlines()[-1]
    assert "my methods.py:lump failed at cliques = 4, realization " in last
    assert "ZeroDivisionError" in last

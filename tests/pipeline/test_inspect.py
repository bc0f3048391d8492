"""`apbema inspect` and `load_labels`, on sweeps that the pipeline has built."""

import numpy as np
import pandas as pd
import pytest

from apbema import InputError, load_labels, metrics, read_network
from apbema.command.main import main
from tests.pipeline.test_miniature import table


def inspect(project, capsys, *arguments, status=0):
    assert main(["inspect", *map(str, arguments), "-d", str(project.folder)]) == status
    printed = capsys.readouterr()
    return printed.err if status else printed.out


def test_the_worst_fit_is_repeated_explained_and_written(built, capsys, tmp_path):
    rows = table(built, "realizations/fig3").query("k_bg == 7")
    worst = rows.loc[rows.error_rate.idxmax()]
    said = inspect(built, capsys, "fig3", "--point", "7.0", "--out", tmp_path)
    assert said.startswith(f"fig3 at k_bg = 7, realization {worst.realization}: 70 nodes")
    assert f"Misplaced nodes: {worst.misplaced_nodes}," in said
    assert (
        f"{worst.objective:.2f} for the partition found, and {worst.planted_objective:.2f}" in said
    )
    assert ("prefers a wrong partition" in said) == (worst.planted_objective <= worst.objective)
    assert f"The tabu search made {worst.restarts} walks" in said
    assert "not the table's fit" not in said

    nodes = pd.read_csv(tmp_path / "nodes.csv")
    first = nodes[nodes.misplaced].iloc[0]
    assert f"{first.node} ({first.degree})" in said
    assert nodes.misplaced.sum() == (nodes.planted != nodes.found).sum() == worst.misplaced_nodes
    assert 2 * read_network(tmp_path / "links.csv").n_links == nodes.degree.sum()
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")


def objective_from_the_files(folder):
    """Eq. 5.2, with nothing of the package."""
    nodes, groups = (pd.read_csv(folder / f"{name}.csv") for name in ("nodes", "groups"))
    place = {node: i for i, node in enumerate(nodes.node)}
    A, omega = np.zeros((len(nodes),) * 2), np.ones((len(nodes),) * 2)
    for source, target in pd.read_csv(folder / "links.csv").itertuples(index=False):
        A[place[source], place[target]] = A[place[target], place[source]] = 1
    if (folder / "confidence.csv").exists():
        for source, target, weight in pd.read_csv(folder / "confidence.csv").itertuples(False):
            omega[place[source], place[target]] = weight
    q, rho = nodes[["q0", "q1"]].to_numpy(), nodes[["rho0", "rho1"]].to_numpy()
    log_pi, log_rho, log_not_rho = (
        np.log(np.maximum(x, 1e-12)) for x in (groups.pi.to_numpy(), rho, 1 - rho)
    )
    assert groups.expected_degree.tolist() == pytest.approx(rho.sum(axis=0))
    assert (q.argmax(axis=1) == nodes.found).all()
    return (q * (log_pi + (omega * A) @ log_rho + (omega * (1 - A)) @ log_not_rho)).sum()


@pytest.mark.parametrize(
    ("name", "where"),
    [
        ("realizations/fig3", {"k_bg": 7, "realization": 2}),
        ("realizations/fig2", {"k_inter": 13, "realization": 1}),
        ("realizations/fig2_hsa", {"k_inter": 4, "realization": 0}),
        ("realizations/fig10", {"case": "iii", "omega": 0.1, "realization": 4}),
        ("realizations/fig10", {"case": "i", "omega": 0.7, "realization": 4}),
        ("fig7", {"w": 0.25, "branch": 2}),
        ("fig7", {"w": 1.0, "branch": 2}),
        ("fig8", {"w": 0.0, "branch": 3}),
    ],
)
def test_the_files_alone_give_the_tables_objective(built, capsys, tmp_path, name, where):
    rows = table(built, name)
    [objective] = rows[(rows[list(where)] == pd.Series(where)).all(axis=1)].objective
    keys = [f"{key}={value}" for key, value in where.items() if key != "realization"]
    index = ["--realization", where["realization"]] if "realization" in where else []
    said = inspect(built, capsys, name.split("/")[-1], "--where", *keys, *index, "--out", tmp_path)
    assert "not the table's" not in said
    assert objective_from_the_files(tmp_path) == pytest.approx(objective, abs=1e-4)
    trace = pd.read_csv(tmp_path / "trace.csv")
    assert trace.iteration.tolist() == list(range(len(trace)))
    assert trace.objective.iloc[-1] == pytest.approx(objective, abs=1e-4)
    if "fig10" not in name:  # whose printed E-step is no EM
        assert (trace.log_likelihood.diff().dropna() > -1e-3).all()


@pytest.mark.parametrize("sweep", ["fig2", "fig3", "fig10"])
def test_the_stored_groups_give_each_rows_score(built, sweep):
    rows = table(built, f"realizations/{sweep}")
    with np.load(built / f"results/labels/{sweep}.npz") as labels:
        misplaced = (labels["found"] != labels["planted"]).sum(axis=1)
    assert misplaced.tolist() == rows.misplaced_nodes.tolist()


def test_labels_that_are_missing_or_of_another_run_are_found_again(project):
    stored, path = load_labels("fig3", 7, 5, project.folder), project / "results/labels/fig3.npz"
    with np.load(path) as labels:
        np.savez(path, found=1 - labels["found"], table="of another run")
    assert load_labels("fig3", 7, 5, project.folder).equals(stored)
    path.unlink()
    assert load_labels("fig3", 7, 5, project.folder).equals(stored)


def test_the_advice_for_damaged_labels_works(project):
    stored = load_labels("fig2", 13, 0, project.folder)
    (project / "results/labels/fig2.npz").write_bytes(b"PK\x03\x04")
    with pytest.raises(InputError, match="is damaged") as error:
        load_labels("fig2", 13, 0, project.folder)
    project.run(*str(error.value).split("`")[1].split()[1:])
    assert load_labels("fig2", 13, 0, project.folder).equals(stored)


def test_where_picks_among_a_networks_fits(built, capsys):
    rows = table(built, "realizations/fig10").query("realization == 3 and omega == 0.1")
    for case, objective in zip(rows.case, rows.objective, strict=True):
        where = "--where", f"case={case}", "omega=0.1"
        assert f"{objective:.2f} for" in inspect(built, capsys, "fig10", *where, "--realization", 3)


def test_the_search_is_blamed_only_if_em_can_end_higher(project, capsys):
    def said_of(sweep, row, *where):
        return inspect(project, capsys, sweep, *where, "--realization", int(row.realization))

    beaten = "planted_objective > objective + 0.1 and misplaced_nodes > 0"
    row = table(project, "realizations/fig10").query(f"{beaten} and case == 'ii'").iloc[-1]
    said = said_of("fig10", row, "--where", "case=ii", f"omega={row.omega}")
    assert "EM itself leaves the planted partition" in said
    assert "search has failed" not in said

    project.run("results/fig3.csv", "--config", "starts=1")
    row = table(project, "realizations/fig3").query(f"{beaten} and k_bg == 1").iloc[0]
    assert "The search has failed: it missed a maximum" in said_of("fig3", row, "--point", 1)


def test_a_fit_that_differs_from_its_row_says_so(project, capsys):
    rows = table(project, "realizations/fig2").assign(error_rate=0.5)
    rows.to_csv(project / "results/realizations/fig2.csv", index=False)
    assert "not the table's fit" in inspect(project, capsys, "fig2", "--point", 0)


@pytest.mark.parametrize(
    ("arguments", "listed"),
    [
        ("fig3 --point 9", "no k_bg = 9; there are 1, 2, 3, 4, 5, 6, 7, 10"),
        ("fig3", "give --point for k_bg (1, 2,"),
        ("fig3 --point 3 --realization 12", "there are 0 to 11"),
        ("fig10 --where case=ii", "--where for omega (0, 0.02, 0.1, 0.7, 1)"),
        ("fig10 --where cas=ii", "it has k_bg, case, omega"),
        ("fig10 --where ii", "--where takes KEY=VALUE"),
        ("fig4", "there are fig10, fig2, fig2_hsa"),
        ("fig4", "fig3_hsa, fig7, fig8"),
        ("fig7", "give --point for w (0, 0.01, 0.02, …, 1)\n"),
        ("fig7 --where w=0.255", "no w = 0.255; there are 0, 0.01, 0.02, …, 1"),
        ("fig7 --where w=0.25 branch=3", "no branch = 3; there are 1, 2"),
    ],
)
def test_what_is_not_there_gets_a_list_of_what_is(built, capsys, arguments, listed):
    assert listed in inspect(built, capsys, *arguments.split(), status=2)


def test_the_labels_of_the_papers_sweeps_give_their_rows(built):
    labels = load_labels("fig10", 3, 5, built.folder)
    rows = table(built, "realizations/fig10").query("realization == 5")
    assert labels.columns[2] == "case=i omega=0.02"
    misplaced = labels.drop(columns="planted").ne(labels.planted, axis=0).sum()
    assert misplaced.tolist() == rows.misplaced_nodes.tolist()
    planted, found = load_labels("fig2", 7, 0, built.folder)[["planted", "found"]].to_numpy().T
    [expected] = table(built, "realizations/fig2").query("k_inter == 7 and realization == 0").nmi
    assert metrics.nmi(metrics.confusion(planted, found)) == pytest.approx(expected)
    with pytest.raises(InputError, match="there are 0 to 11"):
        load_labels("fig2", 7, 12, built.folder)
    with pytest.raises(InputError, match="must be a realization's number"):
        load_labels("fig2", 7, 1.5, built.folder)

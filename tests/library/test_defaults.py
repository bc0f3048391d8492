"""What a fit gives with no option set, through the command."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from apbema import draw, draw_roles, fit, read_network
from apbema.files import read_records, write_rows
from tests.samples import SNAPSHOT


def groups_in(printed):
    return dict(line.split(",") for line in printed.out.splitlines()[1:])


def saved(name, links):
    write_rows(name, ["source", "target"], links)
    return name


def test_nodes_that_only_receive_are_told_apart(apbema):
    arcs = [(f"{kind}{i}", f"to-{kind}{j}") for kind in "ab" for i in range(5) for j in range(5)]
    arguments = "fit", saved("arcs.csv", [*arcs, ("a0", "b0")]), "--directed", "--groups", 4
    found = groups_in(apbema(*arguments, "--out", "both"))
    assert len({found[name] for name in ("a1", "b1", "to-a1", "to-b1")}) == 4
    as_the_paper = groups_in(apbema(*arguments, "--direction", "out", "--out", "out"))
    assert as_the_paper["to-a1"] == as_the_paper["to-b1"]
    for folder, printed in ("both", found), ("out", as_the_paper):
        settings = json.loads(Path(folder, "summary.json").read_text())["settings"]
        again = fit(read_network("arcs.csv", directed=True), **settings, diagnose=False)
        assert dict(zip(again.nodes, map(str, again.labels), strict=True)) == printed
    apbema("scan", *arguments[1:], "--step", 0.5, "--out", "both")
    assert json.loads(Path("both/scan.json").read_text())["settings"]["direction"] == "both"


def two_clubs(p_out):
    rng = np.random.default_rng(0)
    pairs = [(i, j) for i in range(30) for j in range(20)]
    return [(f"p{i}", f"e{j}") for i, j in pairs if rng.random() < (p_out, 0.8)[i % 2 == j % 2]]


@pytest.mark.parametrize("model", ["apbema", "block"])
def test_a_bipartite_network_gets_two_groups_on_each_side(apbema, model):
    found = groups_in(apbema("fit", saved("clubs.csv", two_clubs(0.1)), "--model", model))
    kinds = {(name[0], int(name[1:]) % 2, group) for name, group in found.items()}
    assert len(kinds) == len(set(found.values())) == 4
    assert len(set(groups_in(apbema("fit", "clubs.csv", "--groups", 2)).values())) == 2


def test_a_side_of_one_node_is_one_group(apbema):
    assert "hub," in apbema("fit", saved("star.csv", [("hub", k) for k in "abcde"])).out


def test_a_block_models_auto_never_returns_groups_that_mix_the_sides(apbema):
    pairs = saved("pairs.csv", [(f"p{k}", f"e{k}") for k in range(12)])
    arguments = "--model", "block", "--groups", "auto", "--two-mode"
    assert "mix the rows with the columns" in apbema("fit", pairs, *arguments, status=2).err
    found = groups_in(apbema("fit", saved("clubs.csv", two_clubs(0.1)), *arguments))
    assert len({(name[0], group) for name, group in found.items()}) == len(set(found.values()))


@pytest.mark.parametrize("groups", [2, 3])
def test_a_scans_best_curve_is_no_lower_than_a_fit(apbema, groups):
    novel = saved("novel.csv", nx.les_miserables_graph().edges)
    apbema("scan", novel, "--groups", groups, "--out", "o")
    for row in read_records("o/best.csv")[5::10]:
        fitted = fit(read_network(novel), groups, w=float(row["w"]), diagnose=False)
        assert float(row["objective"]) > fitted.objective - 0.1


def test_a_pair_without_confidence_is_left_out_of_the_densities(apbema):
    Path("unsure.csv").write_text("source,target,confidence\n1,2,0\n1,10,0\n3,4,0.5\n")
    club = SNAPSHOT / "karate-links.csv"
    apbema("fit", club, "--groups", 1, "--confidence", "unsure.csv", "--out", "o")
    [row] = read_records("o/densities.csv")
    assert (row["links"], row["pairs"]) == ("77", "559")
    assert json.loads(Path("o/summary.json").read_text())["densities"] == [[77 / 559]]


@pytest.mark.parametrize("is_bipartite", [False, True])
def test_no_picture_takes_a_name_for_a_formula(apbema, is_bipartite):
    odd = ["$", "$$", r"$\bad{$", "a$b_$"]
    links = two_clubs(0.1) if is_bipartite else nx.karate_club_graph().edges
    links = [[f"{odd[len(str(end)) % 4]}{end}$" for end in link] for link in links]
    known = {node: odd[k % 4] for k, node in enumerate(sorted({*np.ravel(links).tolist()}))}
    write_rows("known.csv", ["node", "group"], known.items())
    file = saved("$a_$ $$.csv", links)
    for command in ["fit"], ["scan", "--step", 0.5]:
        apbema(*command, file, "--labels", "known.csv", "--out", "o")
    network = read_network(file)
    result = fit(network, diagnose=False)
    names = odd[: result.n_groups]
    for axes in draw(network, result), draw_roles(network, result, known=known, group_names=names):
        axes.figure.savefig("own.png")
    assert {"roles.png", "scan.png"} < {path.name for path in Path("o").iterdir()}

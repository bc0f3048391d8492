"""What a fit hands on: GraphML, the groups' descriptions, and the picture."""

import igraph
import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import apbema
from apbema.command.main import main
from apbema.files import read_records
from apbema.fitting.description import MEMBER, SOURCE, TARGET, describe_groups
from benchmarks.tools import heavy_tailed

NAMES = ["007", "=1+1", '<a href="x">', "東京", "NA", "two\nlines"]


def test_graphml_keeps_ids_and_names_for_networkx_and_igraph(tmp_path):
    graph = nx.barbell_graph(3, 0)
    nx.set_node_attributes(graph, dict(enumerate(NAMES)), "label")
    nx.set_edge_attributes(graph, 2.5, "weight")
    nx.write_gexf(nx.relabel_nodes(graph, "n{}".format), tmp_path / "in.gexf")
    assert main(["fit", str(tmp_path / "in.gexf"), "--out", str(tmp_path)]) == 0
    rows = {row["id"]: row for row in read_records(tmp_path / "memberships.csv")}
    expected = {f"n{k}": (name, int(rows[f"n{k}"]["group"])) for k, name in enumerate(NAMES)}
    ours = nx.read_graphml(tmp_path / "network.graphml")
    assert {n: (about["label"], about["group"]) for n, about in ours.nodes.items()} == expected
    assert (ours.size("weight"), ours.nodes["n0"]["membership"]) == (17.5, 1)
    theirs = igraph.Graph.Read_GraphML(str(tmp_path / "network.graphml"))
    assert {node["id"]: (node["label"], node["group"]) for node in theirs.vs} == expected


def test_graphml_is_skipped_with_a_note_past_its_limit(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("apbema.command.analysis.MOST_ELEMENTS", 4)
    (tmp_path / "in.csv").write_text("a,b\nb,c\n")
    assert main(["fit", str(tmp_path / "in.csv"), "--out", str(tmp_path)]) == 0
    assert "network.graphml was skipped" in capsys.readouterr().err
    assert not (tmp_path / "network.graphml").exists()


def test_a_group_is_described_by_its_hubs_and_its_own_targets():
    # Nodes 0 to 2 link to 6, and 3 to 5 to 7. All of them link to 8, which describes neither.
    arcs = [(k, target) for k in range(6) for target in (6 + k // 3, 8)] + [(1, 2), (1, 0)]
    network = apbema.Network.from_links(range(9), *zip(*arcs, strict=True), directed=True)
    labels = np.arange(9) // 3
    found = {(m.group, m.role): m for m in describe_groups(network, labels, 1)}
    assert {key: m.node for key, m in found.items()} == {
        (0, MEMBER): 1,
        (0, TARGET): 6,
        (1, MEMBER): 3,
        (1, TARGET): 7,
        (2, MEMBER): 8,
        (2, SOURCE): 0,
    }
    assert (found[0, TARGET].share_of_group, found[0, TARGET].share_of_others) == (1, 0)


@pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
def test_draw_shows_the_kept_links_and_names_large_groups():
    graph, axes = nx.les_miserables_graph(), Figure().subplots()
    result = apbema.fit(graph, 3, weights="strong", n_starts=5)
    assert apbema.draw(graph, result, ax=axes) is axes
    drawn = sum(len(lines.get_segments()) for lines in axes.collections)
    assert f"kept {drawn} of 254" in " ".join(result.notes)
    assert {text.get_text() for text in axes.texts} == set(graph)

    network = heavy_tailed(2000)[0]
    axes = apbema.draw(network, apbema.fit(network, 4, n_starts=4), Figure().subplots())
    captions = " ".join(text.get_text() for text in axes.get_yticklabels())
    assert f"): {network.degrees.argmax()}," in captions
    assert (axes.collections[0].get_array() > 0).mean() > 0.3
    with pytest.raises(apbema.InputError, match="another network"):
        apbema.draw(network, result)

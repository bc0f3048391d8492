"""GML, GraphML, GEXF and Pajek."""

import io

import networkx as nx
import pytest

from apbema import InputError, read_network
from tests.formats.links import links, noted


def gml(*labels, edges=((1, 2),)):
    nodes = "".join(f"node [ id {k} {label} ]\n" for k, label in enumerate(labels, 1))
    return (
        f"graph [\n{nodes}" + "".join(f"edge [ source {a} target {b} ]\n" for a, b in edges) + "]"
    )


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_what_networkx_writes_reads_back(tmp_path, write, kind):
    graph = kind()
    graph.add_weighted_edges_from([("007", "NA", 2), ("NA", "Zoë & Al", 1), ("007", "1e3", 0)])
    write(graph, tmp_path / "file")
    network, mark = read_network(tmp_path / "file"), ">" if graph.is_directed() else "-"
    assert network.nodes == list(graph)
    assert links(network) == [f"007{mark}NA", f"NA{mark}Zoë & Al"]
    assert noted(network, "weights were ignored")


def test_gml_without_labels(read):
    assert links(read('Creator "somebody"\n' + gml("", ""))) == ["1-2"]


def test_gml_with_repeated_labels(read):
    assert read(gml('label "a"', 'label "a"', 'label "b"')).nodes == ["a [1]", "a [2]", "b"]
    assert read(gml(*['label "member"'] * 3)).nodes == ["1", "2", "3"]


def test_gml_with_repeated_links(read):
    network = read(gml("", "", edges=[(1, 2), (2, 1), (1, 2)]))
    assert network.n_links == 1
    assert noted(network, "2 repeated links merged")


def test_gml_text(read):
    labels = 'label "東京 [x]"', 'label "A&M &copy"', 'label "caf&#233;" graphics [ label "no" ]'
    assert read(gml(*labels)).nodes == ["東京 [x]", "A&M &copy", "café"]


def test_graphml_without_a_namespace_and_with_mixed_links(read):
    text = """<?xml version="1.0" encoding="ISO-8859-1"?><graphml><graph edgedefault="undirected">
        <edge source="é" target="b"/><edge source="b" target="c" directed="true"/>
        <node id="é"/><node id="b"/><node id="c"/></graph></graphml>"""
    assert links(read(text.encode("latin-1"))) == ["b>c", "b>é", "é>b"]


def test_pajek_with_several_arcs_sections(read):
    text = '*Vertices 3\n1 "a b" 0.1 0.2\n2 c\n*Arcs :1 "x"\n1 2\n*Arcs :2\n2 3 4\n*Edges\n1 3\n'
    assert links(read(text)) == ["3>a b", "a b>3", "a b>c", "c>3"]


def test_pajek_without_vertex_lines(read):
    network = read(
        "% note\n*vertices 4\n*edgeslist\n1 2 3\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n"
    )
    assert (links(network), network.n_nodes) == (["1-2", "1-3"], 4)


def test_pajek_matrix(read):
    assert links(read("*Vertices 2\n*Matrix\n0 1\n0 0\n")) == ["1>2"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (gml("", "")[:-1], "cut off"),
        (gml(""), "ends at '2', but no node has that id"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "two nodes have the id 1"),
        ("graph [ node [ id 1 ] edge [ source 1 ] ]", "edge number 1 has no target"),
        ("<graphml><graph><node id='a'/>", "broken or cut off"),
        ("<html><body/></html>", "neither GraphML nor GEXF"),
        ("<graphml><graph/><graph/></graphml>", "one graph, but has 2"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not a vertex number"),
        ("*Vertices 2\n*Matrix\n0 1\n", "has 2 entries"),
    ],
)
def test_refusals_name_the_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_infomaps_bipartite_section_holds_links():
    text = '*Vertices 4\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Bipartite 3\n1 3 2.5\n2 3\n'
    network = read_network(io.StringIO(text))
    assert (network.n_links, network.is_column.tolist()) == (2, [False, False, True, True])

"""GML, GraphML, GEXF and Pajek."""

import io
import json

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
        (
            "<graphml><graph><node id='a'><graph><node id='b'/></graph></node></graph></graphml>",
            "nested graphs",
        ),
        ("<graphml><graph><node id='a'/><edge source='a' target='b'/></graph></graphml>", "at 'b'"),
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


@pytest.mark.parametrize("owner", ['for="edge"', 'for="all"', ""])
def test_a_graphml_keys_default_holds_for_those_that_it_is_for(read, owner):
    network = read(
        f"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="w" {owner} attr.name="weight" attr.type="double"><default>0</default></key>
        <key id="t" for="node" attr.name="Team" attr.type="int"><default>07</default></key>
        <key id="g" for="graph" attr.name="cost"><default>-5</default></key>
        <graph edgedefault="undirected"><node id="a"><data key="t">08</data></node><node id="b"/>
        <node id="c"/><edge source="a" target="b"><data key="w">2</data></edge>
        <edge source="b" target="c"/></graph></graphml>"""
    )
    assert links(network) == ["a-b"]
    assert [about["team"] for about in network.attributes.values()] == ["08", "07", "07"]


def test_yeds_labels_name_the_nodes(read):
    drawn = '<data key="d"><y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode></data>'
    text = f"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns"
        xmlns:y="http://www.yworks.com/xml/graphml">
        <key id="d" for="node" yfiles.type="nodegraphics"/>
        <graph edgedefault="directed"><node id="n0">{drawn.format("Ann")}</node>
        <node id="n1">{drawn.format("Bob")}</node>
        <edge source="n0" target="n1"/></graph></graphml>"""
    assert links(read(text)) == ["Ann>Bob"]


def gexf(declared, *edges):
    nodes = "".join(f'<node id="{name}"/>' for name in "abcd")
    return f"""<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph timeformat="dateTime">
        {declared}<nodes>{nodes}</nodes><edges>{"".join(edges)}</edges></graph></gexf>"""


def test_gexfs_default_and_dynamic_weights(read):
    declared = """<attributes class="edge" mode="{}"><attribute id="weight" title="Weight"
        type="float"><default>5</default></attribute></attributes>"""
    plain, light = '<edge source="a" target="b"/>', '<edge source="b" target="c" weight="2"/>'
    assert links(read(gexf(declared.format("static"), plain, light), min_weight=3)) == ["a-b"]
    assert links(read(gexf("", plain, light), min_weight=1.5)) == ["b-c"]
    values = [
        f'<attvalue for="weight" value="{x}" start="2020-01-0{x + 1}T00:00"/>' for x in range(3)
    ]
    changing = f'<edge source="c" target="d"><attvalues>{"".join(values)}</attvalues></edge>'
    network = read(gexf(declared.format("dynamic"), light, changing))
    assert network.weighted_adjacency()[2, 3] == 3


def test_links_of_both_kinds(read):
    expected = ["a>b", "b>c", "c>b"]
    arc, mutual = (
        f'<edge source="{a}" target="{b}" type="{x}"/>'
        for a, b, x in [("a", "b", "directed"), ("b", "c", "mutual")]
    )
    assert links(read(gexf("", arc, mutual))) == expected
    text = gml('label "a"', 'label "b"', 'label "c"', edges=[(1, "2 directed 1"), (2, 3)])
    assert links(read(text)) == expected
    gephi = {
        "options": {"type": "mixed"},
        "nodes": [{"key": str(k), "attributes": {"label": name}} for k, name in enumerate("abc")],
        "edges": [
            {"source": "0", "target": "1", "attributes": {"weight": 2}},
            {"source": "1", "target": "2", "undirected": True},
            {"source": "0", "target": "2", "attributes": {"weight": 0}},
        ],
    }
    assert links(read(json.dumps(gephi))) == expected


@pytest.mark.parametrize("label", [r'"Al \"Ace\" Lee"', '"Al &#34;Ace&#34; Lee"'])
def test_quotes_in_a_pajek_label(read, label):
    network = read(f'*Vertices 2\n1 {label} 0.1 0.2 ic "red"\n2 "b\\"\n*Edges\n1 2\n')
    assert network.nodes == ['Al "Ace" Lee', "b\\"]

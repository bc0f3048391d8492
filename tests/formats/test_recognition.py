"""One reading fits and is used; or several do, and we ask."""

import gzip
import io
import json

import networkx as nx
import pytest

from apbema import InputError, read_network
from tests.formats.links import links, noted
from tests.formats.test_edge_lists import zipped

pytestmark = pytest.mark.filterwarnings("error::apbema.ReadWarning")
PAIRS = [tuple(pair) for pair in ("ab", "ac", "bc", "cd", "de", "ce")]
EXPECTED = sorted(map("-".join, PAIRS))
NUMBERED = ["1-2", "1-3", "2-3", "3-4", "3-5", "4-5"]
ROWS = ["0,1,1,0,0", "1,0,1,0,0", "1,1,0,1,1", "0,0,1,0,1", "0,0,1,1,0"]


def rows(layout, names="abcde"):
    named = dict(zip("abcde", names, strict=True))
    return "".join(layout.format(named[a], named[b], k=k) + "\n" for k, (a, b) in enumerate(PAIRS))


def matrix(top, names="abcde", after=[""] * 5):
    return f"{top}\n" + "".join(f"{n},{r}{x}\n" for n, r, x in zip(names, ROWS, after, strict=True))


CLEAR = {
    "sif": rows("{}\tpp\t{}"),
    "sif with its own words": rows("{} binds {}"),
    "sif with lists": "a pp b c\nb pd c\nc pp d e\nd pp e\n",
    "index without a header": rows("{k},{},{}"),
    "quoted comma under spaces": "from to note\n" + rows('{} {} "one, two"'),
    "string": "#node1\tnode2\tid\tx\ty\tz\tscore\n" + rows("{}\t{}\tP{k}\t0\t0\t0\t0.4"),
    "string's links": "protein1 protein2 a b c combined_score\n" + rows("{} {} 0 0 0 400"),
    "a time before the names": rows("May{k} {} {}"),
    "adjacency list": "a;b;c\nb;c\nc;d;e\nd;e\n",
    "adjacency list with blanks": "a b c\nb c\nc d e\nd e\ne\n",
    "adjacency list with colons": "a: b, c\nb: c\nc: d, e\nd: e\n",
    "survey": "who,pick 1,pick 2\na,b,c\nb,c,NA\nc,d,e\nd,e,\ne,c,d\n",
    "survey with other columns": "when,who,age,pal1,pal2\n"
    "Mon,a,9,b,c\nMon,b,8,c,\nTue,c,9,d,e\nTue,d,7,e,\nTue,e,8,,\n",
    "r's V1": matrix(",V1,V2,V3,V4,V5"),
    "r's row numbers": matrix(",a,b,c,d,e", "12345"),
    "remarks": matrix(",a,b,c,d,e,Remarks", after=[",new", ",", ",", ",left", ","]),
    "survey with its names last": "pal1,pal2,pal3,who\nb,c,,a\nc,,,b\nd,e,,c\ne,,,d\n,,,e\n",
    "total row": matrix("name,a,b,c,d,e") + "Total,2,2,4,2,2\n",
    "total column": matrix(",a,b,c,d,e,Sum", after=[",2", ",2", ",4", ",2", ",2"]),
    "both totals": matrix(",a,b,c,d,e,All", after=[",2", ",2", ",4", ",2", ",2"])
    + "All,2,2,4,2,2,12\n",
    "totals by another name": matrix(",a,b,c,d,e") + "Yhteensä,2,2,4,2,2\n",
    "missing triangle": ",a,b,c,d,e\na,NA,1,1,0,0\nb,NA,NA,1,0,0\nc,NA,NA,NA,1,1\n"
    "d,NA,NA,NA,NA,1\ne,NA,NA,NA,NA,NA\n",
    "node-link": json.dumps(nx.node_link_data(nx.Graph(PAIRS), edges="edges")),
    "d3": json.dumps(
        {
            "nodes": [{"name": name} for name in "abcde"],
            "links": [{"source": ord(a) - 97, "target": ord(b) - 97} for a, b in PAIRS],
        }
    ),
    "pajek with prose": 'My club\n*Description "x"\nmore of it\n*Vertices 5\n1 a\n2 b\n3 c\n4 d\n'
    "5 e\n*Partition p\n*Vertices 5\n1\n1\n1\n2\n2\n*Edges\n" + rows("{} {}", "12345"),
}


@pytest.mark.parametrize("kind", CLEAR)
def test_one_reading_fits(read, kind):
    network = read(CLEAR[kind])
    assert network.directed == kind.startswith("survey")
    assert (links(read(CLEAR[kind], directed=False)), network.n_nodes) == (EXPECTED, 5)
    assert network.notes[0].startswith("read as ")


def test_rs_changes_to_headings_are_undone(read):
    names = ["101", "Ann Lee", "3b", "o'd", "e"]
    assert read(matrix(",X101,Ann.Lee,X3b,o.d,e", names)).nodes == names


def test_a_weighted_matrix_is_not_its_own_header(read):
    assert links(read("0 .5 1.5 2.5\n.5 0 0 0\n1.5 0 0 1\n2.5 0 1 0\n")) == [
        "1-2",
        "1-3",
        "1-4",
        "3-4",
    ]


def test_a_node_may_be_called_total(read):
    assert read(matrix(",a,b,c,d,total", [*"abcd", "total"])).n_nodes == 5


def test_headings_among_the_links_are_a_link(read):
    assert read("go,on\non,from\nfrom,to\nto,go\n").n_links == 4


def test_incidence_matrices_have_two_kinds_of_node(read):
    text = ",x,y,Total\na,1,0,1\nb,1,1,2\nc,0,1,1\nTotal,2,2,4\n"
    assert links(read(text)) == ["a-x", "b-x", "b-y", "c-y"]
    assert links(read(text, directed=True)) == ["a>x", "b>x", "b>y", "c>y"]
    assert links(read("*Vertices 3 1\n*Matrix\n1 1\n")) == ["1-2", "1-3"]
    assert links(read(",1,2\n1,0,1\n2,1,0\n", format="incidence"))[0] == "column 1-row 2"


@pytest.mark.parametrize(("word", "directed"), [("Gerichtet", True), ("Non orienté", False)])
def test_gephi_in_other_languages(read, word, directed):
    assert read(f"Source,Target,Type\na,b,{word}\n").directed == directed


def test_netzschleuder_has_names_and_lone_nodes(read):
    tables = {"edges.csv": "# source, target\n0,2\n", "nodes.csv": "# index, name\n0,a\n1,b\n2,c\n"}
    network = read(zipped(**tables))
    assert (links(network), sorted(network.nodes)) == (["a-c"], ["a", "b", "c"])


@pytest.mark.parametrize(
    ("text", "named", "option", "expected"),
    [
        (rows("90{k} {} {}", "12345"), "--columns 2 3", {"columns": (2, 3)}, NUMBERED),
        (rows("{},{},{k}"), "--keep-zeros", {"keep_zeros": True}, EXPECTED),
        ("from,to,run\n" + rows("{},{},{k}"), "--drop-zeros", {"keep_zeros": False}, EXPECTED[1:]),
        ("5 6\n" + rows("{} {}", "12345"), "--header", {"header": True}, NUMBERED),
        ("p,q\nr,s\nt,u\nfrom,to\n" + rows("{},{}"), "--header", {"header": True}, EXPECTED),
        ("cat,dog\n" + rows("{},{}"), "--header", {"header": True}, EXPECTED),
        (
            "from,to\nto,be\nbe,from\n",
            "--no-header",
            {"header": False},
            ["be-from", "be-to", "from-to"],
        ),
        (
            "1 2 0\n0 0 3\n4 0 0\n",
            "--format matrix",
            {"format": "matrix"},
            ["1>1", "1>2", "2>3", "3>1"],
        ),
        ("g1 makes p1\ng2 makes p2\n", "--columns 1 3", {"columns": (1, 3)}, ["g1-p1", "g2-p2"]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(read, text, named, option, expected):
    with pytest.raises(InputError, match=named):
        read(text)
    assert links(read(text, **option)) == expected


def test_what_looks_like_data_is_not_dropped(read):
    assert "#tag-a" in links(read(rows("{},{}") + "#tag,a\n"))
    with pytest.raises(InputError, match="egdes is no section"):
        read("*Vertices 3\n*Edges\n1 2\n*Egdes\n2 3\n")


@pytest.mark.parametrize("text", ["giver,taker\n", "id,q1,q2,q3\n", "from,to,weight\n"])
def test_a_header_alone_is_no_link(read, text):
    with pytest.raises(InputError, match="header"):
        read(text)


@pytest.mark.parametrize(
    "graph",
    [nx.path_graph(9), nx.star_graph(8), nx.balanced_tree(2, 3), nx.grid_2d_graph(3, 4)],
    ids=["path", "star", "tree", "grid"],
)
@pytest.mark.parametrize("write", [nx.generate_edgelist, nx.generate_adjlist])
def test_what_networkx_lists_gets_no_question(read, graph, write):
    network = read("\n".join(write(graph)))
    assert (network.n_nodes, network.n_links) == (len(graph), graph.size())


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("UCINET DL", "dl\nnr=2, nc=2\ndata:\n1 0\n0 1\n"),
        ("UCINET DL", "DL n=3 format=edgelist1\ndata:\n1 2\n"),
        ("Graphviz DOT", '/* mine */\n# too\nstrict digraph "a, b" {\ngraph [x=1]\na -> b\n}'),
        ("LGL", "# a\nb 1\nc 2\n# b\nc 1\n"),
        ("LGL", "# a\nb\nc\n"),
        ("TGF", "1 a\n2 b\n#\n1 2 knows\n"),
        ("GDF", "nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b\n"),
        ("METIS", "% mine\n4 4\n2 4\n1 3\n2 4\n1 3\n"),
        ("METIS", "3 1 001\n2 7\n1 7\n\n"),
        ("DIMACS", "c mine\nc\np edge 3 2\ne 1 2\ne 2 3\n"),
    ],
)
def test_other_formats_are_refused_by_name(read, name, text):
    with pytest.raises(InputError, match=f"it is {name}, which apbema does not read; "):
        read(text)


def test_a_format_is_obeyed(read):
    square = "0 2 3 4\n2 0 0 0\n3 0 0 0\n4 0 0 0\n"
    assert links(read(square, format="matrix", header=False)) == ["1-2", "1-3", "1-4"]
    assert read("0 2 0 0\n2 0 3 0\n0 3 0 4\n0 0 4 0\n", format="matrix").n_links == 3
    assert links(read("3 3\n2 3\n1 3\n1 2\n", format="edges", header=True)) == NUMBERED[:3]
    assert links(read(matrix(",p,q,r,s,t"), format="matrix")) == EXPECTED
    with pytest.raises(InputError, match="not to the format matrix"):
        read(square, format="matrix", columns=(1, 2))


@pytest.mark.parametrize(
    "opened", [io.StringIO, lambda t: io.BytesIO(gzip.compress(t.encode("utf-16")))]
)
def test_an_open_file_is_read(opened):
    assert links(read_network(opened(rows("{},{}", "äbcde"))))[0] == "b-c"
    with pytest.raises(InputError, match="the open file: it is empty"):
        read_network(opened(""))


def test_header_0_means_what_it_means_in_pandas(read):
    assert links(read("cat,dog\n" + rows("{},{}"), header=0)) == EXPECTED
    with pytest.raises(InputError, match="header must be"):
        read(rows("{},{}"), header=2)


@pytest.mark.parametrize("weight", [1, 2.5])
@pytest.mark.parametrize("n", [30, 230])
@pytest.mark.parametrize("margins", ["none", "labels", "totals"])
def test_matrices_larger_than_the_sample(read, n, weight, margins):
    graph = nx.gnm_random_graph(n, 3 * n, seed=0)
    square = nx.to_pandas_adjacency(graph).add_prefix("n").add_prefix("n", axis=0) * weight
    oblong = square.iloc[:, :20].add_prefix("event ")
    for frame, size in (square, (n, 3 * n)), (oblong, (n + 20, (oblong > 0).sum().sum())):
        if margins == "totals":
            frame = frame.assign(Total=frame.sum(axis=1))
            frame.loc["Total"] = frame.sum()
        text = frame.to_csv(header=margins != "none", index=margins != "none")
        network = read(text)
        assert (network.n_nodes, network.n_links) == size


@pytest.mark.parametrize("end", ["", ",", ",,"])
def test_a_separator_at_the_end_of_each_row_shifts_no_label(read, end):
    lines = ["person,chess,golf,tea", "ann,1,0,1", "bob,0,1,0", "cy,1,0,0", "dee,0,0,1"]
    network = read("".join(f"{line}{end}\n" for line in lines))
    assert links(network) == ["ann-chess", "ann-tea", "bob-golf", "chess-cy", "dee-tea"]


def test_a_survey_may_have_a_title(read):
    network = read("Class 4,,\n,,\nname,friend1,friend2\na,b,c\nb,c,\nc,d,e\nd,e,\ne,c,d\n")
    assert (network.n_links, network.n_nodes) == (8, 5)
    assert noted(network, "skipped a title: line 1 (Class 4)")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('// mine\n{"nodes": [{"id": 1}, {"id": 2}], "links": []}', "its JSON is broken"),
        ("who,p,q,r\n,1,1,0\na,1,0,1\nb,0,1,0\nc,1,1,0\nd,0,0,1\n", "number 1 has no name"),
    ],
)
def test_stray_lines_do_not_become_nodes(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("ids", "expected"), [("70 50 60", ["70", "50", "60"]), ("7 7 6", ["0", "1", "2"])]
)
def test_netzschleuder_has_escaped_quotes_and_ids_of_its_own(read, ids, expected):
    names = [r"Al \"Scarface\" C", r'"Doe, \"J\""', r"back\slash"]
    rows = [f"{k},{own},{names[k]}\n" for k, own in enumerate(ids.split())]
    nodes = "# index, id, name\n" + "".join(rows)
    network = read(zipped(**{"edges.csv": "# source, target\n0,1\n1,2\n", "nodes.csv": nodes}))
    assert list(network.nodes) == ['Al "Scarface" C', 'Doe, "J"', r"back\slash"]
    assert network.ids == expected
    kept = [about.get("own_id", about["id"]) for about in network.attributes.values()]
    assert kept == ids.split()


def test_a_suffix_tells_what_the_content_cannot(read):
    assert links(read("g1 makes p1\ng2 makes p2\n", "genes.sif")) == ["g1-p1", "g2-p2"]
    assert links(read("1 2 3\n2 3 4\n", "near.adjlist")) == ["1-2", "1-3", "2-3", "2-4"]

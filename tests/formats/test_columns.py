"""Which columns are endpoints, weights, attributes or known groups."""

import networkx as nx
import pytest

from apbema import InputError
from apbema.formats.known_groups import labels_in_network, read_labels
from tests.formats.links import links

pytestmark = pytest.mark.filterwarnings("error")
CLUB = nx.karate_club_graph()


def table(header, row, delimiter=","):
    rows = (row(k, 100 + a, 100 + b) for k, (a, b) in enumerate(CLUB.edges))
    return "\n".join(delimiter.join(map(str, cells)) for cells in [header.split(), *rows] if cells)


@pytest.mark.parametrize("headed", [True, False])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            "Time id1 id2 c1 c2",
            lambda k, a, b: (9000 + k // 4 * 20, a, b, "ABC"[a % 3], "ABC"[b % 3]),
        ),
        ("year1 year2 who whom", lambda k, a, b: (a % 2, b % 2, a, b)),
        ("p sex_p q sex_q", lambda k, a, b: (a, "FM"[a % 2], b, "FM"[b % 2])),
    ],
)
def test_node_attributes_are_not_taken_for_endpoints(read, header, row, headed):
    network = read(table(header if headed else "", row, "\t"))
    assert (network.n_nodes, network.n_links, network.link_weights) == (34, 78, None)


def test_two_pairs_that_could_be_the_endpoints_are_asked_about(read):
    text = table("id1 id2 room1 room2", lambda k, a, b: (a, b, "xyz"[k % 3], "xyz"[k // 3 % 3]))
    with pytest.raises(InputError, match=r"(?s)--columns id1 id2.*--columns room1 room2"):
        read(text)
    assert read(text, columns=("id1", "id2")).n_links == 78


def test_weights_under_any_heading(read):
    text = "source,target,year,overlap,rank\na,b,1999,0,1\nb,c,2001,7,2\n"
    with pytest.raises(InputError, match=r"(?s)'overlap', 'rank' holds.*--weight-column rank"):
        read(text, weights="strong")
    assert links(read(text, min_weight=2, weight_column="rank")) == ["b-c"]
    assert links(read(text.replace("rank", "date"))) == ["b-c"]
    assert links(read("source,target,weight\na,b,−2\nb,c,7\n", min_weight=0)) == ["b-c"]
    gap = "source,target,weight\na,b,NA\nb,c,7\nc,d,1\n"
    assert links(read(gap)) == ["a-b", "b-c", "c-d"]
    chosen = read(gap, min_weight=2)
    assert (links(chosen), chosen.unknown.nnz) == (["b-c"], 2)


def test_counts_by_two_kinds_of_name_are_an_incidence_matrix(read):
    network = read(",oak,elm,ash,yew\nwren,0,4,0,1\nowl,9,0,0,0\ntit,0,2,3,0\n")
    assert (network.n_nodes, network.n_links) == (7, 5)


def test_a_matrix_with_its_names_last(read):
    assert links(read("c,b,a,who\n0,1,0,a\n1,0,1,b\n0,1,0,c\n")) == ["a-b", "b-c"]


def test_two_kinds_of_node_under_the_same_numbers(read):
    rows = "\n1,1\n1,2\n2,2\n3,1\n"
    with pytest.raises(InputError, match="--two-mode"):
        read("author_id,paper_id" + rows)
    assert "author 1-paper 1" in links(read("author,paper" + rows, two_mode=True))
    assert read(rows, two_mode=True).n_nodes == 5
    assert read(",1,2\n1,1,0\n2,1,1\n", two_mode=True).n_nodes == 4
    for header in "user_id,friend_id", "follower,followee", "id1,id2":
        assert read(header + rows).n_nodes == 3
    assert read("author,paper" + rows, two_mode=False).n_nodes == 3


def test_known_groups_from_a_table_of_nodes(read, saved):
    network = read("a,b\nb,c\n")
    one = saved("Id,Label,team,height\na,Ann,x,1.6\nb,Bob,x,1.6\nc,Cy,y,1.8\n", "one.csv")
    assert read_labels(one, network) == {"a": "x", "b": "x", "c": "y"}
    two = saved("team,id,sex\nx,a,f\nx,b,m\ny,c,m\n", "two.csv")
    with pytest.raises(InputError, match=r"(?s)of the columns 'team', 'sex'.*--label-column sex"):
        read_labels(two, network)
    assert read_labels(two, network, label_column="Sex") == {"a": "f", "b": "m", "c": "m"}


@pytest.mark.parametrize("writer", [nx.generate_gml, nx.generate_graphml, nx.generate_gexf])
def test_known_groups_from_the_networks_own_file(read, writer):
    network = read("\n".join(writer(CLUB)))
    assert labels_in_network(network, "Club") == {str(k): club for k, club in CLUB.nodes("club")}
    with pytest.raises(InputError, match=r"no attribute 'side'; they have .*club"):
        labels_in_network(network, "side")

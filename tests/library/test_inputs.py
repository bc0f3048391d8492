"""What `fit` accepts, and how it checks it."""

import io

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from apbema import Confidence, InputError, Network, compare, fit, read_network, scan_heterogeneity
from apbema.experiments.generation import generate
from apbema.inputs.convert import as_network
from apbema.kernels.two_groups import Pattern
from apbema.network.confidence import entry_weights
from tests.samples import CLIQUE

CLUB = nx.relabel_nodes(nx.karate_club_graph(), "m{}".format)
FRAME = nx.to_pandas_adjacency(CLUB)
LEADERS = {f"m{k}" for k in (0, 1, 2, 3, 32, 33)}
LINKS = nx.to_pandas_edgelist(CLUB)
FORMS = {
    **{dtype: FRAME.astype(dtype) for dtype in ("int8", "float16", "Int64", "Float32", "object")},
    "boolean": (FRAME > 0).astype("boolean"),
    "sparse": FRAME.astype(pd.SparseDtype(float, 0)),
    "columns in another order": FRAME.iloc[:, ::-1],
    "only columns named": FRAME.reset_index(drop=True),
    "links": LINKS,
    "links, named late": LINKS[["weight", "target", "source"]],
    "links without familiar headings": LINKS.set_axis(["a", "b", "n"], axis=1),
    "igraph": igraph.Graph.TupleList(CLUB.edges(data="weight"), weights=True),
    "weights in a Network": Network(nx.to_scipy_sparse_array(CLUB), list(CLUB)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_keeps_its_names_and_gives_the_same_fit(form):
    result = fit(FORMS[form], n_starts=30)
    assert result.communities()[1] == LEADERS
    assert result.log_likelihood == pytest.approx(-333.171, abs=0.001)


def test_numbered_nodes_match_across_and_down():
    frame = pd.DataFrame([[0, 1], [0, 0]], index=[7, 9], columns=["9", "7"])
    network = as_network(frame)
    assert (network.nodes, network.adjacency.toarray().tolist()) == ([7, 9], [[1, 0], [0, 0]])


def test_a_square_frame_of_links_is_no_matrix():
    assert as_network(pd.DataFrame({"u": [5, 6], "v": [6, 7]})).nodes == [5, 6, 7]


def test_a_plain_list_follows_the_numbers_of_the_nodes():
    club = nx.karate_club_graph()
    factions = [faction for _, faction in club.nodes(data="club")]
    rows = nx.to_pandas_edgelist(club).sample(frac=1, random_state=0)
    for given in rows, read_network(io.StringIO(rows.to_csv(index=False))):
        result = fit(given, start=factions, refine=False)
        assert list(map(int, compare(factions, result).moved)) == [8]


def test_a_matrix_in_a_frame_keeps_the_order_of_its_rows():
    frame = nx.to_pandas_adjacency(nx.path_graph([5, 3, 9, 1]))
    assert as_network(frame).nodes == [5, 3, 9, 1]


def test_igraph_keeps_its_direction_and_lone_nodes():
    network = as_network(igraph.Graph(4, [(0, 1), (2, 1)], directed=True))
    assert (network.n_nodes, network.n_links, network.directed) == (4, 2, True)


@pytest.mark.parametrize(("weight", "cause"), [(-1, "negative"), (np.nan, "NaN")])
def test_bad_weights_are_refused_from_every_form(weight, cause):
    graph = nx.Graph([(0, 1, {"weight": weight}), (1, 2, {"weight": 1})])
    matrix = nx.to_numpy_array(graph)
    for form in graph, matrix, igraph.Graph.from_networkx(graph):
        with pytest.raises(InputError, match=cause):
            as_network(form)
    with pytest.raises(InputError, match=cause):
        Network(matrix, range(3))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fit(FRAME.add_prefix("event ")), "format='incidence'"),
        (lambda: fit(LINKS.assign(weight=LINKS.weight - 2)), "min_weight=0"),
        (lambda: fit(FRAME.astype(object).replace(0, "nil")), "'nil'"),
        (lambda: fit(np.eye(3), yes=[1]), "is for tables"),
        (lambda: fit([[0, 1], [1]]), "rows differ in length"),
        (lambda: Network(np.triu(np.ones((3, 3))), "abc"), "directed=True"),
        (lambda: Network(np.ones((3, 3)), "ab"), "3 rows for 2 nodes"),
        (lambda: Network.from_links("ab", [0], [2]), "positions among the 2 nodes"),
        (lambda: scan_heterogeneity(CLUB, w=0.5), "takes no w"),
        (lambda: Network(np.ones((3, 3)), "aba"), "two nodes have the name 'a'"),
        (lambda: Network.from_links("aba", [0], [1]), "two nodes have the name 'a'"),
        (lambda: fit(CLUB, confidence={0: 1}), "pairs of nodes to numbers"),
        (lambda: fit(CLUB, confidence=FRAME.rename({"m3": "x"})), "differ in names: m3"),
        (lambda: read_network(io.StringIO("a,b"), header=1), "header must be True"),
        (lambda: fit(CLUB, threads=0), "threads must be"),
    ],
)
def test_refusals_name_the_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_result_is_readable_and_gives_a_frame():
    result = fit(CLUB)
    assert "n_groups=2, sizes=[28, 6], objective=-333.175" in repr(result)
    frame = result.to_frame()
    assert list(frame) == ["group", "q0", "q1"]
    assert set(frame.index[frame.group == 1]) == LEADERS
    assert frame.q1.tolist() == result.memberships[:, 1].tolist()


def test_one_trusted_pair_leaves_the_others_as_they_are():
    assert fit(CLUB, confidence={("m0", "m1"): 20}).communities()[1] == LEADERS


@pytest.mark.parametrize(
    ("confidence", "unit"),
    [
        (Confidence({(0, 1): 50}, default=2), 2),
        (Confidence(default=2, links=6), 6),
        (Confidence({(0, 1): 1, (1, 2): 3}, default=0), 2),
        (Confidence({(0, 2): 8}, default=0, links=4), 8),
    ],
)
def test_the_unit_is_the_larger_median(confidence, unit):
    path = as_network(nx.path_graph(4))
    weights = entry_weights(confidence, path)
    given = [*confidence.pairs.values(), confidence.default]
    assert max(given) / max(*weights.values, weights.default, 0) == unit


@pytest.mark.parametrize("pattern", [Pattern(link=0.1), Pattern(null=0.1), Pattern(block=0.1)])
def test_fig10s_patterns_are_not_rescaled(pattern):
    _, _, A, planted, _ = generate(CLIQUE, 1, 0)
    weights = entry_weights(pattern.dense(A, planted == 0), as_network(A))
    assert (weights.default, weights.values.max()) == pytest.approx((0.1, 1))


@pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
def test_a_frame_of_confidence_is_aligned_by_name():
    trust = FRAME.clip(upper=3) + 0.5
    expected = fit(CLUB, confidence=trust.to_numpy(), n_starts=5).objective
    shuffled = trust.sample(frac=1, random_state=0).iloc[:, ::-1]
    for frame in trust, shuffled, pd.DataFrame(trust.to_numpy()):
        assert fit(CLUB, confidence=frame, n_starts=5).objective == pytest.approx(expected)


def test_directed_overrides_what_the_input_says():
    arcs = pd.DataFrame({"source": [0, 1, 2], "target": [1, 0, 0]})
    assert as_network(arcs).n_links == 2
    assert as_network(arcs, directed=True).adjacency.toarray()[:, 0].tolist() == [0, 1, 1]
    assert as_network(as_network(arcs, directed=True), directed=False).n_links == 2
    for undirected in (
        nx.path_graph(3),
        as_network(nx.path_graph(3)),
        nx.to_numpy_array(nx.path_graph(3)),
    ):
        assert as_network(undirected, directed=True).n_links == 4

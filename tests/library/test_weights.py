"""The one step from weights to links, for every kind of input."""

import io
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from apbema import InputError, Network, ReadWarning, fit, read_network, scan_heterogeneity
from apbema.inputs.convert import as_network

pytestmark = pytest.mark.filterwarnings("error::apbema.ReadWarning")


def similarities(directed=False, n=14, seed=0):
    """Complete, with heavy links within two halves, and a few negative ones between them."""
    rng, half = np.random.default_rng(seed), np.arange(n) % 2
    W = rng.uniform(-0.1, 0.3, (n, n)) + (half == half[:, None]) - np.eye(n)
    W = (W if directed else np.triu(W) + np.triu(W).T) * (1 - np.eye(n))
    return nx.from_numpy_array(W, create_using=nx.DiGraph if directed else nx.Graph)


def pairs(network):
    endpoints = zip(*network.adjacency.nonzero(), strict=True)
    return {(str(network.nodes[i]), str(network.nodes[j])) for i, j in endpoints}


def every_form(graph, **options):
    frame, directed = nx.to_pandas_edgelist(graph), graph.is_directed()
    matrix = nx.to_pandas_adjacency(graph)
    objects = [graph, matrix, matrix.to_numpy(), nx.to_scipy_sparse_array(graph)]
    objects += [igraph.Graph.from_networkx(graph)]
    objects += [] if directed else [frame, frame.rename(columns={"weight": "cosine"})]
    yield from (as_network(each, **options) for each in objects)
    for text in matrix.to_csv(), "\n".join(nx.generate_gml(graph)):
        yield read_network(io.StringIO(text), **options)
    for table in frame, frame.rename(columns={"weight": "cosine"}):
        yield read_network(io.StringIO(table.to_csv(index=False)), directed, **options)
    text = io.StringIO(frame.to_csv(index=False))
    yield as_network(read_network(text, directed, weights="ignore"), **options)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("options", [{"weights": "strong"}, {"min_weight": 0.5}])
def test_every_form_keeps_the_same_links(directed, options):
    expected = {(str(i), str(j)) for i in range(14) for j in range(i % 2, 14, 2) if i != j}
    for network in every_form(similarities(directed), **options):
        assert (pairs(network), network.directed) == (expected, directed)
        assert any("negative" in note for note in network.notes)
        assert any(note.startswith(f"kept {84 if directed else 42} of") for note in network.notes)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_strong_links_need_no_unit_and_leave_no_node_alone(directed, seed):
    rng = np.random.default_rng(seed)
    W = rng.pareto(1, (40, 40)) * (rng.random((40, 40)) < 0.1)
    W = (W if directed else W + W.T) + np.diag(rng.integers(2, size=40) * 1e4)
    kept = as_network(W, "strong").adjacency.toarray()
    assert kept.sum() < (W > 0).sum()
    assert np.array_equal(kept, as_network(W * 1e-9 / 7, "strong").adjacency.toarray())
    for axis in 0, 1:
        assert np.array_equal(*((M * (1 - np.eye(40))).any(axis) for M in (kept, W)))
    assert np.array_equal(as_network((W > 0) * 0.1, "strong").adjacency.toarray(), W > 0)


def test_repeats_add_up_and_a_matrix_counts_once():
    log = [("a", "b"), ("b", "a"), ("a", "b"), ("b", "c"), ("c", "c"), ("c", "c")]
    text = io.StringIO("source,target\n" + "\n".join(map(",".join, log)))
    for network in read_network(text, min_weight=3), as_network(nx.MultiGraph(log), min_weight=3):
        assert pairs(network) == {("a", "b"), ("b", "a")}
    for matrix in [[0, 2], [2, 0]], Network(np.array([[0, 2], [2, 0]]), "ab"):
        with pytest.raises(InputError, match="the heaviest weighs 2"):
            as_network(matrix, min_weight=3)


def test_weights_that_cancel_are_a_link_if_weights_are_ignored():
    text = "source,target,weight\na,b,1\nb,a,-1\nb,c,2\n"
    assert read_network(io.StringIO(text), weights="ignore").n_links == 2
    assert read_network(io.StringIO(text), min_weight=1).n_links == 1


def test_fit_and_scan_take_the_options_and_apply_them_once():
    graph = similarities()
    result = fit(graph, weights="strong")
    assert result.labels.tolist() == [0, 1] * 7
    assert "kept 42 of 91 links" in " ".join(result.notes)
    assert fit(as_network(graph, "strong"), weights="strong").objective == result.objective
    scan = scan_heterogeneity(graph, step=1, min_weight=0.5)
    assert scan.branches[0].objective[-1] == pytest.approx(result.objective)


def test_ignoring_weights_warns_only_where_it_may_hide_the_groups():
    dense = abs(nx.to_numpy_array(similarities()))
    ratings = np.random.default_rng(0).integers(0, 6, (200, 12))
    with pytest.raises(InputError, match="91 of its 91 pairs have a weight"):
        as_network(dense)
    thinner = dense * (dense > 0.1)
    for doubtful in lambda: as_network(thinner), lambda: as_network(ratings, two_mode=True):
        with pytest.warns(ReadWarning, match="dense.*--weights strong or --min-weight"):
            doubtful()
    network = read_network(io.StringIO("source,target,weight\na,b,-1\nb,c,1"), weights="ignore")
    with warnings.catch_warnings(action="error"):
        assert as_network(network).n_links == 2
        assert as_network(dense, "ignore").n_links == as_network((dense > 0) * 3).n_links == 91
        for graph in nx.karate_club_graph(), nx.les_miserables_graph():
            assert "weights were ignored" in as_network(graph).notes[-1]


@pytest.mark.parametrize(
    "options", [{"weights": True}, {"min_weight": np.nan}, {"min_weight": "3"}]
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        fit(nx.path_graph(3), **options)


def test_two_kinds_of_node_in_python():
    seen = np.array([[5, 5, 1], [1, 0, 5]])
    assert as_network(seen, two_mode=True).n_nodes == as_network(seen.T, two_mode=True).n_nodes == 5
    frame = pd.DataFrame(seen, ["ann", "bob"], list("xyz"))
    assert {("ann", "x"), ("bob", "z")} < pairs(strong := as_network(frame, "strong", None, True))
    assert strong.n_links == 3
    links = pd.DataFrame({"user": [1, 1, 2], "film": [1, 2, 2]})
    assert ("user 1", "film 1") in pairs(as_network(links, two_mode=True))
    with pytest.raises(InputError, match="two_mode=True"):
        fit(seen)

import subprocess
import sys
import tracemalloc
import warnings

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import apbema
from apbema import Confidence, InputError, SearchWarning, fit, metrics
from benchmarks.tools import nmi, planted
from tests.samples import FACTION, LEADERS, partition, random_matrix, random_weights, real

pytestmark = pytest.mark.filterwarnings("ignore::apbema.SearchWarning")


@pytest.mark.parametrize(
    ("name", "c", "best"),
    [("karate", 2, -333.175), ("dolphins", 2, -889.911), ("football", 12, -2042.07)],
)
def test_defaults_reach_the_best_known_maximum_for_ten_seeds(name, c, best):
    network = real(name)
    assert [fit(network, c, seed).objective for seed in range(10)] == pytest.approx(
        [best] * 10, abs=0.005
    )


def test_result_is_consistent():
    result = fit(real("karate"))
    assert result.communities()[1] == LEADERS
    assert result.log_likelihood == pytest.approx(-333.171, abs=0.001)
    assert result.labels.tolist() == result.memberships.argmax(axis=1).tolist()
    assert result.pi == pytest.approx(result.memberships.mean(axis=0))
    A = real("karate").adjacency.toarray()
    assert result.rho == pytest.approx(result.memberships.T @ A / (34 * result.pi[:, None]))
    objectives = [maximum.objective for maximum in result.maxima]
    assert objectives == sorted(objectives, reverse=True)
    assert objectives[0] == result.objective
    assert sum(maximum.n_starts for maximum in result.maxima) == result.settings["n_starts"]
    assert len({maximum.labels.tobytes() for maximum in result.maxima}) == len(objectives)


@pytest.mark.filterwarnings("ignore:invalid escape sequence")  # in StepMix's source
def test_stepmix_finds_the_same_log_likelihood():
    from stepmix.stepmix import StepMix

    A = real("karate").adjacency.toarray().astype(float)
    peer = StepMix(2, measurement="bernoulli", n_init=50, random_state=0, verbose=0, progress_bar=0)
    assert peer.fit(A).score(A) * len(A) == pytest.approx(fit(A).log_likelihood, abs=0.001)


@pytest.mark.parametrize("options", [{"w": 0}, {"model": "newman-leicht"}])
def test_without_heterogeneity_karate_splits_into_its_factions(options):
    assert fit(real("karate"), **options).communities()[1] == FACTION


def test_float32_search_reports_a_float64_objective():
    plain = {"start": "uniform-rho", "refine": False}
    coarse, fine = (fit(real("karate"), tol=tol, **plain) for tol in (1e-5, 1e-10))
    assert coarse.objective == pytest.approx(fine.objective, abs=1e-5)


def test_every_kind_of_input_gives_the_same_result():
    graph = nx.karate_club_graph()  # its weights are strengths, and must not count
    kinds = graph, nx.MultiGraph(graph), nx.to_numpy_array(graph), nx.to_scipy_sparse_array(graph)
    assert len({fit(kind).objective for kind in kinds}) == 1


def test_node_order_is_irrelevant_even_to_one_start():
    graph = nx.les_miserables_graph()
    shuffled = nx.Graph()
    shuffled.add_nodes_from(np.random.default_rng(0).permutation(list(graph)).tolist())
    shuffled.add_edges_from(graph.edges)
    confidence = {("Valjean", "Javert"): 0.2, ("Napoleon", "Cosette"): 0}
    one, other = (
        fit(g, 4, n_starts=1, start="random", confidence=confidence) for g in (graph, shuffled)
    )
    assert one.nodes != other.nodes
    assert partition(one) == partition(other)
    assert one.objective == other.objective


def test_directed_groups_share_their_outgoing_links():
    star = nx.DiGraph((0, leaf) for leaf in range(1, 7))
    assert fit(star, 2, direction="out").communities() == [set(range(1, 7)), {0}]


@pytest.mark.parametrize("w", [0, 0.5])
def test_degree_constraint_holds(w):
    network = real("dolphins")
    result, degrees = fit(network, 3, w=w, n_starts=10), network.adjacency.toarray().sum(axis=1)
    of_groups = degrees @ result.memberships / result.memberships.sum(axis=0)
    assert result.rho.sum(axis=1) == pytest.approx(w * of_groups + (1 - w) * degrees.mean())


@pytest.mark.parametrize("matrix", [np.zeros((5, 5)), np.ones((5, 5)), np.eye(5), np.zeros((1, 1))])
@pytest.mark.parametrize("options", [{}, {"w": 0}, {"model": "newman-leicht"}, {"tol": 1e-4}])
def test_degenerate_networks_give_no_nan(matrix, options):
    result = fit(matrix, min(2, len(matrix)), n_starts=12, **options)
    for values in (
        result.memberships,
        result.pi,
        result.rho,
        result.objective,
        result.log_likelihood,
    ):
        assert np.isfinite(values).all()


def test_constant_confidence_is_apbema():
    A = random_matrix(0)
    for confidence in np.full(A.shape, 7.0), Confidence(default=0.01):
        assert fit(A, confidence=confidence).objective == pytest.approx(fit(A).objective)


@pytest.mark.parametrize("w", [1, 0.5])
def test_entries_of_confidence_zero_play_no_part(w):
    A, omega = random_matrix(0, directed=True), random_weights(0)
    one, other = (
        fit(B, 3, w=w, confidence=omega, n_starts=14) for B in (A, np.where(omega, A, 1 - A))
    )
    assert one.objective == pytest.approx(other.objective)
    assert one.labels.tolist() == other.labels.tolist()


def test_every_form_of_confidence_means_the_same():
    A = random_matrix(0)
    omega = np.where(A, 0.5, 2.0)
    omega[0, 1] = omega[1, 0] = 4
    forms = omega, sparse.csr_array(omega), Confidence({(0, 1): 4}, default=2, links=0.5)
    objectives = [fit(A, confidence=form, n_starts=10).objective for form in forms]
    assert objectives == pytest.approx([objectives[0]] * 3)
    assert objectives[0] != pytest.approx(fit(A, confidence=omega, weighted_e_step=False).objective)


@pytest.mark.parametrize("c", [1, 2, 4, 6])
def test_auto_finds_the_planted_number_of_groups(c):
    graph = nx.planted_partition_graph(c, 240 // c, 16 * c / 240, 4 / 240, seed=c)
    result = fit(graph, "auto", n_starts=12)
    assert result.n_groups == c == max(result.group_scores, key=result.group_scores.get)


@pytest.mark.parametrize(
    "options", [{}, {"w": 0.5, "confidence": Confidence({(0, 1): 0}, links=0.9)}]
)
def test_large_sparse_network_needs_no_square_array(options):
    network, groups = planted(20_000)
    fit(planted(400)[0], 4, n_starts=1)  # compile before memory is traced
    tracemalloc.start()
    result = fit(network, 4, **options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000**2 / 4
    assert nmi(groups, result.labels) > 0.99


def test_warns_of_a_search_that_was_cut_short():
    with pytest.warns(SearchWarning, match="not converged after 1 iterations"):
        assert not fit(real("karate"), n_starts=1, max_iter=1, refine=False).converged
    with pytest.warns(SearchWarning, match="raise max_groups"):
        fit(real("football"), "auto", n_starts=4, max_groups=3)


def test_a_sound_search_does_not_warn():
    warnings.simplefilter("error")  # a mark would lose to the module's
    assert fit(real("dolphins")).converged


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"network": np.ones((2, 3))}, "must be square"),
        ({"network": np.full((2, 2), np.nan)}, "NaN"),
        ({"network": -np.ones((2, 2))}, "negative"),
        ({"network": "karate.gml"}, "read_network"),
        ({"network": nx.Graph()}, "no nodes"),
        ({"n_groups": 0}, "at least 1"),
        ({"n_groups": 2.5}, "whole number"),
        ({"n_groups": "many"}, "'auto'"),
        ({"n_groups": 25}, "among 24 nodes"),
        ({"seed": -1}, "seed"),
        ({"w": 1.5}, "from 0 to 1"),
        ({"tol": -1}, "tol"),
        ({"start": "planted"}, "start must be one of"),
        ({"model": "newman-leicht", "w": 0}, "neither w nor"),
        ({"confidence": np.zeros((24, 24))}, "every confidence weight is 0"),
        ({"confidence": np.ones((2, 2))}, "shape"),
        ({"confidence": {(0, 1): -1}}, "at least 0"),
        ({"confidence": {(0, 99): 1}}, "99, which is not a node"),
        ({"confidence": {(0, 1): 1, (1, 0): 0}}, "two confidence weights"),
    ],
)
def test_bad_arguments_name_the_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        fit(**{"network": random_matrix(0)} | arguments)


def test_one_found_group_is_complete_failure():
    counts = metrics.confusion(np.array([0, 1, 1, 1]), np.zeros(4, int))
    assert (metrics.error_rate(counts), metrics.nmi(counts)) == (1, 0)
    assert metrics.misplaced(counts).tolist() == [1, 0]


def test_the_public_names_load_neither_matplotlib_nor_pandas_nor_snakemake():
    code = "import sys; from apbema import *; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True
    ).stdout.split()
    assert "apbema.search.scan" in loaded
    assert not {"matplotlib", "pandas", "snakemake", "igraph"} & set(loaded)
    assert not hasattr(apbema, "no_such_name")

import warnings
from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy import integrate, sparse, stats

from apbema import InputError, SearchWarning, fit, metrics
from apbema.experiments.generation import generate
from apbema.extension import limits
from apbema.fitting.blocks.chains import Sampler
from apbema.fitting.blocks.posterior import Posterior
from apbema.kernels import equal_halves, gibbs
from apbema.kernels.alignment import aligned_means
from apbema.model import block_models
from apbema.model.block_models import BlockCounts, BlockModel, log_joint, log_likelihoods, log_prior
from apbema.search.models import DEGREE_CORRECTED
from apbema.search.options import SearchRequest
from apbema.search.workers import Workers
from benchmarks.limit import best_possible, misplaced
from benchmarks.tools import heavy_tailed, nmi
from tests.samples import BLOCKS, CLIQUE, prepare, random_matrix, real

pytestmark = pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
MODELS = [BlockModel(*flags) for flags in product([False, True], repeat=2)]
NAMES = ["block", "degree-corrected"]
DRAWS = 20_000


def partitions(n, c):
    return np.array(list(product(range(c), repeat=n)))


@pytest.mark.parametrize("directed", [False, True])
def test_the_block_model_sums_to_one_over_networks_and_partitions(directed):
    places = ~np.eye(3, dtype=bool) if directed else np.triu(np.ones((3, 3), bool), 1)
    total = 0
    for links, labels in product(partitions(places.sum(), 2), partitions(3, 2)):
        A = np.zeros((3, 3))
        A[places] = links
        counts = BlockCounts.of(A if directed else A + A.T, labels, 2)
        total += np.exp(log_joint(counts, BlockModel(False, directed)))
    assert total == pytest.approx(1)


def test_the_degree_corrected_model_is_the_product_that_it_claims():
    # The path 0 – 1 – 2 in the groups {0, 1} and {2}: one link of each kind.
    def density(mean):
        return stats.poisson.pmf(1, mean) * stats.expon.pdf(mean)

    kinds = integrate.quad(density, 0, np.inf)[0] ** 2
    # Of the first group's three stubs, two are node 1's, and either may go to the other group.
    dealt, totals = 2 / 3, 3 * 1
    A, model = nx.to_numpy_array(nx.path_graph(3)), BlockModel(True, False)
    counts = BlockCounts.of(A, np.array([0, 0, 1]), 2)
    ours = log_likelihoods(counts, model) + block_models.degree_term(A.sum(1), A.sum(0), model)
    assert np.exp(ours) == pytest.approx([kinds / 2 * dealt * totals] * 2)


@pytest.mark.parametrize("n", [300, 2000])
def test_heavy_tails_alone_are_no_groups(n):
    degrees = np.minimum(3 * (1 + np.random.default_rng(n).pareto(1.5, n)), 100).astype(int)
    degrees[0] += degrees.sum() % 2
    for generator in nx.expected_degree_graph, nx.configuration_model:
        graph = nx.Graph(generator(degrees.tolist(), seed=0))
        assert fit(graph, "auto", model="degree-corrected").n_groups == 1


def test_groups_in_noise_do_not_persist_and_faint_ones_do():
    def persists(graph, c):
        network = prepare(graph)
        options = SearchRequest(seed=0, model=DEGREE_CORRECTED).options_for(network, c)
        sampler = Sampler(network, options, Workers())
        return sampler.posterior.persists(sampler.search()[0][0].labels)

    assert not persists(heavy_tailed(4000, inside=0.25)[0], 2)
    assert persists(heavy_tailed(4000, inside=0.62)[0], 4)


@pytest.mark.parametrize("directed", [False, True])
def test_free_blocks_share_their_links_by_a_flat_prior_and_tied_ones_equally(directed):
    A, labels = random_matrix(2, 6, directed, density=0.4), np.arange(6) % 3
    counts, rng = BlockCounts.of(A, labels, 3), np.random.default_rng(0)
    between = ~np.eye(3, dtype=bool) if directed else np.triu(np.ones((3, 3), bool), 1)
    ratio = 1
    for links in counts.arcs.diagonal() / (2 - directed), counts.arcs[between]:
        shares = rng.dirichlet(np.ones(len(links)), 200_000)
        ratio *= ((shares * len(links)) ** links).prod(axis=1).mean()
    free, tied = log_likelihoods(counts, BlockModel(True, directed))
    assert np.exp(free - tied) == pytest.approx(ratio, rel=0.02)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize(("n", "c"), [(6, 2), (4, 3)])
@pytest.mark.slow
def test_the_sampler_has_the_exact_posterior(model, tied, n, c):
    A, every = random_matrix(3, n, model.directed, density=0.55), partitions(n, c)
    A[0, 0] = 1  # self-loops play no part
    counts = [BlockCounts.of(A, labels, c) for labels in every]
    both = np.exp([log_likelihoods(each, model) + log_prior(each.sizes) for each in counts])
    exact, other = (both / both.sum(axis=0)).T[[int(tied), int(not tied)]]

    chain = gibbs.Chain(gibbs.Graph.of(sparse.csr_array(A), model), model, np.zeros(n), c)
    rng, samples = np.random.default_rng(0), np.empty((DRAWS, n), int)
    probabilities = np.zeros((DRAWS, 6, n, c), np.float32)
    for k in range(DRAWS):
        chain.sweep(np.ones(6), tied, rng, probabilities[k])
        samples[k] = chain.labels
    seen = np.bincount(samples @ c ** np.arange(n)[::-1], minlength=c**n)
    assert stats.chisquare(seen, DRAWS * exact).pvalue > 1e-4
    assert stats.chisquare(seen, DRAWS * other).pvalue < 1e-4
    assert np.array_equal(chain.counts.arcs, BlockCounts.of(A, samples[-1], c).arcs)
    # The last node was drawn beside the others as they now stand.
    together = np.take_along_axis(probabilities[:, -1, -1], samples[:, :-1], axis=1).mean(axis=0)
    assert together == pytest.approx(exact @ (every[:, :-1] == every[:, -1:]), abs=0.01)


@pytest.mark.parametrize("model", MODELS)
def test_merge_gains_are_those_of_merging(model, monkeypatch):
    monkeypatch.setattr(block_models, "PRIOR_SHARES", (1, 1e-300))
    A, labels = random_matrix(0, 30, model.directed), np.random.default_rng(0).integers(5, size=30)
    first, second, gains = block_models.merge_gains(BlockCounts.of(A, labels, 5), model)
    merged = [
        np.unique(np.where(labels == b, a, labels), return_inverse=True)[1]
        for a, b in zip(first, second, strict=True)
    ]
    counts = [BlockCounts.of(A, each, 4) for each in merged]
    direct = [log_likelihoods(each, model)[0] + log_prior(each.sizes) for each in counts]
    assert np.ptp(gains - direct) < 1e-8


def test_alignment_undoes_any_renumbering():
    labels, rng = np.arange(40) % 4, np.random.default_rng(0)
    chains = np.eye(4, dtype=np.float32)[[rng.permutation(4)[labels] for _ in range(20)]]
    assert (aligned_means([chains[:5], chains[5:]], labels) == np.eye(4)[labels]).all()


@pytest.mark.parametrize(("ensemble", "point", "most"), [(BLOCKS, 7, 0.17), (CLIQUE, 10, 0.036)])
@pytest.mark.slow
def test_the_block_model_beats_apbema_on_the_papers_benchmarks(ensemble, point, most):
    def error(model):
        networks = [generate(ensemble, point, index) for index in range(25)]
        found = [fit(each.adjacency, model=model).labels for each in networks]
        return metrics.error_rate(
            metrics.confusion([each.planted for each in networks], found)
        ).mean()

    assert error("block") < most < error("apbema")


def test_memberships_tell_how_sure_each_node_is():
    network, groups = heavy_tailed(4000)
    result = fit(network, 4, model="degree-corrected")
    names = metrics.confusion(groups, result.labels).argmax(axis=0)
    right, sure = names[result.labels] == groups, result.memberships.max(axis=1)
    assert nmi(groups, result.labels) > 0.72
    assert right[sure > 0.95].mean() > 0.97
    assert right[sure < 0.8].mean() == pytest.approx(sure[sure < 0.8].mean(), abs=0.08)


@pytest.mark.parametrize(("n", "inside"), [(4000, 0.8), (4000, 0.62), (30_000, 0.65)])
@pytest.mark.slow
def test_heavy_tailed_groups_are_found_about_as_well_as_is_possible(n, inside):
    network, groups = heavy_tailed(n, 1, inside)
    best = best_possible(network, inside)
    limit = misplaced(groups, best.argmax(axis=1))
    assert limit == pytest.approx(1 - best.max(axis=1).mean(), abs=0.02)  # as a posterior's must
    assert misplaced(groups, fit(network, 4, model="degree-corrected").labels) < limit + 0.015


@pytest.mark.parametrize("model", NAMES)
@pytest.mark.parametrize(("inside", "between"), [(7, 0.9), (2, 12)])
@pytest.mark.slow
def test_faint_sparse_groups_beat_leaving_all_nodes_together(model, inside, between):
    graph = nx.planted_partition_graph(2, 1500, inside / 3000, between / 3000, seed=0)
    result = fit(graph, 2, model=model)
    assert misplaced(np.arange(3000) // 1500, result.labels) < 0.2


def test_auto_counts_groups_too_faint_for_any_one_partition_to_pay():
    result = fit(heavy_tailed(2000, 0, 0.67)[0], "auto", model="degree-corrected")
    assert result.n_groups == 4
    assert result.maxima[0].objective < result.group_scores[1] < result.group_scores[4]


@pytest.mark.parametrize(
    ("sizes", "probabilities", "directed"),
    [
        ([20, 40, 80], 0.08 + 0.16 * np.eye(3), False),  # needs tied blocks
        ([30, 30, 30], 0.06 + 0.13 * np.roll(np.eye(3), 1, axis=0), True),  # needs free ones
    ],
)
def test_faint_groups_of_either_pattern_are_found(sizes, probabilities, directed):
    graphs = [
        nx.stochastic_block_model(sizes, probabilities, seed=k, directed=directed) for k in range(8)
    ]
    known = np.repeat(range(3), sizes)
    assert np.mean([misplaced(known, fit(g, 3, model="block").labels) for g in graphs]) < 0.07


@pytest.mark.parametrize("model", NAMES)
@pytest.mark.parametrize(("n", "links"), [(100, 600), (2000, 6000)])
def test_a_random_graph_has_no_groups(model, n, links):
    graph = nx.gnm_random_graph(n, links, seed=1)
    assert fit(graph, "auto", model=model).n_groups == 1
    with pytest.warns(SearchWarning, match="no clear groups|only 1 of the 2"):
        fit(graph, 2, model=model)


@pytest.mark.parametrize("model", NAMES)
def test_clear_groups_raise_no_warning(model):
    warnings.simplefilter("error")  # a mark would lose to the module's
    assert fit(real("football"), 10, model=model).converged


def test_the_evidence_counts_the_places_of_doubtful_nodes():
    # Two cliques, and four nodes that link to both alike.
    graph = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(5))
    graph.add_edges_from((10 + k, k + side) for k in range(4) for side in (0, 5))
    A, network = nx.to_numpy_array(graph), prepare(graph)
    posterior = Posterior(network, DEGREE_CORRECTED, 2, seed=0)
    every = np.c_[np.tile(np.arange(10) // 5, (16, 1)), partitions(4, 2)]
    joints = [posterior.log_joint(BlockCounts.of(A, labels, 2)) for labels in every]
    assert np.logaddexp.reduce(joints) - max(joints) > 2
    assert posterior.evidence(every[0]) == pytest.approx(np.logaddexp.reduce(joints), abs=0.8)


@pytest.mark.parametrize("model", NAMES)
@pytest.mark.parametrize(("c", "directed"), [(1, False), (3, True), (5, False)])
def test_auto_finds_the_planted_groups(model, c, directed):
    graph = nx.planted_partition_graph(c, 200 // c, 16 * c / 200, 0.02, seed=c, directed=directed)
    result = fit(graph, "auto", model=model)
    assert result.n_groups == c
    assert nmi(np.arange(len(graph)) // (200 // c), result.labels) > 0.95


@pytest.mark.parametrize("model", NAMES)
def test_the_fields_of_a_result(model):
    network = real("football")
    result, A = fit(network, 6, model=model), network.adjacency.toarray()
    kind = BlockModel(model == "degree-corrected", False)
    expected = log_joint(BlockCounts.of(A, result.labels, 6), kind)
    assert result.objective == pytest.approx(
        expected + block_models.degree_term(A.sum(1), A.sum(0), kind)
    )
    assert result.objective < result.log_likelihood
    assert np.array_equal(result.labels, result.memberships.argmax(axis=1))
    assert (result.rho[result.labels] * (1 - np.eye(115))).sum() == pytest.approx(A.sum(), rel=0.06)
    assert sum(maximum.n_starts for maximum in result.maxima) == result.settings["n_starts"]
    assert not np.array_equal(result.memberships, fit(network, 6, 1, model=model).memberships)


@pytest.mark.parametrize("model", NAMES)
@pytest.mark.parametrize("matrix", [np.zeros((5, 5)), np.ones((5, 5)), np.eye(1), np.eye(3)[::-1]])
def test_degenerate_networks_give_no_nan(model, matrix):
    result = fit(matrix, min(3, len(matrix)), model=model)
    assert np.isfinite([*result.memberships.flat, *result.rho.flat, result.objective]).all()


@pytest.mark.parametrize(
    "option",
    [
        {"w": 0},
        {"confidence": {(0, 1): 0}},
        {"weighted_e_step": False},
        {"refine": False},
        {"tol": 0.1},
        {"max_iter": 5},
    ],
)
def test_options_of_em_are_refused(option):
    with pytest.raises(InputError, match=f"takes no {next(iter(option))}"):
        fit(random_matrix(0), model="block", **option)


def test_equal_halves_have_the_exact_posterior():
    A = random_matrix(1, 6, density=0.5)
    every = partitions(6, 2)
    within = np.array([(A * (sides == sides[:, None])).sum() / 2 for sides in every])
    exact = np.exp(0.8 * within) * (every.sum(axis=1) == 3)
    samples = equal_halves.sample(
        A, np.arange(6) % 2, np.full(100_000, 0.8), np.random.default_rng(0)
    )
    seen = np.bincount(samples @ 2 ** np.arange(6)[::-1], minlength=64)
    assert np.abs(seen / seen.sum() - exact / exact.sum()).sum() / 2 < 0.015


def test_the_limit_decides_by_each_nodes_share_of_the_cliques():
    # Five nodes hold ten triangles. Node 5 is in one more, which is under 3 in 20 of them all.
    graph = nx.complete_graph(5)
    graph.add_edges_from([(5, 0), (5, 1)])
    A = nx.to_numpy_array(graph) > 0
    for n, members in (20, 5), (40, 6):
        labels = limits.best_clique(np.pad(A, (0, n - 6)), None, n, 3)
        assert np.flatnonzero(labels == 0).tolist() == list(range(members))

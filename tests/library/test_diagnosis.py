"""What a fit says about noise, ties, components and degrees."""

import warnings

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from apbema import Network, fit
from apbema.experiments.generation import generate
from apbema.fitting.group_table import GroupTable
from apbema.fitting.integrated_likelihood import integrated_score
from benchmarks.tools import heavy_tailed
from tests.samples import BLOCKS, CLIQUE, partition, prepare, random_matrix, real

SETTINGS = [{}, {"w": 0}, {"w": 0.5}, {"model": "newman-leicht"}]
SETTINGS += [{"model": "block"}, {"model": "degree-corrected"}]


def warned(*arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = fit(*arguments, **options)
    return result, " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize("options", SETTINGS)
def test_noise_is_called_noise_and_real_groups_are_not(options):
    for n, degree, c in (50, 4, 2), (80, 15, 3), (400, 6, 2):
        graph = nx.gnp_random_graph(n, degree / n, seed=n)
        assert "no clear groups" in warned(graph, c, n_starts=12, **options)[1]
    for name, c in ("karate", 2), ("dolphins", 2), ("football", 12):
        assert warned(real(name), c, **options)[1] == ""


@pytest.mark.parametrize("index", range(5))
def test_a_small_clique_is_no_noise(index):
    assert "noise" not in warned(generate(CLIQUE, 3, index).adjacency)[1]


@pytest.mark.parametrize("directed", [False, True])
def test_the_score_is_the_same_with_and_without_confidence(directed):
    A, labels = random_matrix(0, directed=directed), np.arange(24) % 3
    scores = [integrated_score(prepare(A, w), labels) for w in (None, np.ones((24, 24)))]
    assert scores[0] == pytest.approx(scores[1])


@pytest.mark.parametrize("seed", range(4))
def test_a_tie_goes_to_the_commoner_answer_and_is_named(seed):
    result, said = warned(nx.barbell_graph(3, 0), seed=seed)
    assert partition(result) == {frozenset({0, 1, 2}), frozenset({3, 4, 5})}
    assert "there is a tie" in said


def test_lone_nodes_and_components_are_named():
    club = nx.karate_club_graph()
    club.add_node(34)
    result, said = warned(club)
    assert "1 node has no links" in result.notes[-1]
    assert said == ""
    club.add_nodes_from([35, 36])
    assert "3 nodes have no links" in warned(club)[1]
    cliques = nx.disjoint_union_all(map(nx.complete_graph, (9, 8, 7)))
    assert "3 components with no link between them, and 7 nodes share" in warned(cliques)[1]
    result, said = warned(cliques, 3)
    assert (said, "no group spans two" in result.notes[-1]) == ("", True)


def test_hubs_among_leaves_get_the_degree_warning():
    stars = nx.Graph((k % 3, k) for k in range(3, 900))
    stars.add_edges_from((k, k + 1) for k in range(3, 60, 2))
    assert "mainly in degree (from 1.06 to 299" in warned(stars, n_starts=10)[1]


@pytest.mark.parametrize("seed", range(3))
def test_block_owns_up_to_heavy_tails(seed):
    assert "too sure" in warned(heavy_tailed(800, seed)[0], 4, model="block")[1]


def test_self_loops_are_no_pairs():
    table = GroupTable.of(prepare(np.ones((3, 3))).network, np.array([0, 0, 1]))
    assert table.densities.tolist() == [[1, 1], [1, 0]]


@pytest.mark.parametrize("degree", [1.2, 12])
def test_components_of_a_large_network_are_scipys(degree):
    endpoints = np.random.default_rng(0).integers(100_000, size=(2, int(50_000 * degree)))
    network = Network.from_links(range(100_000), *endpoints)
    assert np.array_equal(network.components(), connected_components(network.adjacency)[1])


@pytest.mark.parametrize("model", ["apbema", "degree-corrected"])
@pytest.mark.parametrize("index", range(3))
def test_faint_groups_are_no_noise_and_auto_finds_them(model, index):
    sparse = nx.planted_partition_graph(2, 150, 4 / 150, 0.7 / 150, seed=index)
    for network in sparse, generate(BLOCKS, 6, index).adjacency:
        result, said = warned(network, "auto", model=model)
        assert (result.n_groups, "no clear groups" in said) == (2, False)


def test_where_degrees_vary_widely_the_model_for_communities_is_named():
    def said(network, c):
        result, warnings = warned(network, c, n_starts=4)
        return " ".join([*result.notes, warnings])

    assert "--model degree-corrected" in said(real("karate"), 4)
    assert "--model degree-corrected" not in said(real("football"), 12)


def test_a_food_web_with_distinct_diets_does_not_differ_mainly_in_degree(apbema):
    """Producers eat nothing, so the degrees are far apart too."""
    rng, level = np.random.default_rng(0), np.repeat([0, 1, 2], [30, 14, 6])
    eats = (level[:, None] == level + 1) & (rng.random((50, 50)) < 0.6)
    np.savetxt("web.txt", np.argwhere(eats), "%d")
    said = apbema("fit", "web.txt", "--directed", "--groups", 3).err
    assert "mainly in degree" not in said
    assert "is linked more densely with another" in said


def test_plain_communities_with_uneven_degrees_get_no_note(apbema):
    rng, side = np.random.default_rng(0), np.arange(100) % 2
    activity = rng.uniform(0.3, 1, 100)
    chances = np.outer(activity, activity) * np.where(side[:, None] == side, 0.9, 0.02)
    links = np.argwhere(np.triu(rng.random((100, 100)) < chances, 1))
    degrees = np.bincount(links.ravel())
    assert degrees.var() > 1.5 * degrees.mean()
    np.savetxt("two.txt", links, "%d")
    assert "communities" not in apbema("fit", "two.txt").err

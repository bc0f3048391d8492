"""`auto` and `coarse`."""

import warnings

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from apbema import InputError, SearchWarning, fit
from apbema.experiments.lfr import lfr
from apbema.kernels.louvain import louvain
from benchmarks.tools import ami
from tests.samples import real

pytestmark = pytest.mark.filterwarnings("error")
CORRECTED = {"model": "degree-corrected"}


def nested():
    """Three communities of six cliques each."""
    clique = np.arange(270) // 15
    within_community = np.where(clique[:, None] // 6 == clique // 6, 0.11, 0.002)
    probabilities = np.where(clique[:, None] == clique, 1, within_community)
    upper = np.triu(np.random.default_rng(0).random((270, 270)) < probabilities, 1)
    return upper | upper.T, clique


@pytest.mark.parametrize("model", ["apbema", "block", "degree-corrected"])
def test_there_is_no_cap_of_thirty(model):
    result = fit(nx.ring_of_cliques(45, 7), "auto", model=model, diagnose=False)
    assert result.n_groups == 45 == max(result.group_scores, key=result.group_scores.get)
    assert len(result.group_scores) < 45


def test_many_faint_groups_are_found():
    adjacency, groups = lfr(np.random.default_rng(3), 1000, 0.65, 20, 50, 10, 50)
    assert ami(groups, fit(adjacency, "auto", **CORRECTED).labels) > 0.9


def test_groups_need_not_be_assortative():
    probabilities = 0.02 + 0.2 * np.roll(np.eye(5), 1, axis=0)
    cycle = nx.stochastic_block_model([40] * 5, probabilities, seed=0, directed=True)
    assert ami(np.arange(200) // 40, fit(cycle, "auto", **CORRECTED).labels) == 1


@pytest.mark.parametrize("most", [1, 4, 20])
def test_max_groups_is_obeyed(most):
    with pytest.warns(SearchWarning, match="raise max_groups"):
        result = fit(nx.ring_of_cliques(30, 5), "auto", max_groups=most, **CORRECTED)
    assert 0.8 * most <= result.n_groups == max(result.group_scores) <= most


def test_coarse_gives_the_broad_communities_and_auto_mentions_them():
    adjacency, cliques = nested()
    fine = fit(adjacency, "auto", **CORRECTED)
    assert ami(cliques, fine.labels) == 1
    assert "--groups coarse (n_groups='coarse')" in " ".join(fine.notes)
    broad = fit(adjacency, "coarse")
    assert ami(cliques // 6, broad.labels) == 1
    assert (broad.settings["n_groups"], broad.settings["model"]) == ("coarse", "degree-corrected")
    with pytest.raises(InputError, match="takes no w"):
        fit(adjacency, "coarse", w=0)


def test_coarse_gives_the_factions_where_auto_has_a_near_tie_with_one_group():
    club = real("karate")
    assert "1 and 2 groups are about equally probable" in fit(club, "auto", **CORRECTED).notes
    for seed in range(5):
        communities = fit(club, "coarse", seed).communities()
        assert {"1", "2", "4"} in [each & {"1", "2", "4", "33", "34"} for each in communities]


def test_with_one_group_coarse_says_what_it_measured():
    with pytest.warns(
        SearchWarning, match="one group: .* modularity 0.1.* above 0.2.*--groups auto"
    ):
        assert fit(nx.bipartite.random_graph(40, 60, 0.3, seed=0), "coarse").n_groups == 1


def test_auto_heeds_confidence():
    adjacency, _ = nested()
    trusted = fit(
        adjacency, "auto", confidence=np.ones(adjacency.shape), n_starts=4, diagnose=False
    )
    unknown = np.zeros(adjacency.shape)
    unknown[:20, :20] = 1
    blind = fit(adjacency, "auto", confidence=unknown, n_starts=4, diagnose=False)
    assert blind.n_groups < trusted.n_groups


@pytest.mark.parametrize("kind", ["auto", "coarse"])
@pytest.mark.parametrize(
    "matrix", [np.zeros((5, 5)), np.ones((5, 5)), np.eye(1), np.eye(2)[::-1], np.tri(4, k=-1)]
)
def test_degenerate_networks_are_one_group(kind, matrix):
    warnings.simplefilter("ignore", SearchWarning)
    assert fit(matrix, kind).n_groups == 1


def test_threads_change_nothing():
    one, two = (fit(real("football"), "auto", threads=k, **CORRECTED) for k in (1, 2))
    assert (one.group_scores, one.labels.tolist()) == (two.group_scores, two.labels.tolist())


def test_louvain_reaches_the_modularity_of_networkx():
    graph = nx.powerlaw_cluster_graph(500, 3, 0.4, seed=0)
    labels = louvain(sparse.csr_array(nx.to_numpy_array(graph)), 1, np.random.default_rng(0))
    ours = [np.flatnonzero(labels == group) for group in set(labels)]
    theirs = nx.community.louvain_communities(graph, seed=0)
    assert nx.community.modularity(graph, ours) > nx.community.modularity(graph, theirs) - 0.015


def test_auto_says_when_memory_cut_its_search_short(monkeypatch):
    cliques = nx.caveman_graph(100, 5)
    assert fit(cliques, "auto", diagnose=False, **CORRECTED).n_groups > 50
    monkeypatch.setattr("apbema.fitting.blocks.merge_pass._MOST_GROUPS", 30)
    with pytest.warns(SearchWarning, match="the search was cut short"):
        assert fit(cliques, "auto", diagnose=False, **CORRECTED).n_groups > 20

"""The search on sparse networks, and what it says about its result."""

import networkx as nx
import numpy as np
import pytest

from apbema import Network, SearchWarning, fit, scan_heterogeneity
from apbema.fitting.group_table import GroupTable
from apbema.model import em
from apbema.model.settings import EMSettings
from apbema.search.starts import random_starts
from apbema.search.workers import Workers
from benchmarks.tools import heavy_tailed, nmi, planted
from tests.samples import prepare, real

SPARSE, GROUPS = heavy_tailed(2000)


@pytest.mark.parametrize("options", [{}, {"w": 0}, {"model": "degree-corrected"}])
@pytest.mark.slow
def test_threads_change_nothing(options):
    one, three = (fit(SPARSE, 4, n_starts=24, threads=k, **options) for k in (1, 3))
    assert np.array_equal(one.memberships, three.memberships)
    assert [m.objective for m in one.maxima] == [m.objective for m in three.maxima]
    assert nmi(GROUPS, one.labels) > 0.5


def test_a_schedulers_limit_on_threads_is_kept(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert (Workers().threads, Workers(3).threads) == (1, 3)


@pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
def test_dropped_starts_are_listed_and_do_not_pass_for_converged():
    result = fit(SPARSE, 4, n_starts=120)
    objectives = [maximum.objective for maximum in result.maxima]
    assert objectives == sorted(objectives, reverse=True)
    assert sum(maximum.n_starts for maximum in result.maxima) == 120
    assert result.converged or result.iterations == result.settings["max_iter"]
    assert not all(maximum.converged for maximum in result.maxima)
    assert result.objective > fit(SPARSE, 4, n_starts=4, refine=False, max_iter=200).objective


def test_without_refine_every_start_is_plain_em_to_the_end():
    network = prepare(real("dolphins"))
    starts = random_starts("random", 30, 62, 3, np.random.default_rng(5))
    expected = em.climb(
        network.network.adjacency.toarray(), starts, EMSettings(tol=1e-6, max_iter=40)
    )
    options = {"n_starts": 30, "start": "random", "refine": False, "max_iter": 40}
    maxima = fit(real("dolphins"), 3, 5, **options).maxima
    for maximum in maxima:
        same = np.isclose(expected.objective, maximum.objective, atol=1e-6, rtol=0)
        assert maximum.converged in expected.converged[same]


@pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
def test_annealing_brings_a_few_starts_to_the_maximum_of_many():
    """With greedy moves alone, most of these seeds end over 1 below it."""
    dolphins = real("dolphins")
    best = fit(dolphins, 5, n_starts=300).objective
    assert min(fit(dolphins, 5, seed, n_starts=8).objective for seed in range(6)) > best - 0.5


def test_max_iter_bounds_every_run():
    with pytest.warns(SearchWarning, match="not converged after 3 iterations"):
        assert fit(SPARSE, 4, n_starts=4, max_iter=3).iterations == 3


@pytest.mark.filterwarnings("error")
def test_a_few_drifting_nodes_are_no_cause_for_a_warning():
    network, groups = heavy_tailed(30_000)
    result = fit(network, 4, tol=1e-12)
    assert not result.converged
    assert nmi(groups, result.labels) > 0.7


def test_groups_by_degree_are_pointed_out_and_w_0_finds_the_parties():
    rng = np.random.default_rng(0)
    party, activity = np.arange(400) % 2, np.where(np.arange(400) < 80, 1.0, 0.06)
    chance = np.outer(activity, activity) * np.where(party == party[:, None], 0.9, 0.45)
    A = np.triu(rng.random((400, 400)) < chance, 1)
    with pytest.warns(SearchWarning, match=r"mainly in degree.*--w 0.*scan"):
        assert nmi(party, fit(A | A.T).labels) < 0.05
    with pytest.warns(SearchWarning, match="--model degree-corrected"):
        fit(A | A.T, model="block")


def test_empty_groups_are_pointed_out():
    with pytest.warns(SearchWarning, match="only 2 of the 4 groups"):
        fit(nx.complete_bipartite_graph(5, 5), 4)


@pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
def test_rival_maxima_warn_only_if_they_differ_much():
    with pytest.warns(SearchWarning, match=r"place \d+% of the nodes differently"):
        assert fit(nx.gnm_random_graph(600, 2400, seed=0), 5, n_starts=20).disagreement > 0.4
    assert fit(SPARSE, 4, n_starts=24).disagreement < 0.1


def test_group_table():
    path = prepare(nx.path_graph(5)).network.adjacency
    table = GroupTable.of(Network(path, range(5)), np.array([0, 0, 0, 1, 1]))
    assert table.mean_degrees == pytest.approx([5 / 3, 1.5])
    assert table.densities == pytest.approx(np.array([[2 / 3, 1 / 6], [1 / 6, 1]]))


def test_a_scan_does_not_depend_on_threads():
    one, two = (scan_heterogeneity(real("dolphins"), 3, step=0.2, threads=k) for k in (1, 2))
    assert [b.objective.tolist() for b in one.branches] == [
        b.objective.tolist() for b in two.branches
    ]


@pytest.mark.filterwarnings("ignore::apbema.SearchWarning")
def test_the_search_stops_when_its_starts_agree_unless_told_their_number():
    network = planted(10_000)[0]
    one, two = (fit(network, 4, threads=k) for k in (1, 2))
    assert np.array_equal(one.memberships, two.memberships)
    assert one.n_runs == sum(maximum.n_starts for maximum in one.maxima) == 2
    full = fit(network, 4, n_starts=10)
    assert sum(maximum.n_starts for maximum in full.maxima) == 10
    assert one.objective == pytest.approx(full.objective, rel=1e-5)
    assert fit(heavy_tailed(10_000, inside=0.4)[0], 4, max_iter=6).n_runs > 10

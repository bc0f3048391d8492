"""`starts: auto` for two groups at w = 1 without weights."""

from functools import partial
from itertools import product

import numpy as np
import pytest

from apbema.experiments.generation import generate
from apbema.kernels.two_groups import Pattern
from apbema.model import em, tabu
from apbema.model.settings import EMSettings, Starts
from apbema.search.auto_starts import best_with_auto_starts
from apbema.search.best_start import Climber
from tests.samples import BLOCKS, CLIQUE

SETTINGS = EMSettings(leaves_plateaus=True)


def random_network(n, density, seed, loops=False):
    upper = np.triu(np.random.default_rng(seed).random((n, n)) < density, 0 if loops else 1)
    return upper | upper.T


def finalists(walk, A, seed=0):
    return tabu.finalists(walk, len(A), np.random.default_rng(seed), tabu.Effort())


def test_the_closed_form_is_the_papers_objective():
    A = random_network(20, 0.3, 0, loops=True)
    labels = np.random.default_rng(0).random((11, 20)) < np.linspace(0, 1, 11)[:, None]
    expected = em.objective(A * 1.0, np.eye(2)[labels * 1], SETTINGS)
    assert tabu.hard_objective(A, labels) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("n", "density"), [(2, 1), (3, 0), (9, 1), (12, 0.1), (12, 0.5), (12, 0.9)]
)
def test_on_a_tiny_network_it_finds_the_best_of_all_partitions(n, density):
    A = random_network(n, density, n, loops=density > 0.5)
    best = tabu.hard_objective(A, np.array(list(product([False, True], repeat=n)))).max()
    for walk in Climber(A).walk, partial(tabu.walk, A):
        found, _ = finalists(walk, A)
        assert found.objective[0] == pytest.approx(best, abs=0.01)
        assert found.objective == pytest.approx(tabu.hard_objective(A, found.labels), abs=0.01)
        assert len(np.unique(found.labels, axis=0)) == len(found.labels)
        assert not found.labels[:, 0].any()


def test_the_kernel_walks_as_the_model_does():
    """Rounding may tip a near tie between two moves, after which that walk goes its own way."""
    same, kept = [], []
    for ensemble, point, index in [*product([BLOCKS], (8, 13), (0, 1)), (CLIQUE, 14, 0)]:
        A, rng = generate(ensemble, point, index).adjacency != 0, np.random.default_rng(index)
        labels, tenures = rng.random((16, len(A))) < 0.2, rng.integers(2, 10, (50, 16), np.uint8)
        best = [tabu.Visited(np.full(48, -np.inf), np.zeros((48, len(A)), bool)) for _ in range(2)]
        ours = Climber(A).walk(labels, tenures, best[0])
        same += list(abs(ours - tabu.walk(A, labels, tenures, best[1])) < 0.02)
        kept += [(best[1].labels == each).all(axis=1).any() for each in best[0].labels]
    assert np.mean(same) > 0.9
    assert np.mean(kept) > 0.9


def test_the_winner_is_a_fixed_point_of_em_that_a_deeper_search_seldom_beats():
    search = partial(
        best_with_auto_starts, n_groups=2, kind="", settings=SETTINGS, patterns=[Pattern()]
    )
    deep, beaten = tabu.Effort(2, 10, 1000, 480), []
    for (ensemble, point), index in product([(BLOCKS, 13), (CLIQUE, 14)], range(30)):
        A, rng = generate(ensemble, point, index).adjacency, np.random.default_rng(index)
        ours, theirs = (
            winner.memberships[None].astype(float)
            for effort in (tabu.Effort(), deep)
            for winner in search(Climber(A), rng=rng, effort=effort).values()
        )
        again = em.climb(A * 1.0, Starts(ours, are_rho=False), SETTINGS)
        assert again.memberships == pytest.approx(ours, abs=1e-3)
        beaten.append(em.objective(A * 1.0, theirs, SETTINGS) > again.objective + 0.02)
    assert np.mean(beaten) <= 0.05

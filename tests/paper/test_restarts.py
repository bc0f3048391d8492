"""`starts: auto` where the tabu search does not apply."""

from functools import partial
from itertools import product

import numpy as np
import pytest
from scipy import sparse

from apbema import InputError
from apbema.experiments.generation import generate
from apbema.experiments.methods import paper
from apbema.kernels.two_groups import Pattern
from apbema.model import em, restarts
from apbema.model.partitions import partitions
from apbema.model.settings import EMSettings, Starts
from apbema.search.auto_starts import best_with_auto_starts, best_with_restarts
from apbema.search.best_start import Climber, confidence
from apbema.search.starts import random_starts
from tests.paper.test_sweeps import run_sweep
from tests.samples import BLOCKS, CLIQUE, real

PRINTED = EMSettings(weighted_e_step=False)
CASES = {
    "easy": (BLOCKS, 0, PRINTED, Pattern(), True),
    "blocks": (BLOCKS, 8, PRINTED, Pattern(), True),
    "clique": (CLIQUE, 8, PRINTED, Pattern(), True),
    "hwa": (CLIQUE, 7, EMSettings(w=0.5), Pattern(), True),
    "links": (CLIQUE, 3, PRINTED, Pattern(link=0.3), True),
    "one group": (CLIQUE, 3, PRINTED, Pattern(null=0), True),
    "weighted E-step": (CLIQUE, 3, EMSettings(), Pattern(block=0.3), True),
    "no diagonal": (BLOCKS, 8, EMSettings(), Pattern(), False),
}


def problem(case, index):
    ensemble, point, _, pattern, counts_diagonal = CASES[case]
    _, _, A, planted, _ = generate(ensemble, point, index)
    first = random_starts(
        "uniform-rho", restarts.FIRST_STARTS, len(A), 2, np.random.default_rng(index)
    )
    omega = confidence(A, planted == 0, pattern, counts_diagonal)
    return Climber(A, planted == 0, counts_diagonal), first, 1.0 if omega is None else omega


@pytest.mark.parametrize("case", CASES)
def test_the_kernel_chooses_the_starts_that_the_model_does_from_the_same_runs(case):
    _, _, settings, pattern, _ = CASES[case]
    for index in range(5):
        climber, first, _ = problem(case, index)
        rngs = np.random.default_rng(1), np.random.default_rng(1)
        [(ours, count)] = climber.promising_starts(first, settings, rngs[0], [pattern])
        climb = partial(climber.climb, pattern=pattern)
        theirs, expected = restarts.promising_starts(
            climber.adjacency, first, settings, rngs[1], climb
        )
        assert count == expected >= 2 * restarts.RESTARTS_PER_ROUND
        assert np.array_equal(ours.values, theirs.values)


@pytest.mark.slow
def test_the_fast_path_has_the_winner_of_the_float64_search():
    same = []
    networks = [(name, k) for name in CASES for k in range(1 if name == "hwa" else 3)]
    for case, index in networks:
        _, _, settings, pattern, _ = CASES[case]
        kind, rngs = (
            "random" if index == 2 else "uniform-rho",
            [np.random.default_rng(1) for _ in range(2)],
        )
        climber, _, omega = problem(case, index)
        ours = best_with_restarts(climber, 2, kind, settings, rngs[0], [pattern])[pattern]
        A = climber.adjacency * 1.0
        first, climb = (
            random_starts(kind, restarts.FIRST_STARTS, len(A), 2, rngs[1]),
            partial(em.climb, A, omega=omega),
        )
        runs = climb(restarts.promising_starts(A, first, settings, rngs[1], climb)[0], settings)
        winners = np.array([ours.memberships, runs.memberships[runs.objective.argmax()]])
        same.append(np.array_equal(*partitions(winners)))
    assert np.mean(same) >= 0.9


@pytest.mark.parametrize(
    ("name", "grid"),
    [
        ("fig3", {"fig3": {"k_bg": [7]}}),
        ("fig3_hsa", {"supplement": {"w_k_bg": [7]}}),
        ("fig10", {"fig10": {"omega": [0.1]}}),
    ],
)
def test_it_finds_higher_maxima_than_plain_starts_do(tmp_path, name, grid):
    auto, plain = (
        run_sweep(tmp_path / str(starts), name, realizations=30, starts=starts, **grid)[0]
        for starts in ("auto", 100)
    )
    gains = [
        float(a["objective"]) - float(b["objective"]) for a, b in zip(auto, plain, strict=True)
    ]
    assert np.mean(gains) > 3 * np.std(gains) / len(gains) ** 0.5
    assert {(row["starts"], row["restarts"]) for row in plain} == {("100", "0")}
    assert all(row["starts"] == "128" and int(row["restarts"]) >= 16 for row in auto)


@pytest.mark.parametrize("tol", [1e-5, 1e-6], ids=["in lanes", "in float64"])
def test_no_winner_rests_on_a_plateau(tol):
    """By `tol` alone, winners end where EM would go on to another partition."""
    settings, moved = PRINTED._replace(tol=tol), {best_with_restarts: 0, best_with_auto_starts: 0}
    for index, search in product(range(15), moved):
        climber, _, omega = problem("links", index)
        rng, pattern = np.random.default_rng(index), Pattern(link=0.3)
        winner = search(climber, 2, "uniform-rho", settings, rng, [pattern])[pattern]
        end = Starts(winner.memberships[None], are_rho=False)
        further = em.climb(climber.adjacency * 1.0, end, settings._replace(tol=1e-14), omega)
        moved[search] += (further.memberships[0].argmax(axis=1) != winner.labels).any()
    assert moved[best_with_auto_starts] == 0 < moved[best_with_restarts]


def test_float32_loses_no_membership_that_would_grow():
    """In a small group of nodes that all link to j, 1 − ρ is a tiny difference."""
    settings, pattern, same = PRINTED._replace(leaves_plateaus=True), Pattern(link=0.2), []
    for index in range(20):
        climber, first, _ = problem("links", index)
        [(starts, _)] = climber.promising_starts(
            first, settings, np.random.default_rng(1), [pattern]
        )
        A = climber.adjacency * 1.0
        theirs = em.climb(A, starts, settings, pattern.dense(A, None)).objective
        same += list(abs(climber.climb(starts, settings, pattern).objective - theirs) < 0.01)
    assert np.mean(same) > 0.98


def test_the_kernels_leave_a_plateau_when_the_model_does():
    climber, first, omega = problem("links", 0)
    for tol in 1e-5, 1e-6:
        settings = PRINTED._replace(tol=tol, leaves_plateaus=True)
        ours = climber.climb(first, settings, Pattern(link=0.3)).iterations
        theirs, by_tol = (
            em.climb(climber.adjacency * 1.0, first, each, omega).iterations
            for each in (settings, settings._replace(leaves_plateaus=False))
        )
        assert (abs(ours - theirs) <= 1).mean() > 0.95 > (abs(ours - by_tol) <= 1).mean()


def test_the_method_paper_takes_any_number_of_groups_and_names_bad_starts():
    A, rng = sparse.csr_array(real("football").adjacency), np.random.default_rng(0)
    options = {"start": "uniform-rho", "tol": 1e-5, "max_iter": 300, "log_floor": 1e-12}
    winner = paper(A, 3, rng, starts="auto", **options)
    assert (len(set(winner.labels)), winner.converged, winner.restarts > 0) == (3, True, True)
    with pytest.raises(InputError, match="starts, unless auto, must be a whole number"):
        paper(A, 3, rng, starts="many", **options)

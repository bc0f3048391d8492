"""`starts: auto`."""

from functools import partial

import numpy as np
import pytest
from scipy import sparse

from apbema import InputError
from apbema.experiments.generation import generate
from apbema.experiments.methods import paper
from apbema.kernels.two_groups import Pattern
from apbema.model import restarts
from apbema.model.partitions import partitions
from apbema.model.settings import EMSettings
from apbema.search.best_start import Climber, best_with_restarts, confidence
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


def problem(case, index, kind="uniform-rho"):
    ensemble, point, _, pattern, counts_diagonal = CASES[case]
    _, _, A, planted, _ = generate(ensemble, point, index)
    first = random_starts(kind, restarts.FIRST_STARTS, len(A), 2, np.random.default_rng(index))
    omega = confidence(A, planted == 0, pattern, counts_diagonal)
    return Climber(A, planted == 0, counts_diagonal), first, 1.0 if omega is None else omega


@pytest.mark.parametrize("case", CASES)
def test_the_kernel_chooses_the_starts_that_the_model_does_from_the_same_runs(case):
    _, _, settings, pattern, _ = CASES[case]
    for index in range(5):
        climber, first, _ = problem(case, index)
        rngs = np.random.default_rng(1), np.random.default_rng(1)
        ours, count = climber.promising_starts(first, settings, rngs[0], pattern)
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
        climber, first, omega = problem(case, index, "random" if index == 2 else "uniform-rho")
        [ours] = best_with_restarts(climber, first, settings, np.random.default_rng(1), [pattern])
        A = climber.adjacency * 1.0
        runs = restarts.search(A, first, settings, np.random.default_rng(1), omega)
        winners = np.array([ours.memberships, runs.memberships[runs.objective.argmax()]])
        same.append(np.array_equal(*partitions(winners)))
    assert np.mean(same) >= 0.9


@pytest.mark.parametrize(
    ("name", "grid"),
    [
        ("fig3", {"fig3": {"k_bg": [7]}}),
        ("fig3_hsa", {"supplement": {"w_k_bg": [7]}}),
        ("fig10", {"fig10": {"omega": [0.3]}}),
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
    assert all(row["starts"] == "128" and int(row["restarts"]) >= 128 for row in auto)


def test_the_method_paper_takes_any_number_of_groups_and_names_bad_starts():
    A, rng = sparse.csr_array(real("football").adjacency), np.random.default_rng(0)
    options = {"start": "uniform-rho", "tol": 1e-5, "max_iter": 300, "log_floor": 1e-12}
    winner = paper(A, 3, rng, starts="auto", **options)
    assert (len(set(winner.labels)), winner.converged, winner.restarts > 0) == (3, True, True)
    with pytest.raises(InputError, match="starts, unless auto, must be a whole number"):
        paper(A, 3, rng, starts="many", **options)

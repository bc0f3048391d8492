"""The compiled kernels agree with `model/` from the same starts."""

import numba
import numpy as np
import pytest
from scipy import sparse

from apbema import metrics
from apbema.experiments.generation import generate
from apbema.fitting.one_side import Side
from apbema.inputs.convert import as_network
from apbema.kernels import any_groups, elementary, moves, sparse_rows, two_groups
from apbema.model import em
from apbema.model.partitions import partitions
from apbema.model.settings import EMSettings, Starts
from apbema.search.starts import random_starts
from tests.samples import BLOCKS, CLIQUE, LEADERS, prepare, random_matrix, random_weights, real

VARIANTS = {
    "apbema": (EMSettings(), False),
    "hsa": (EMSettings(w=0.0), False),
    "hwa": (EMSettings(w=0.6), False),
    "newman-leicht": (EMSettings(newman_leicht=True), False),
    "weighted": (EMSettings(), True),
    "weighted hwa": (EMSettings(w=0.3), True),
    "printed": (EMSettings(weighted_e_step=False), True),
}


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize(
    ("c", "direction"),
    [(2, None), (3, "out"), (5, None), (17, "out"), (3, "in"), (2, "both"), (17, "both")],
)
def test_general_kernel_follows_the_model(variant, c, direction):
    settings, weighted = VARIANTS[variant]
    settings = settings._replace(tol=1e-9, max_iter=6)
    A, omega = random_matrix(c, directed=bool(direction)), random_weights(c) if weighted else None
    direction = direction or "out"
    problem, width = prepare(A, omega, direction), len(A) * (1 + (direction == "both"))
    if weighted:
        omega = omega / max(np.median(omega[(omega > 0) & (linked == A)]) for linked in (0, 1))
    for kind in "uniform-rho", "near-flat":
        starts = random_starts(kind, 4, len(A), c, np.random.default_rng(0), width)
        ours, theirs = (
            problem.run_em(starts, settings),
            em.climb(A, starts, settings, 1.0 if omega is None else omega, direction),
        )
        assert ours.memberships == pytest.approx(theirs.memberships, abs=1e-4)
        assert ours.objective == pytest.approx(theirs.objective, abs=1e-3)
        assert ours.iterations.tolist() == theirs.iterations.tolist()


@pytest.mark.parametrize("variant", ["apbema", "hsa", "hwa", "newman-leicht"])
@pytest.mark.parametrize("of_columns", [False, True])
def test_one_side_follows_the_model_on_its_rectangle(variant, of_columns):
    settings = VARIANTS[variant][0]._replace(tol=1e-9, max_iter=6)
    B = random_matrix(1, directed=True)[:9]
    side = Side(prepare(as_network(B, two_mode=True)), of_columns)
    B = B.T if of_columns else B
    numbers = np.array([int(name.split()[1]) for name in side.network.nodes])
    B = B[numbers[side.members]][:, numbers[side.others]]
    starts = random_starts("uniform-rho", 4, len(B), 3, np.random.default_rng(0), B.shape[1])
    ours, theirs = side.run_em(starts, settings), em.climb(B, starts, settings)
    assert ours.memberships == pytest.approx(theirs.memberships, abs=1e-4)
    assert ours.objective == pytest.approx(theirs.objective, abs=1e-3)


@pytest.mark.parametrize("variant", ["apbema", "hsa", "newman-leicht", "weighted hwa"])
def test_empty_groups_isolated_nodes_and_certain_links_give_no_nan(variant):
    settings, weighted = VARIANTS[variant]
    A = np.zeros((8, 8))
    A[:3, 3:6] = 1
    omega = np.ones((8, 8))
    omega[:, 7] = omega[0] = 0
    starts = Starts(np.eye(4)[[[0, 0, 0, 1, 1, 1, 2, 2]]], are_rho=False)
    ours = prepare(A, omega if weighted else None).run_em(starts, settings)
    theirs = em.climb(A, starts, settings, omega if weighted else 1.0)
    assert np.isfinite(ours.memberships).all()
    assert ours.objective == pytest.approx(theirs.objective, abs=1e-3)


@pytest.mark.slow
def test_lane_kernel_has_the_models_winner_in_99_of_100_networks():
    printed, weighted, Pattern = EMSettings(weighted_e_step=False), EMSettings(), two_groups.Pattern
    cases = [(BLOCKS, k, Pattern(), printed) for k in (5, 8, 13, 22)]
    cases += [(CLIQUE, k, Pattern(), printed) for k in (1, 3, 7, 12)]
    for pattern in Pattern(link=0.1), Pattern(null=0.1), Pattern(block=0.3):
        cases += [(CLIQUE, 3, pattern, printed), (CLIQUE, 3, pattern, weighted)]
    same, gaps = [], []
    for ensemble, point, pattern, settings in cases:
        for index in range(15):
            _, _, A, planted, _ = generate(ensemble, point, index)
            starts = random_starts("uniform-rho", 40, len(A), 2, np.random.default_rng(index))
            graph = two_groups.Graph.from_dense(A, planted == 0)
            [ours] = two_groups.run_em(graph, starts, settings, [pattern])
            theirs = em.climb(A.astype(float), starts, settings, pattern.dense(A, planted == 0))
            winners = partitions(
                np.array([e.memberships[e.objective.argmax()] for e in (ours, theirs)])
            )
            same.append(np.array_equal(*winners))
            gaps.append(np.diff(metrics.error_rate(metrics.confusion(planted, winners))))
    assert np.mean(same) >= 0.99
    assert abs(np.mean(gaps)) < 0.002


@pytest.mark.parametrize("w", [0.0, 0.4])
@pytest.mark.parametrize("kind", ["uniform-rho", "near-flat"])
@pytest.mark.parametrize("density", [0.05, 0.3, 0.9])
def test_lanes_follow_the_model_below_w_1(w, kind, density):
    A = random_matrix(1, n=40, density=density)
    A[:3] = A[:, :3] = 0
    settings = EMSettings(w, max_iter=4)
    starts = random_starts(kind, 20, 40, 2, np.random.default_rng(0))
    [ours] = two_groups.run_em(two_groups.Graph.from_dense(A), starts, settings)
    theirs = em.climb(A, starts, settings)
    assert ours.memberships == pytest.approx(theirs.memberships, abs=5e-3)
    rescored = em.objective(A, two_groups.in_float64(ours.memberships), settings)
    assert ours.objective == pytest.approx(rescored, abs=5e-3)


@pytest.mark.parametrize("w", [0.0, 0.4])
@pytest.mark.parametrize("density", [0, 0.3, 1])
def test_lanes_below_w_1_take_empty_groups_and_groups_without_links(w, density):
    A = random_matrix(2, density=density)
    A[:3] = A[:, :3] = 0
    partitions = [[0] * 24, [1] * 24, [1] * 3 + [0] * 21, [0] * 23 + [1]]
    starts, settings = Starts(np.eye(2)[partitions], are_rho=False), EMSettings(w, max_iter=3)
    [ours] = two_groups.run_em(two_groups.Graph.from_dense(A), starts, settings)
    theirs = em.climb(A, starts, settings)
    assert ours.memberships == pytest.approx(theirs.memberships, abs=5e-3)
    assert ours.objective == pytest.approx(theirs.objective, abs=0.02)


def test_a_run_below_w_1_does_not_depend_on_its_company():
    graph = two_groups.Graph.from_dense(generate(CLIQUE, 3, 0).adjacency)
    starts = random_starts("uniform-rho", 40, 70, 2, np.random.default_rng(0))
    [together] = two_groups.run_em(graph, starts, EMSettings(0.0))
    for k in 0, 17, 39:
        alone = starts._replace(values=starts.values[k : k + 1])
        [run] = two_groups.run_em(graph, alone, EMSettings(0.0))
        assert np.array_equal(run.memberships[0], together.memberships[k])


def test_lanes_leave_the_diagonal_out_as_the_model_does():
    A, settings = random_matrix(3, n=40) + np.diag(np.arange(40) % 2), EMSettings(max_iter=5)
    starts = random_starts("uniform-rho", 20, 40, 2, np.random.default_rng(0))
    graph = two_groups.Graph.from_dense(A, counts_diagonal=False)
    [ours], theirs = (
        two_groups.run_em(graph, starts, settings),
        em.climb(A, starts, settings, 1 - np.eye(40)),
    )
    assert ours.memberships == pytest.approx(theirs.memberships, abs=5e-3)
    assert ours.objective == pytest.approx(theirs.objective, abs=0.02)


def test_a_floor_beyond_float32_is_kept():
    A = generate(CLIQUE, 3, 0).adjacency.astype(float)
    settings = EMSettings(floor=1e-300, max_iter=10)
    starts = random_starts("uniform-rho", 10, 70, 2, np.random.default_rng(0))
    # Float32 holds nothing between 0 and 1e-45.
    memberships = prepare(A).run_em(starts, settings).memberships
    assert ((memberships > 0) & (memberships < 1e-50)).any()


def test_a_start_does_not_depend_on_its_company_in_the_lanes():
    graph = two_groups.Graph.from_dense(generate(CLIQUE, 5, 0).adjacency)
    starts = random_starts("uniform-rho", 40, 70, 2, np.random.default_rng(0))
    [together] = two_groups.run_em(graph, starts, EMSettings())
    [alone] = two_groups.run_em(graph, starts._replace(values=starts.values[37:38]), EMSettings())
    assert np.array_equal(together.memberships[37], alone.memberships[0])
    assert together.objective[37] == alone.objective[0]


@pytest.mark.parametrize("weighted_e_step", [False, True])
@pytest.mark.parametrize(("ensemble", "point"), [(BLOCKS, 9), (CLIQUE, 5)])
def test_patterns_that_share_the_lanes_end_as_they_do_alone(ensemble, point, weighted_e_step):
    graph = two_groups.Graph.from_dense(generate(ensemble, point, 0).adjacency)
    starts = random_starts("uniform-rho", 40, ensemble.parameters["n"], 2, np.random.default_rng(0))
    patterns = [two_groups.Pattern(link=0.3), two_groups.Pattern(), two_groups.Pattern(null=0.2)]
    settings = EMSettings(weighted_e_step=weighted_e_step)
    for pattern, shared in zip(
        patterns, two_groups.run_em(graph, starts, settings, patterns), strict=True
    ):
        [alone] = two_groups.run_em(graph, starts, settings, [pattern])
        assert all(map(np.array_equal, shared, alone))


def test_log_and_exp_are_good_to_the_last_digits():
    @numba.njit
    def both(x):
        return elementary.log(np.exp(x)), elementary.exp(x)

    x = np.r_[np.linspace(-690, 690, 2001), np.linspace(-1, 1, 2001)]
    logs, powers = np.array([both(each) for each in x]).T
    assert logs == pytest.approx(np.log(np.exp(x)), rel=1e-14, abs=0)
    assert powers == pytest.approx(np.exp(x), rel=2e-14, abs=0)


def test_moves_at_w_0_set_degree_aside():
    network = real("karate").sorted_by_name()
    leaders = np.isin(network.nodes, list(LEADERS))[None]
    graph, hot = prepare(network).kernel_form.neighbours, np.geomspace(3, 0.3, 60)
    assert np.array_equal(moves.improve(graph, leaders, 2), leaders)
    [labels] = moves.improve(graph, leaders, 2, 0.0, hot, np.random.default_rng(0))
    assert min(np.bincount(labels)) > 12


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("c", [3, 6])  # from four groups, a dense network's gains are tabulated
def test_moves_end_where_no_single_move_gains(directed, c):
    A = random_matrix(1, directed=directed)
    start = np.random.default_rng(0).integers(c, size=(1, len(A)))
    [labels] = moves.improve(prepare(A).kernel_form.neighbours, start, c)

    def objective(labels):
        return em.objective(A, np.eye(c)[labels], EMSettings())

    assert objective(labels) > objective(start[0])
    for i, r in np.ndindex(len(A), c):
        assert objective(np.where(np.arange(len(A)) == i, r, labels)) <= objective(labels) + 1e-6


@pytest.mark.parametrize("c", [1, 4, 6])
def test_product_by_blocks_equals_scipys(c):
    rng, n = np.random.default_rng(0), 250_000
    matrix = sparse.csr_array((rng.random(n), rng.integers(n, size=(2, n))), shape=(n, n))
    blocked, x = sparse_rows.SparseRows.of(matrix).in_blocks(), rng.random((n, c))
    assert blocked.rows.size == matrix.nnz
    assert np.allclose(sparse_rows.product(blocked, x), matrix @ x)


@pytest.mark.parametrize("c", [4, 7, 12])
def test_product_of_long_rows_equals_numpys(c):
    A, x = random_matrix(0, 50, True, 0.5), np.random.default_rng(0).random((50, c))
    assert np.allclose(
        sparse_rows.product(sparse_rows.SparseRows.of(sparse.csr_array(A)), x), A @ x
    )


def test_parameters_are_the_models():
    A, q = random_matrix(0), np.random.default_rng(0).dirichlet([1, 1], 24)
    fitted = any_groups.parameters(prepare(A).kernel_form, q, EMSettings(w=0.5))
    pi, rho = em.m_step(A, q, EMSettings(w=0.5))
    assert fitted.pi == pytest.approx(pi)
    assert fitted.rho == pytest.approx(rho)

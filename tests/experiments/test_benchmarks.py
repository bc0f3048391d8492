import numpy as np
import pytest

from apbema import InputError, metrics
from apbema.experiments.benchmarks import planted_partition
from apbema.experiments.lfr import lfr


@pytest.mark.parametrize("mu", [0, 0.1, 0.4, 0.8])
@pytest.mark.parametrize(("n", "degree"), [(250, 10), (1000, 20)])
def test_lfr_has_the_mixing_degrees_and_sizes_that_were_asked_for(n, degree, mu):
    A, groups = lfr(np.random.default_rng(0), n, mu, degree)
    assert np.not_equal(*groups[np.array(A.nonzero())]).mean() == pytest.approx(mu, abs=0.01)
    degrees, sizes = A.sum(axis=1), np.bincount(groups)
    assert degrees.mean() == pytest.approx(degree, rel=0.02)
    assert np.median(degrees) < degree < 2 * degree < degrees.max() <= 2.5 * degree
    assert degree <= sizes.min() < sizes.max() <= 5 * degree
    assert not A.diagonal().any()
    assert (np.diff(groups) != 0).mean() > 0.7


@pytest.mark.parametrize(
    "impossible",
    [
        {"mu": 0, "max_degree": 40, "max_community": 12},
        {"mu": 0.5, "n": 30, "min_community": 30, "max_community": 30},
        {"mu": 1.5},
        {"average_degree": 1.5, "max_degree": 100},
    ],
)
def test_lfr_refuses_and_never_hangs(impossible):
    with pytest.raises(InputError):
        lfr(np.random.default_rng(0), **impossible)


def test_a_planted_partition_has_any_sizes_in_any_order():
    A, groups = planted_partition(np.random.default_rng(0), 1, 0, sizes=[3, 9, 5])
    assert np.bincount(groups).tolist() == [3, 9, 5]
    assert np.array_equal(A.toarray() + np.eye(17), groups == groups[:, None])
    assert groups.tolist() != sorted(groups)


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ([[0, 4, 0], [1, 0, 1], [0, 0, 5]], 0.5),
        ([[3, 2], [2, 0], [0, 0]], 0.6),  # a greedy matching would give 1.4
        ([[2, 2, 0], [0, 0, 4]], 0.5),
        ([[3, 1], [0, 0]], 0.25),
    ],
)
def test_the_error_rate_of_any_number_of_groups(counts, expected):
    assert metrics.error_rate(np.array(counts)) == pytest.approx(expected)

import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score, adjusted_rand_score

from apbema import metrics


def pairs_of_partitions():
    rng = np.random.default_rng(0)
    for n in 1, 2, 5, 40, 700:
        trivial = [np.zeros(n, int), np.arange(n)]
        drawn = [rng.integers(c, size=n) for c in (2, 3, 30)]
        skewed = rng.geometric(0.3, n) - 1
        noisy = np.where(rng.random(n) < 0.2, drawn[1], skewed)
        partitions = [*trivial, *drawn, skewed, noisy]
        yield from ((known, found) for known in partitions for found in partitions)


@pytest.mark.filterwarnings("ignore:The number of unique classes")
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(metrics.ami, adjusted_mutual_info_score), (metrics.ari, adjusted_rand_score)],
)
def test_adjusted_scores_are_scikit_learns(ours, theirs):
    for known, found in pairs_of_partitions():
        counts = metrics.confusion(known, found)
        if metrics.nmi(counts) == 1:  # where scikit-learn may divide one rounding error by another
            assert ours(counts) == 1
        else:
            assert ours(counts) == pytest.approx(theirs(known, found), abs=1e-7)


def test_a_group_for_each_node_fools_nmi_but_not_ami():
    counts = metrics.confusion(np.arange(250) % 12, np.arange(250))
    assert metrics.nmi(counts) > 0.6
    assert (metrics.ami(counts), metrics.ari(counts)) == (0, 0)

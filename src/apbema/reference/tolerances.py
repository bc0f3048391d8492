"""How far a mean over realizations may lie from the reference run's."""

import math
from statistics import NormalDist
from typing import NamedTuple

FALSE_ALARMS = 0.005
"""The probability that a correct run under another seed fails, at any of its means."""
ROUNDING = 1e-4
"""For a number that is no mean, such as 𝓛 or a membership."""
_STANDARD_ERRORS_BY_ROUNDING = 0.25


class Mean(NamedTuple):
    value: float
    se: float
    realizations: int


def by_rounding(ours: Mean, theirs: Mean, span: float) -> float:
    """For the same networks and starts. `span` is the range of one realization's value.

    Another processor rounds differently, which now and then tips a near tie between two starts. So
    a mean may move by a fraction of its standard error, or by as much as one realization can do.
    """
    se = max(ours.se, theirs.se)
    by_one_realization = min(span / ours.realizations, se)
    return max(_STANDARD_ERRORS_BY_ROUNDING * se, by_one_realization) + 1e-9


def by_sampling(ours: Mean, theirs: Mean, span: float, comparisons: int) -> float:
    """For other networks: a two-sample test, with Bonferroni's correction for all comparisons.

    Many means are made of rare large errors, and are far from normal. The second term is the
    Cornish–Fisher correction for the largest skewness that values within `span` can have.
    """
    z = -NormalDist().inv_cdf(FALSE_ALARMS / (2 * comparisons))
    n, m = ours.realizations, theirs.realizations
    within = sum(
        each.se**2 * each.realizations * (each.realizations - 1) for each in (ours, theirs)
    )
    between = (ours.value - theirs.value) ** 2 * n * m / (n + m)
    pooled_variance = (within + between) / (n + m - 1)
    return z * math.sqrt(pooled_variance * (1 / n + 1 / m)) + (z * z - 1) / 6 * span / min(n, m)

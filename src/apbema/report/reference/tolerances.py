"""How far a number may lie from the reference run's.

The reference run and the sizes of the two samples set a limit that no other value of a run widens.
"""

import math
from statistics import NormalDist
from typing import Any, NamedTuple

FALSE_ALARMS = 0.005
"""The probability that a correct run under another seed fails, at any of its means."""
ROUNDING = 1e-4
"""For a number that is no mean, such as 𝓛 or a membership."""
_STANDARD_ERRORS_BY_ROUNDING = 0.25
_FITS_BY_ROUNDING = 3


class Mean(NamedTuple):
    value: float
    se: float
    realizations: int

    @classmethod
    def of_share(cls, share: float, realizations: int) -> "Mean":
        se = math.sqrt(share * (1 - share) / max(realizations - 1, 1))
        return cls(share, se, realizations)

    @property
    def spread(self) -> float:
        """The standard deviation of one realization."""
        return self.se * math.sqrt(self.realizations)


def is_close(ours: Any, theirs: Any) -> bool:
    """Numbers up to rounding, and text exactly."""
    try:
        return ours == theirs or abs(float(ours) - float(theirs)) <= ROUNDING
    except ValueError:
        return False


def by_rounding(theirs: Mean, span: float) -> float:
    """For the same networks and starts. `span` is the range of one realization's value.

    Another processor rounds differently, which now and then tips a near tie between two starts. So
    a mean may move by a fraction of its standard error, or by as much as one realization can do.
    """
    by_one_realization = min(span / theirs.realizations, theirs.se)
    return max(_STANDARD_ERRORS_BY_ROUNDING * theirs.se, by_one_realization) + 1e-9


def of_share_by_rounding(theirs: Mean) -> float:
    """A few fits may lie at the edge of being counted, even where none was."""
    return (_FITS_BY_ROUNDING + 0.5) / theirs.realizations + by_rounding(theirs, 1)


def by_sampling(ours: Mean, theirs: Mean, span: float, tests: int) -> float:
    """For other networks: a two-sample test, with Bonferroni's correction for all tests.

    Many means are made of rare large errors, and are far from normal. The last term is the
    Cornish–Fisher correction for the largest skewness that values within `span` can have.
    """
    z, n, m = _quantile(tests), ours.realizations, theirs.realizations
    within = sum(each.spread**2 * (each.realizations - 1) for each in (ours, theirs))
    between = (ours.value - theirs.value) ** 2 * n * m / (n + m)
    pooled_variance = (within + between) / (n + m - 1)
    by_both = z * math.sqrt(pooled_variance * (1 / n + 1 / m))
    # A gap between the means adds at most span × gap to our variance. This is the largest gap that
    # would pass with that much, so our own standard error can narrow the test but not widen it.
    unseen = z * z * span / (2 * m)
    by_theirs = unseen + math.hypot(unseen, z * theirs.spread * math.sqrt(1 / n + 1 / m))
    return min(by_both, by_theirs) + (z * z - 1) / 6 * span / min(n, m)


def of_spread(ours: Mean, theirs: Mean, span: float, tests: int) -> float:
    """For the standard deviations of two samples.

    That of n values has a standard error of at most span / (2 √n), which rare errors reach. Their
    tails are heavier than normal, so the variance is doubled.
    """
    n, m = ours.realizations, theirs.realizations
    return _quantile(tests) * span * math.sqrt((1 / n + 1 / m) / 2)


def _quantile(tests: int) -> float:
    return -NormalDist().inv_cdf(FALSE_ALARMS / (2 * tests))

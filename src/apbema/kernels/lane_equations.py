"""The two steps of EM for two groups, lane by lane."""

from apbema.kernels.compiler import inlined
from apbema.kernels.lanes import Lanes, absolute, exp, if_positive, maximum

# Keeps memberships, and their products with weights, clear of slow subnormal numbers.
_MAX_LOG_ODDS = 75.0


@inlined
def rates(linked: Lanes, unlinked: Lanes, floor: float) -> tuple[Lanes, Lanes]:
    """ρ and 1 − ρ by Eq. 5.4, floored. With no evidence at all, ρ is 0."""
    seen = linked + unlinked
    scale = 1.0 / seen
    rho = maximum(linked * scale, floor)  # which takes 0 / 0 to the floor
    return rho, if_positive(seen, maximum(unlinked * scale, floor), 1.0)


@inlined
def lesser_odds(log_odds: Lanes) -> Lanes:
    return exp(maximum(0.0 - absolute(log_odds), -_MAX_LOG_ODDS))


@inlined
def memberships(log_odds: Lanes, odds: Lanes) -> tuple[Lanes, Lanes]:
    """Of groups 0 and 1 by Eq. 3.6, from the log-odds of group 1 and their `lesser_odds`."""
    larger = 1.0 / (1.0 + odds)
    smaller = odds * larger
    return if_positive(log_odds, smaller, larger), if_positive(log_odds, larger, smaller)

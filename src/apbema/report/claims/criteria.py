"""When our value agrees with the paper's. claims.yaml calls these criteria by name."""

import math
from collections.abc import Callable
from decimal import Decimal
from statistics import NormalDist
from typing import Any, NamedTuple

PAPER_REALIZATIONS = 1000
LARGE_SAMPLE = 200
"""From so many networks on, a mean is taken for normal, with the standard error that it shows."""
_SIGMAS, _SIGMAS_TO_AGREE = 3, 2


class Measured(NamedTuple):
    value: Any
    se: float = 0.0
    """NaN asks for the spread of the value as the means behind it are redrawn."""
    realizations: int = 0
    """0 if the value is exact."""
    comparisons: int = 1
    """Of how many values this is the most extreme."""
    span: float = 1.0
    """How far the value of one network can lie from the others', as when its fit fails."""

    @property
    def sigmas(self) -> float:
        """Three standard errors, with Bonferroni's correction for multiple comparisons."""
        return -NormalDist().inv_cdf(NormalDist().cdf(-_SIGMAS) / self.comparisons)

    @property
    def combined_se(self) -> float:
        """With the error of the paper's own mean, taken to have the same spread as ours."""
        return self.se * math.sqrt(1 + self.realizations / PAPER_REALIZATIONS)

    @property
    def is_small_sample(self) -> bool:
        return 0 < self.realizations < LARGE_SAMPLE

    def margin(self, sigmas: float, se: float) -> float:
        """A small sample may have missed the rare failures, and then shows too small an error.

        A true mean that lies d away adds up to span · d to the variance. As in Wilson's interval,
        the margin is the d that is so many standard errors with that added.
        """
        unseen = sigmas**2 * self.span / (2 * self.realizations) if self.is_small_sample else 0
        return unseen + math.hypot(unseen, sigmas * se)


class Judgement(NamedTuple):
    verdict: str
    rule: str
    """The criterion in words, with its numbers."""


def monte_carlo(ours: Measured, paper: str) -> Judgement:
    margin = ours.margin(_SIGMAS, ours.combined_se) + _rounding(paper)
    rule = f"within {margin:.2g}: {_SIGMAS} combined standard errors plus rounding"
    return Judgement(_near(ours, float(paper), _rounding(paper), ours.combined_se), rule)


def rounds_to(ours: Measured, paper: str) -> Judgement:
    return Judgement(_near(ours, float(paper), _rounding(paper), ours.se), f"rounds to {paper}")


def roughly(ours: Measured, paper: str) -> Judgement:
    radius = 2 * _rounding(paper)
    return Judgement(_near(ours, float(paper), radius + 1e-9, ours.se), f"within {radius:g}")


def equals(ours: Measured, paper: Any) -> Judgement:
    if isinstance(paper, list):
        return Judgement("agrees" if ours.value in paper else "differs", "equals one of them")
    return Judgement("agrees" if ours.value == paper else "differs", "equals")


def at_most(ours: Measured, bound: float) -> Judgement:
    verdict = _between(ours, -math.inf, bound, ours.combined_se)
    return Judgement(verdict, f"at most {bound:g}{_leeway(ours)}")


def at_least(ours: Measured, bound: float) -> Judgement:
    verdict = _between(ours, bound, math.inf, ours.combined_se)
    return Judgement(verdict, f"at least {bound:g}{_leeway(ours)}")


def within_factor(ours: Measured, factor: float) -> Judgement:
    verdict = _between(ours, 1 / factor, factor, ours.se)
    return Judgement(verdict, f"within a factor of {factor:g} of 1")


def clearly_above(ours: Measured, bound: float) -> Judgement:
    """An effect that is too faint to show is not thereby refuted."""
    margin = ours.margin(ours.sigmas, ours.se)
    verdict = "undecided" if ours.value > bound - margin else "differs"
    by = f" by {ours.sigmas:.2g} standard errors" if ours.se else ""
    return Judgement("agrees" if ours.value > bound + margin else verdict, f"above {bound:g}{by}")


def negligible(ours: Measured, bound: float) -> Judgement:
    by = f", within {ours.sigmas:.2g} standard errors" if ours.se else ""
    return Judgement(_near(ours, 0, bound, ours.se), f"at most {bound:g} in size{by}")


def _near(ours: Measured, centre: float, radius: float, se: float) -> str:
    return _between(ours, centre - radius, centre + radius, se)


def _between(ours: Measured, low: float, high: float, se: float) -> str:
    """A small sample must lie clearly inside to agree. A large one need only not lie outside."""
    margin = ours.margin(ours.sigmas, se)
    if not low - margin <= ours.value <= high + margin:
        return "differs"
    inside = min(ours.value - low, high - ours.value)
    is_open = ours.is_small_sample and inside < ours.margin(_SIGMAS_TO_AGREE, ours.se)
    return "undecided" if is_open else "agrees"


def _rounding(printed: str) -> float:
    """Half a unit in the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def _leeway(ours: Measured) -> str:
    return f", within {ours.sigmas:.2g} combined standard errors" if ours.se else ""


CRITERIA: dict[str, Callable[[Measured, Any], Judgement]] = {
    criterion.__name__: criterion
    for criterion in (
        monte_carlo,
        rounds_to,
        roughly,
        equals,
        at_most,
        at_least,
        within_factor,
        clearly_above,
        negligible,
    )
}

"""When our value agrees with the paper's. claims.yaml calls these criteria by name."""

import math
from collections.abc import Callable
from decimal import Decimal
from statistics import NormalDist
from typing import Any, NamedTuple

PAPER_REALIZATIONS = 1000
_SIGMAS = 3


class Measured(NamedTuple):
    value: Any
    se: float = 0.0
    realizations: int = 0
    comparisons: int = 1
    """Of how many values this is the most extreme."""

    @property
    def sigmas(self) -> float:
        """Three standard errors, with Bonferroni's correction for multiple comparisons."""
        return -NormalDist().inv_cdf(NormalDist().cdf(-_SIGMAS) / self.comparisons)

    @property
    def combined_se(self) -> float:
        """With the error of the paper's own mean, taken to have the same spread as ours."""
        return self.se * math.sqrt(1 + self.realizations / PAPER_REALIZATIONS)


class Judgement(NamedTuple):
    agrees: bool
    rule: str
    """The criterion in words, with its numbers."""


def monte_carlo(ours: Measured, paper: str) -> Judgement:
    margin = _SIGMAS * ours.combined_se + _rounding(paper)
    rule = f"within {margin:.2g}: {_SIGMAS} combined standard errors plus rounding"
    return Judgement(abs(ours.value - float(paper)) <= margin, rule)


def rounds_to(ours: Measured, paper: str) -> Judgement:
    return Judgement(abs(ours.value - float(paper)) <= _rounding(paper), f"rounds to {paper}")


def roughly(ours: Measured, paper: str) -> Judgement:
    margin = 2 * _rounding(paper)
    return Judgement(abs(ours.value - float(paper)) <= margin + 1e-9, f"within {margin:g}")


def equals(ours: Measured, paper: Any) -> Judgement:
    if isinstance(paper, list):
        return Judgement(ours.value in paper, "equals one of them")
    return Judgement(ours.value == paper, "equals")


def at_most(ours: Measured, bound: float) -> Judgement:
    margin = ours.sigmas * ours.combined_se
    return Judgement(ours.value <= bound + margin, f"at most {bound:g}{_leeway(ours)}")


def at_least(ours: Measured, bound: float) -> Judgement:
    margin = ours.sigmas * ours.combined_se
    return Judgement(ours.value >= bound - margin, f"at least {bound:g}{_leeway(ours)}")


def within_factor(ours: Measured, factor: float) -> Judgement:
    return Judgement(1 / factor <= ours.value <= factor, f"within a factor of {factor:g} of 1")


def clearly_above(ours: Measured, bound: float) -> Judgement:
    by = f" by {ours.sigmas:.2g} standard errors" if ours.se else ""
    return Judgement(ours.value > bound + ours.sigmas * ours.se, f"above {bound:g}{by}")


def negligible(ours: Measured, bound: float) -> Judgement:
    by = f", within {ours.sigmas:.2g} standard errors" if ours.se else ""
    margin = ours.sigmas * ours.se
    return Judgement(abs(ours.value) <= bound + margin, f"at most {bound:g} in size{by}")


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

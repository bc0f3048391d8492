"""How a table, or one point of it, compares with the reference run."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

_MOST_DETAILS = 3


class Outcome(StrEnum):
    """From the closest agreement to the worst. A run's outcome is the last that any table has."""

    IDENTICAL = "identical"
    ROUNDING = "equal up to rounding"
    SAMPLING = "consistent within sampling error"
    NOT_COMPARABLE = "not comparable"
    DIFFERENT = "different"

    @classmethod
    def worst(cls, outcomes: Iterable[str]) -> "Outcome":
        return max(map(cls, outcomes), key=list(cls).index, default=cls.IDENTICAL)


class Compared(NamedTuple):
    """A row of results/comparison.csv."""

    table: str
    outcome: Outcome
    points: int = 0
    detail: str = ""


class Point(NamedTuple):
    outcome: Outcome
    detail: str = ""
    share_of_tolerance: float = 0.0


def mismatch(what: str, ours: object, theirs: object) -> Point:
    return Point(Outcome.DIFFERENT, f"{what} is {ours}, where the reference run has {theirs}")


def summarised(name: str, points: list[Point]) -> Compared:
    """The detail names the worst mismatches.

    If there are none, it names the verdicts that flipped, or the mean that lies furthest off.
    """
    outcome = Outcome.worst(point.outcome for point in points)
    details = [
        each.detail for each in worst_first(points) if each.detail and each.outcome == outcome
    ]
    if outcome == Outcome.DIFFERENT and len(details) > _MOST_DETAILS:
        details[_MOST_DETAILS:] = [f"and {len(details) - _MOST_DETAILS} more"]
    elif outcome != Outcome.DIFFERENT and name != "claims":
        details = [f"furthest: {detail}" for detail in details[:1]]
    return Compared(name, outcome, len(points), "; ".join(details))


def worst_first(points: list[Point]) -> list[Point]:
    order = list(Outcome)
    return sorted(points, key=lambda each: (-order.index(each.outcome), -each.share_of_tolerance))

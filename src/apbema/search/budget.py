"""How much search a network's size allows."""

from typing import NamedTuple

VERY_LARGE = 10_000_000
"""If one iteration is more work than this, EM gets only two starts."""


class Budget(NamedTuple):
    """A total of work, in the units of `PreparedNetwork.work`, and bounds on what it buys."""

    work: int
    least: int
    most: int

    def buys(self, price: int) -> int:
        return within(self.work // price, self.least, self.most)


def within(value: int, least: int, most: int) -> int:
    """If the bounds conflict, `most` wins."""
    return min(max(value, least), most)

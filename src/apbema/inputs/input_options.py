"""How a caller wants links to become a network: their weights, their sides and their direction."""

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

from apbema.errors import InputError

RULES = ("ignore", "strong", "low")


class InputOptions(NamedTuple):
    """The options of these names, as `fit` and `read_network` describe them."""

    weights: str | None = None
    min_weight: float | None = None
    two_mode: bool | None = None
    max_weight: float | None = None
    weight_column: Any = None
    decimal: str | None = None
    directed: bool | None = None
    missing: str | None = None
    na_values: Any = None

    def checked(self) -> "InputOptions":
        is_rule = isinstance(self.weights, str) and self.weights in RULES
        if self.weights is not None and not is_rule:
            raise InputError(f"weights must be 'ignore', 'strong' or 'low', not {self.weights!r}")
        for name, bound in ("min_weight", self.min_weight), ("max_weight", self.max_weight):
            if bound is not None and not (isinstance(bound, Real) and math.isfinite(bound)):
                raise InputError(f"{name} must be a finite number, not {bound!r}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if self.directed not in (None, True, False):
            raise InputError(f"directed must be True, False or None, not {self.directed!r}")
        if self.missing not in (None, "absent", "unknown"):
            raise InputError(f"missing must be 'absent' or 'unknown', not {self.missing!r}")
        return self._replace(na_values=as_words(self.na_values) or None)

    @property
    def gaps_are_unknown(self) -> bool:
        """Whether an empty or NA cell gets the confidence 0."""
        return self.missing == "unknown"

    @property
    def chooses_links(self) -> bool:
        has_bound = self.min_weight is not None or self.max_weight is not None
        return has_bound or self.weights in ("strong", "low")

    @property
    def low_is_strong(self) -> bool:
        """As for a distance. Then 0 is the strongest link, and of repeats the lowest counts."""
        if self.weights in ("strong", "low"):
            return self.weights == "low"
        return self.max_weight is not None and self.min_weight is None

    @property
    def link_choice(self) -> tuple[Any, ...]:
        """For `Network.link_choice`, which was a pair before there was a `max_weight`."""
        if self.max_weight is None:
            return self.weights, self.min_weight
        return self.weights, self.min_weight, self.max_weight


def as_words(given: Any) -> tuple[str, ...]:
    """From a list, a single value, or text with commas.

    >>> as_words("9, 99"), as_words([9, "don't, know"]), as_words(9)
    (('9', '99'), ('9', "don't, know"), ('9',))
    """
    if given is None:
        return ()
    if isinstance(given, str):
        given = given.split(",")
    if not isinstance(given, Iterable):
        given = [given]
    return tuple(str(each).strip() for each in given)

"""What a caller says about an input, in place of what would be found from it."""

import csv
import math
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from apbema.errors import InputError

_CHOICES = {
    "weights": ("ignore", "strong", "low"),
    "decimal": (".", ","),
    "directed": (True, False),
    "missing": ("absent", "unknown"),
    "case": ("ignore", "match"),
}


class InputOptions(NamedTuple):
    """The options of these names, as `read_network` describes them."""

    weights: str | None = None
    min_weight: float | None = None
    two_mode: bool | None = None
    max_weight: float | None = None
    weight_column: Any = None
    decimal: str | None = None
    directed: bool | None = None
    missing: str | None = None
    keep_zeros: bool | None = None
    na_values: Any = None
    yes: Any = None
    case: str | None = None
    drop_columns: Any = None
    format: str | None = None
    header: Any = None
    columns: Any = None

    def with_more(self, more: dict[str, Any]) -> "InputOptions":
        if unknown := sorted(more.keys() - set(self._fields)):
            raise TypeError(f"got an unexpected keyword argument {unknown[0]!r}")
        return self._replace(**more)

    def as_settings(self) -> dict[str, Any]:
        """From `keep_zeros` on they are for tables, and are left out unless they were given."""
        first = self._fields.index("keep_zeros")
        named = self.checked()._asdict().items()
        return {name: x for k, (name, x) in enumerate(named) if k < first or x is not None}

    def checked(self) -> "InputOptions":
        """Lists come back as lists of text, and `header` as true or false."""
        for name, choices in _CHOICES.items():
            value = getattr(self, name)
            if value is not None and not (np.isscalar(value) and value in choices):
                raise InputError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")
        for name, bound in ("min_weight", self.min_weight), ("max_weight", self.max_weight):
            if bound is not None and not (isinstance(bound, Real) and math.isfinite(bound)):
                raise InputError(f"{name} must be a finite number, not {bound!r}")
        if self.columns is not None and len(self.columns) != 2:
            raise InputError(f"columns must name a source and a target, not {self.columns!r}")
        if self.columns is not None and self.format not in (None, "edges"):
            raise InputError(f"columns belong to an edge list, not to the format {self.format}")
        is_flag = isinstance(self.header, bool | np.bool_)
        if not (is_flag or self.header in (None, 0)):  # as in pandas, 0 means the first row
            raise InputError(
                f"header must be True, False or None, not {self.header!r}; titles above it are "
                "found and skipped"
            )
        return self._replace(
            header=None if self.header is None else not is_flag or bool(self.header),
            columns=_as_words(self.columns),
            na_values=_as_words(self.na_values),
            yes=_as_words(self.yes),
            drop_columns=_as_words(self.drop_columns),
        )

    def refuse_table_options(self, kind: str, has_attributes: bool) -> None:
        for name in ("drop_columns", "columns", "na_values", "yes")[: 2 if has_attributes else 4]:
            if getattr(self, name):
                flag = name.replace("_", "-")
                raise InputError(f"--{flag} ({name}=) is for tables, and this is {kind}")

    def adding(self, name: str, words: Iterable[str]) -> dict[str, list[str]]:
        """An option that is a list, with more words, for a question to offer."""
        return {name: [*(getattr(self, name) or ()), *words]}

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
        return self.weights, self.min_weight, self.max_weight


def _as_words(given: Any) -> list[str] | None:
    """From a list, a single value, or text with commas.

    >>> _as_words('9, 99, "no, never"'), _as_words([9, "don't, know"]), _as_words(9), _as_words("")
    (['9', '99', 'no, never'], ['9', "don't, know"], ['9'], [''])
    """
    if given is None:
        return None
    if isinstance(given, str):
        given = next(csv.reader([" ".join(given.splitlines())], skipinitialspace=True)) or [""]
    if not isinstance(given, Iterable):
        given = [given]
    return [str(each).strip() for each in given] or None

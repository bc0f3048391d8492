"""What the scenarios moved, in a line or two for each figure."""

import math
from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import NamedTuple

from scipy.special import stdtrit

from apbema.report.reference.tolerances import ROUNDING
from apbema.report.scenarios.overlay import BASE, Row, Run, overlay, point, point_keys
from apbema.rounding import with_error

_SIGMAS = 3


class Difference(NamedTuple):
    ours: Row
    base: Row
    value: float
    se: float = 0.0
    degrees_of_freedom: int = 0

    def is_clear(self, comparisons: int) -> bool:
        """As rare by chance as three standard errors, with Bonferroni's correction."""
        if not self.degrees_of_freedom:
            return abs(self.value) > ROUNDING
        limit = -stdtrit(self.degrees_of_freedom, NormalDist().cdf(-_SIGMAS) / comparisons)
        return bool(abs(self.value) > limit * self.se + 1e-9)


def what_moved(figure: str, runs: Mapping[str, Run]) -> str:
    rows, keys = overlay(runs), point_keys(runs[BASE].sweep)
    in_base = {point(row, keys): row for row in rows if row["scenario"] == BASE}
    pairs = [(row, in_base.get(point(row, keys))) for row in rows if row["scenario"] != BASE]
    differences = [each for ours, base in pairs if base and (each := _difference(ours, base))]
    clear = [each for each in differences if each.is_clear(len(differences))]
    compared = list(dict.fromkeys(each.ours["scenario"] for each in differences))
    moved = {each.ours["scenario"] for each in clear}

    sentences = []
    if clear:
        largest = max(clear, key=lambda each: abs(each.value))
        sentences.append(_in_words(largest, keys))
        if others := [name for name in compared if name in moved - {largest.ours["scenario"]}]:
            sentences.append(f"Smaller, but clear: {', '.join(others)}.")
    if runs[BASE].sweep is None:
        sentences += _other_branch_counts(rows)
    if unmoved := [name for name in compared if name not in moved]:
        sentences.append(f"No clear difference under {', '.join(unmoved)}.")
    if apart := [name for name in runs if name not in (BASE, *compared)]:
        why = "no point in common with the base, or too few realizations"
        sentences.append(f"Not compared: {', '.join(apart)} ({why}).")
    return f"{figure}: {' '.join(sentences)}"


def _difference(ours: Row, base: Row) -> Difference | None:
    if "objective_difference" in ours:
        return Difference(ours, base, ours["objective_difference"])
    if ours["error_rate_difference_se"] != "":
        paired = ours["error_rate_difference"], ours["error_rate_difference_se"]
        return Difference(ours, base, paired[0], paired[1], ours["paired_realizations"] - 1)
    n, m = int(ours["realizations"]), int(base["realizations"])
    if min(n, m) < 2:
        return None
    ours_se, base_se = float(ours["error_rate_se"]), float(base["error_rate_se"])
    # A small sample often misses the rare large errors, and then understates its own spread.
    pooled_variance = (ours_se**2 * n * (n - 1) + base_se**2 * m * (m - 1)) / (n + m - 2)
    se = max(math.hypot(ours_se, base_se), math.sqrt(pooled_variance * (1 / n + 1 / m)))
    value = float(ours["error_rate"]) - float(base["error_rate"])
    return Difference(ours, base, value, se, min(n, m) - 1)


def _in_words(largest: Difference, keys: Sequence[str]) -> str:
    ours = largest.ours
    where = ", ".join(f"{key} = {ours[key]}" for key in keys)
    moves = f"{ours['scenario']} {'raises' if largest.value > 0 else 'lowers'}"
    if "objective_difference" in ours:
        return f"{moves} 𝓛 by {abs(largest.value):.3g} at {where}."
    size = " ± ".join(filter(None, with_error(abs(largest.value), largest.se)))
    on = ", on the same networks" if ours["paired_realizations"] else ""
    in_base = f"the base has {float(largest.base['error_rate']):.3f}"
    return f"{moves} the error rate by {size} at {where}{on} ({in_base})."


def _other_branch_counts(rows: Sequence[Row]) -> list[str]:
    counts = {row["scenario"]: int(row["branch"]) for row in rows}  # the last row has the last
    return [
        f"The number of branches is {count} under {name}, and {counts[BASE]} in the base."
        for name, count in counts.items()
        if count != counts[BASE]
    ]

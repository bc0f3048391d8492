"""An experiment's table of means, with the words for all that its figure shows."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from apbema.files import PathLike, from_spreadsheet_text
from apbema.plots.style import ERROR_RATE, OBJECTIVE, SYMBOLS, as_typed
from apbema.sweeps.ensemble import Ensemble
from apbema.sweeps.measures import DRAWN_MEASURES

_SHORT_LABELS = {
    **{name: name.upper() for name in ("ami", "ari", "nmi")},
    "error_rate": ERROR_RATE,
    "misplaced_nodes": "misplaced nodes",
    "objective": OBJECTIVE,
    "groups_found": "groups found",
    "seconds": "seconds",
}
_LABELS = _SHORT_LABELS | {
    **{name: f"{name.upper()} with the known groups" for name in ("ami", "ari", "nmi")},
    "seconds": "seconds for one fit",
}
_MOST_PANELS_FOR_LONG_LABELS = 3


def curve_name(method: str, ensemble: Ensemble) -> str:
    """`paper(w={w})` is shown as `paper(w)`, since the axes have the values. Other braces stay."""
    for name in map(re.escape, filter(None, [ensemble.axis, ensemble.panel_axis])):
        method = re.sub(rf"(?:\b{name} *= *)?\{{({name})\}}", r"\1", method)
    return as_typed(method)


class ExperimentTable(NamedTuple):
    ensemble: Ensemble
    rows: pd.DataFrame
    columns: list[str]
    """Those to draw: the measures, and with a baseline their differences."""
    labels: dict[str, str]
    """By parameter and by column."""
    log_axes: Sequence[str]
    baseline: str | None

    @classmethod
    def read(
        cls, ensemble: Ensemble, table: PathLike, style: Mapping[str, Any]
    ) -> "ExperimentTable":
        varied = {ensemble.axis: ensemble.points, ensemble.panel_axis: ensemble.panels}
        words = [name for name, values in varied.items() if name and isinstance(values[0], str)]
        converters = dict.fromkeys([*words, "method"], from_spreadsheet_text)
        rows = pd.read_csv(table, converters=converters, keep_default_na=False, na_values=[""])
        measures, own = style.get("measures", DRAWN_MEASURES), style.get("axis_labels", {})
        differences = [f"{k}_difference" for k in measures if style.get("baseline")]
        is_roomy = (
            not ensemble.panels and len(measures) + len(differences) <= _MOST_PANELS_FOR_LONG_LABELS
        )
        labels = {name: SYMBOLS.get(name, as_typed(name)) for name in varied}
        labels |= (_LABELS if is_roomy else _SHORT_LABELS) | own
        baseline = style.get("baseline") or ""
        baseline = (
            curve_name(baseline, ensemble)
            if len(baseline) <= len("the baseline")
            else "the baseline"
        )
        for name in measures:
            labels[f"{name}_difference"] = f"{(_SHORT_LABELS | own)[name]}\nminus {baseline}"
        log_axes = style.get("log_axes", ["n", "seconds"])
        return cls(
            ensemble, rows, [*measures, *differences], labels, log_axes, style.get("baseline")
        )

    def methods(self, column: str = "") -> list[str]:
        """Those that have values in this column."""
        is_difference = column.endswith("_difference")
        return [k for k in self.rows.method.unique() if not (is_difference and k == self.baseline)]

    def where(self, **values: Any) -> pd.DataFrame:
        rows = self.rows
        for name, value in values.items():
            is_word = isinstance(value, str)
            # The table keeps ten digits of a number.
            rows = rows[rows[name] == value if is_word else np.isclose(rows[name], value, 1e-9, 0)]
        return rows

    def in_words(self, value: Any) -> str:
        """One value of the second parameter."""
        return f"{self.labels[self.ensemble.panel_axis]} = {as_typed(str(value))}"

    @property
    def texts(self) -> list[str]:
        """All that may come from a user, for the choice of fonts."""
        values = map(str, [*self.ensemble.points, *self.ensemble.panels])
        return [self.heading, *self.rows.method, *self.labels.values(), *values]

    @property
    def heading(self) -> str:
        ensemble = self.ensemble
        varied = ensemble.axis, ensemble.panel_axis
        fixed = [f"{k} = {value}" for k, value in ensemble.parameters.items() if k not in varied]
        return (
            f"{', '.join([ensemble.benchmark, *fixed])}; {self.rows.realizations[0]} realizations"
        )

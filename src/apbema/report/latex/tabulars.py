"""The tables of the target `latex`: the verdicts, and the means of any sweep."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from apbema.files import PathLike, as_number, read_as_typed, read_records
from apbema.report.latex.text import label, mean, number, prose, verbatim
from apbema.report.latex.typesetting import (
    Table,
    Type,
    line_of,
    tabular,
    wrapping,
    write_tables,
    write_tabulars,
)
from apbema.sweeps.measures import DRAWN_MEASURES

Row = Mapping[str, str]

_HEADINGS = {
    "k_inter": r"$k^\mathrm{inter}$",
    "k_bg": r"$k^\mathrm{BG}$",
    "clique_size": "$n_c$",
    "omega": r"$\omega$",
    "mu": r"$\mu$",
    "w": "$w$",
    "error_rate": r"error rate $\varepsilon$",
    "clique_error_rate": "from the clique",
    "misplaced_nodes": "misplaced nodes",
    "groups_found": "groups found",
    "objective": r"$\mathcal{L}$",
    **{name: name.upper() for name in ("ami", "ari", "nmi")},
}
_OF_A_SWEEP = "error_rate", "clique_error_rate", "misplaced_nodes", "nmi"


def write_verdicts(claims: PathLike, inches: float | None, path: PathLike) -> None:
    """A small table for each claim, so that a column or a page can end between any two."""
    kinds = [wrapping(rf"\dimexpr{share}\linewidth-2\tabcolsep") for share in (0.36, 0.44)]
    kinds.append(wrapping(r"0.2\linewidth"))
    whole_line = r"\multicolumn{3}{@{}" + wrapping(r"\linewidth") + "@{}}"
    tabulars = []
    for claim in read_records(claims):
        ours = number(claim["ours"] or "none", claim["ours_se"])
        values = [
            f"Paper: {number(claim['paper'])}",
            f"Ours: {ours}",
            rf"\emph{{{claim['verdict']}}}",
        ]
        statement = rf"{whole_line}{{\S{claim['section']}. {prose(claim['claim'])}}} \\"
        tabulars.append(tabular(kinds, [r"\midrule", statement, line_of(values)]))
    write_tabulars(path, tabulars, Type.at(inches), "The verdicts.", between=r"\par\noindent")


def write_sweep(
    table: PathLike, style: Mapping[str, Any], inches: float | None, path: PathLike
) -> None:
    """Of the paper, of its scenarios or of an experiment.

    `style` may have an experiment's `measures`, `baseline` and `axis_labels`, and the scenarios'
    `labels`.
    """
    rows = read_as_typed(table)
    columns, words = list(rows[0]), _Words(style)
    keys = columns[: columns.index("realizations")]
    fixed = [key for key in keys if len({row[key] for row in rows}) == 1]
    varied = [key for key in keys if key not in fixed] or keys[:1]
    if "scenario" in keys:  # each of which has its own search, and in Fig. 10 its own networks
        varied = [k for k in varied if k != "starts" and not (k == "k_bg" and "omega" in keys)]
    is_grid = len(set(varied) - {"method"}) > 1
    measures = list(style.get("measures") or _usual_measures(columns, is_grid))
    if any(row.get("failed", "0") != "0" for row in rows):
        measures.append("failed")

    shown = [(rows, measures, "")]
    if paired := [row for row in rows if row.get("paired_realizations")]:
        differences = [f"{k}_difference" for k in measures if f"{k}_difference" in columns]
        title = f"Paired differences: each minus {verbatim(style.get('baseline') or 'the base')}"
        shown.append((paired, differences, title))
    ways: list[Any] = (
        [partial(_grids, is_turned=turned) for turned in (False, True)] if is_grid else [_listing]
    )
    layouts = [
        [each for own, names, title in shown for each in lay_out(own, varied, names, words, title)]
        for lay_out in ways
    ]
    sizes = " or ".join(dict.fromkeys(row["realizations"] for row in rows))
    constants = "".join(f", {key} = {rows[0][key]}" for key in fixed)
    about = f"Means of {sizes} realizations with their standard errors{constants}."
    write_tables(path, layouts, inches, about)


def _usual_measures(columns: Sequence[str], is_grid: bool) -> Sequence[str]:
    if "ami" in columns:
        return DRAWN_MEASURES
    if not is_grid:
        return [name for name in _OF_A_SWEEP if name in columns]
    is_fig3 = "k_bg" in columns and "omega" not in columns
    return ["error_rate", "misplaced_nodes"] if is_fig3 else ["error_rate"]


class _Words:
    def __init__(self, style: Mapping[str, Any]) -> None:
        self._axes, self._scenarios = style.get("axis_labels", {}), style.get("labels", {})

    def heading(self, column: str) -> str:
        name = column.removesuffix("_difference")
        if name in self._axes:
            return label(self._axes[name])
        return _HEADINGS.get(name) or verbatim(name)

    def value(self, key: str, cell: str) -> str:
        if key == "scenario":
            return label(self._scenarios.get(cell, cell))
        if key == "case":
            return f"case ({cell})"
        return (
            verbatim(cell) if key == "method" or isinstance(as_number(cell), str) else number(cell)
        )

    def named_value(self, key: str, cell: str) -> str:
        speaks_for_itself = key in ("scenario", "case", "method")
        return (
            self.value(key, cell)
            if speaks_for_itself
            else f"{self.heading(key)} = {self.value(key, cell)}"
        )


def _listing(
    rows: Sequence[Row], keys: Sequence[str], measures: Sequence[str], words: _Words, title: str
) -> list[Table]:
    """A row for each point, and a column for each measure."""
    header = list(map(words.heading, [*keys, *measures]))
    lines = [
        [*(words.value(k, row[k]) for k in keys), *(_cell(row, k) for k in measures)]
        for row in rows
    ]
    return [Table(title, header, lines, len(keys))]


def _grids(
    rows: Sequence[Row],
    keys: Sequence[str],
    measures: Sequence[str],
    words: _Words,
    title: str,
    is_turned: bool,
) -> list[Table]:
    """One parameter down and another across, for each measure and each value of any other key."""
    first, second = _down_and_across(rows, keys)
    down, across = (second, first) if is_turned else (first, second)
    others, tables = [key for key in keys if key not in (down, across)], []
    for measure in measures:
        for fixed, own in _grouped(rows, lambda row: tuple(row[key] for key in others)).items():
            if "method" in others:
                own = _once_if_unused(own, first, second, measure)
            columns = list(dict.fromkeys(row[across] for row in own))
            header = [words.heading(down), *(words.value(across, cell) for cell in columns)]
            lines = []
            for cell, of_line in _grouped(own, lambda row: row[down]).items():
                means = {row[across]: _cell(row, measure) for row in of_line}
                lines.append([words.value(down, cell), *(means.get(k, "") for k in columns)])
            name = ", ".join([words.heading(measure), *map(words.named_value, others, fixed)])
            if across not in ("scenario", "case"):
                name += f", by {words.heading(across)}"
            tables.append(Table(f"{title}; {name}" if title else name, header, lines, 1))
    return tables


def _once_if_unused(rows: list[Row], first: str, second: str, measure: str) -> list[Row]:
    """A method that does not use the second parameter has one mean for all its values."""
    by_point = _grouped(rows, lambda row: row[first]).values()
    if any(len({row[measure] for row in same}) > 1 for same in by_point):
        return rows
    return [{**same[0], second: "any"} for same in by_point]


def _down_and_across(rows: Sequence[Row], keys: Sequence[str]) -> tuple[str, str]:
    parameters = [key for key in keys if key != "method"]
    if "ami" in rows[0]:  # an experiment, whose first parameter is its x axis
        return parameters[0], parameters[1]
    return parameters[-1], parameters[0]


def _grouped(rows: Sequence[Row], key: Callable[[Row], Any]) -> dict[Any, list[Row]]:
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def _cell(row: Row, column: str) -> str:
    return mean(row[column], row[f"{column}_se"]) if f"{column}_se" in row else row[column]

"""The files of the target `latex`."""

from collections.abc import Iterable, Mapping, Sequence

from apbema.files import PathLike, as_number, read_as_typed, read_records, write_text
from apbema.report.latex.text import mean, number, prose, verbatim
from apbema.sweeps.measures import DRAWN_MEASURES

Row = Mapping[str, str]

_HEADINGS = {
    "k_inter": r"$k^\mathrm{inter}$",
    "k_bg": r"$k^\mathrm{BG}$",
    "omega": r"$\omega$",
    "mu": r"$\mu$",
    "error_rate": r"error rate $\varepsilon$",
    "clique_error_rate": "from the clique",
    "misplaced_nodes": "misplaced nodes",
    "groups_found": "groups found",
    **{name: name.upper() for name in ("ami", "ari", "nmi")},
}
_OF_A_SWEEP = "error_rate", "clique_error_rate", "misplaced_nodes", "nmi"
# A longer table does not fit on a page, and so may not stand in a float.
_MOST_ROWS_ON_A_PAGE = 42

_MACRO = r"""% \apbema{ID} gives a claim's value with its standard error, in text or in a formula.
% \apbema[value]{ID}, [se], [paper] and [verdict] give those. The ids are in claims.csv.
\providecommand{\apbema}[2][both]{%
  \ifcsname apbema:#1:\detokenize{#2}\endcsname
    \ifmmode\expandafter\mbox\fi{\csname apbema:#1:\detokenize{#2}\endcsname}%
  \else
    \PackageError{apbema}{There is no `#1' of a claim `\detokenize{#2}'}{See claims.csv.}%
  \fi}
"""


def write_numbers(claims: PathLike, path: PathLike) -> None:
    lines = []
    for claim in read_records(claims):
        fields = {
            "both": number(claim["ours"] or claim["verdict"], claim["ours_se"]),
            "value": number(claim["ours"] or claim["verdict"]),
            "se": number(claim["ours_se"]),
            "paper": number(claim["paper"]),
            "verdict": claim["verdict"],
        }
        for field, text in fields.items():
            lines.append(
                rf"\expandafter\def\csname apbema:{field}:{claim['id']}\endcsname{{{text}}}%"
            )
    write_text(path, _MACRO + "\n".join(lines) + "\n")


def write_verdicts(claims: PathLike, path: PathLike) -> None:
    rows = [
        [
            claim["section"],
            prose(claim["claim"]),
            number(claim["paper"]),
            number(claim["ours"], claim["ours_se"]).replace(r"\pm", r"\pm\allowbreak"),
            claim["verdict"],
        ]
        for claim in read_records(claims)
    ]
    # In shares of the line, which leave room for the gaps between the columns.
    wrapped = (
        rf">{{\raggedright\arraybackslash}}p{{{share}\linewidth}}" for share in (0.37, 0.15, 0.17)
    )
    columns = f"@{{}}l{''.join(wrapped)}l@{{}}"
    header = [r"\S", "claim", "paper", "ours", "verdict"]
    _write_table(path, columns, header, rows, is_long=True, packages="array, ")


def write_sweep(
    table: PathLike, measures: Sequence[str] | None, baseline: str | None, path: PathLike
) -> None:
    """Of the paper or of a user, who may have chosen `measures` and a `baseline`."""
    rows = read_as_typed(table)
    columns = list(rows[0])
    keys = columns[: columns.index("realizations")]
    if "ami" in columns:
        return _write_means(rows, keys, measures or DRAWN_MEASURES, baseline, path)
    keys = [key for key in keys if key != "starts" or len({row[key] for row in rows}) > 1]
    if keys == ["k_bg", "case", "omega"]:
        return _write_by_case(rows, path)
    return _write_means(rows, keys, [name for name in _OF_A_SWEEP if name in columns], None, path)


def _write_by_case(rows: Sequence[Row], path: PathLike) -> None:
    cases = list(dict.fromkeys(row["case"] for row in rows))
    by_omega: dict[str, list[str]] = {}
    for row in rows:
        by_omega.setdefault(row["omega"], []).append(_mean_of(row, "error_rate"))
    header = [_HEADINGS["omega"], *(rf"$\varepsilon$, case ({case})" for case in cases)]
    lines = [[number(omega), *means] for omega, means in by_omega.items()]
    _write_table(path, _plain_columns(header), header, lines, about=_sample(rows))


def _write_means(
    rows: Sequence[Row],
    keys: Sequence[str],
    measures: Sequence[str],
    baseline: str | None,
    path: PathLike,
) -> None:
    header = list(map(_heading, [*keys, *measures]))
    has_failures = any(row.get("failed", "0") != "0" for row in rows)

    def line(row: Row, suffix: str = "") -> list[str]:
        means = [_mean_of(row, measure + suffix) for measure in measures]
        failed = ["" if suffix else row["failed"]] if has_failures else []
        return [*(_key(row, key) for key in keys), *means, *failed]

    header += ["failed"] if has_failures else []
    lines = list(map(line, rows))
    if baseline:  # below and not beside, where they would make the table too wide for a page
        title = f"Paired differences: each minus {verbatim(baseline)}"
        lines.append([rf"\midrule\multicolumn{{{len(header)}}}{{@{{}}l}}{{{title}}}"])
        lines += [line(row, "_difference") for row in rows if row["method"] != baseline]
    is_long = len(lines) > _MOST_ROWS_ON_A_PAGE
    _write_table(path, _plain_columns(header), header, lines, is_long, about=_sample(rows))


def _plain_columns(header: Sequence[str]) -> str:
    return f"@{{}}{'l' * len(header)}@{{}}"


def _heading(column: str) -> str:
    return _HEADINGS.get(column) or verbatim(column)


def _key(row: Row, key: str) -> str:
    is_number = key != "method" and not isinstance(as_number(row[key]), str)
    return number(row[key]) if is_number else verbatim(row[key])


def _mean_of(row: Row, column: str) -> str:
    return mean(row[column], row[f"{column}_se"])


def _sample(rows: Sequence[Row]) -> str:
    return f"Means of {rows[0]['realizations']} realizations, with their standard errors. "


def _write_table(
    path: PathLike,
    columns: str,
    header: Sequence[str],
    rows: Iterable[Sequence[str]],
    is_long: bool = False,
    about: str = "",
    packages: str = "",
) -> None:
    kind = "longtable" if is_long else "tabular"
    lines = [
        f"% {about}It needs \\usepackage{{{packages}booktabs{', longtable' if is_long else ''}}}.",
        rf"\begin{{{kind}}}{{{columns}}}",
        r"\toprule",
        " & ".join(header) + r" \\",
        r"\midrule\endhead" if is_long else r"\midrule",
        *(" & ".join(row) + r" \\" for row in rows),
        r"\bottomrule",
        rf"\end{{{kind}}}",
    ]
    write_text(path, "\n".join(lines) + "\n")

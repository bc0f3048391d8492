"""results/report.html: one page that needs no other file and no network."""

import base64
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import yaml
from markupsafe import Markup, escape

from apbema.configs import Config
from apbema.files import PathLike, read_records, read_yaml, write_text
from apbema.report.claims.criteria import PAPER_REALIZATIONS
from apbema.report.claims.robustness import steadiness
from apbema.report.original_points import in_words
from apbema.report.reference.wording import in_one_line
from apbema.report.summary import (
    by_kind,
    differences,
    readings,
    tally,
    verdict,
    verdicts_in_brief,
    what_replicates,
)
from apbema.sharing import public


def write_report(
    inputs: Any,
    texts: PathLike,
    sections: Mapping[str, Config],
    outdated: Sequence[str],
    config: Config,
    warnings: Sequence[str],
    runs: Mapping[str, Config | None],
    path: PathLike,
) -> None:
    """`sections` has each figure's title, text and files, by section, and none that is `outdated`.

    `inputs` has the paths: claims, findings, comparison, sweeps, provenance, and without names the
    pictures and any table of `robustness`. `texts` is the folder workflow/report. `runs` has, by
    title, what made each run. `config` is the one that made the tables.
    """
    rows = read_records(inputs.claims)
    again = [
        row for path in inputs if path.endswith("robustness.csv") for row in read_records(path)
    ]
    summary, steady = read_yaml(Path(texts, "summary.yaml")), steadiness(rows, again)
    comparison = read_records(inputs.comparison)
    pictures = {Path(png).stem: Path(png) for png in inputs if png.endswith(".png")}
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["symbols"] = _with_symbols
    page = environment.from_string(Path(texts, "report.html.j2").read_text("utf-8")).render(
        tally=tally(rows),
        by_kind=by_kind(rows),
        method=Markup(Path(texts, "method.html").read_text("utf-8")),
        claims=rows,
        verdict=verdict(summary["results"], rows),
        replicates=what_replicates(summary["results"], rows),
        differences=differences(summary["differences"], rows, steady),
        readings=readings(summary["figures"], rows),
        original_points=_original_points(inputs.original_points),
        findings=read_records(inputs.findings),
        steadiness=steady,
        variations=list(dict.fromkeys(row["variation"] for row in again)),
        figures={
            section: [_figure(pictures[name], caption) for name, caption in captions.items()]
            for section, captions in {"supplement": {}, "extension": {}, **sections}.items()
        },
        choices=read_choices(Path(texts, "choices.yaml"), config),
        convergence={Path(table).stem: convergence(table) for table in inputs.sweeps},
        sources={
            Path(file).stem: public(json.loads(Path(file).read_bytes()))
            for file in inputs.provenance
        },
        runs={title: run for title, run in runs.items() if run},
        comparison=comparison,
        comparison_in_brief=in_one_line(comparison),
        left_out=[_left_out(part) for part in outdated],
        warnings=warnings,
        on_the_search=summary["search"],
        config=config,
        config_text=yaml.safe_dump(config, sort_keys=False, default_flow_style=None, width=90),
        is_trial=config["realizations"] < PAPER_REALIZATIONS,
    )
    write_text(path, page)


def write_closing_words(
    inputs: Any, outdated: Sequence[str], config: Config, report: PathLike, path: PathLike
) -> None:
    """What the console shows at the end of a run."""
    lines = [
        *verdicts_in_brief(read_records(inputs.claims), config["realizations"]),
        *map(_left_out, outdated),
        f"Open {report}. The verdicts are in {inputs.claims}.",
        in_one_line(read_records(inputs.comparison)),
    ]
    write_text(path, "\n".join(lines) + "\n")


def _original_points(tables: Sequence[PathLike]) -> dict[str, str]:
    rows = [row for table in tables for row in read_records(table)]
    figures = {row["figure"] for row in rows}
    return {name: in_words([row for row in rows if row["figure"] == name]) for name in figures}


def _left_out(part: str) -> str:
    return (
        f"The report leaves out `{part}`, which was built with other settings or code. "
        "Build that target again to bring it back."
    )


def read_choices(path: PathLike, config: Config) -> list[dict[str, str]]:
    entries = read_yaml(path)
    return [{key: text.format(**config) for key, text in entry.items()} for entry in entries]


def _figure(path: Path, caption: Config) -> dict[str, Any]:
    name, png = path.stem, path.read_bytes()
    pixels_across = int.from_bytes(png[16:20])  # from the PNG's header
    return {
        "name": name,
        **caption,
        "png": base64.b64encode(png).decode(),
        "width": pixels_across // 2,  # to stay sharp on any screen
    }


def convergence(table: PathLike) -> tuple[int, int]:
    """In how many fits the best start had not converged, and the number of fits."""
    rows = read_records(table)
    unconverged = sum(int(row["unconverged"]) for row in rows)
    return unconverged, sum(int(row["realizations"]) for row in rows)


def _with_symbols(text: str) -> Markup:
    """Set subscripts and code, and use a script L that every font has."""
    subscripts = re.sub(
        r"(?<![.\w])([kwn])_(inter|intra|BG|c)\b", r"\1<sub>\2</sub>", str(escape(text))
    )
    return Markup(re.sub("`(.+?)`", r"<code>\1</code>", subscripts).replace("𝓛", "ℒ"))

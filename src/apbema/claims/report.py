"""results/report.html: one page that needs no other file and no network."""

import base64
import json
import platform
import re
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2
import yaml
from markupsafe import Markup, escape

from apbema.claims.criteria import PAPER_REALIZATIONS
from apbema.claims.robustness import steadiness
from apbema.claims.summary import differences, last_words, tally, verdict, what_replicates
from apbema.experiments.records import Config
from apbema.files import PathLike, read_records, read_yaml, write_text

_LIBRARIES = ("apbema", "snakemake", "numpy", "scipy", "numba", "pandas", "matplotlib", "networkx")
_MAIN_FIGURES = [f"fig{number}" for number in (2, 3, 7, 8, 10)]
_OTHER_FIGURES = [f"fig{number}" for number in (1, 4, 5, 6, 9)]


def write_report(
    inputs: Any,
    parts: Mapping[str, list[str]],
    config: Config,
    commit: str,
    path: PathLike,
    outcome: PathLike,
) -> None:
    """`parts` has the figures of each further target that is built.

    `inputs` has the paths: template, choices, captions, summary, claims, findings, sweeps,
    provenance, figures and robustness. `outcome` gets the last words of a run.
    """
    rows, captions = read_records(inputs.claims), read_yaml(inputs.captions)
    again = [row for table in inputs.robustness for row in read_records(table)]
    summary, steady = read_yaml(inputs.summary), steadiness(rows, again)
    pictures = {Path(png).stem: Path(png) for png in inputs.figures}
    figures = {
        "main": _MAIN_FIGURES,
        "other": _OTHER_FIGURES,
        "supplement": [],
        "extension": [],
        **parts,
    }
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["symbols"] = _with_symbols
    page = environment.from_string(Path(inputs.template).read_text("utf-8")).render(
        tally=tally(rows),
        claims=rows,
        verdict=verdict(summary["results"], rows),
        replicates=what_replicates(summary["results"], rows),
        differences=differences(summary["differences"], rows, steady),
        findings=read_records(inputs.findings),
        steadiness=steady,
        variations=list(dict.fromkeys(row["variation"] for row in again)),
        figures={
            part: [_figure(pictures[name], captions) for name in names]
            for part, names in figures.items()
        },
        choices=read_choices(inputs.choices, config),
        convergence={Path(table).stem: convergence(table) for table in inputs.sweeps},
        sources={
            Path(file).stem: json.loads(Path(file).read_bytes()) for file in inputs.provenance
        },
        versions={"Python": platform.python_version()}
        | {name: version(name) for name in _LIBRARIES},
        commit=commit,
        config=config,
        config_text=yaml.safe_dump(config, sort_keys=False, default_flow_style=None, width=90),
        is_trial=config["realizations"] < PAPER_REALIZATIONS,
    )
    write_text(path, page)
    write_text(outcome, last_words(rows, config["realizations"], str(path), inputs.claims))


def read_choices(path: PathLike, config: Config) -> list[dict[str, str]]:
    entries = read_yaml(path)
    return [{key: text.format(**config) for key, text in entry.items()} for entry in entries]


def _figure(path: Path, captions: Any) -> dict[str, Any]:
    name, png = path.stem, path.read_bytes()
    return {
        "name": name,
        **captions[name],
        "png": base64.b64encode(png).decode(),
        "width": int.from_bytes(png[16:20]) // 2,  # half its pixels, to stay sharp on any screen
    }


def convergence(table: PathLike) -> tuple[int, int]:
    """The winners that had not converged, and all winners."""
    rows = read_records(table)
    return sum(int(row["unconverged"]) for row in rows), sum(
        int(row["realizations"]) for row in rows
    )


def _with_symbols(text: str) -> Markup:
    """Set subscripts and code, and use a script L that every font has."""
    subscripts = re.sub(
        r"(?<![.\w])([kwn])_(inter|intra|BG|c)\b", r"\1<sub>\2</sub>", str(escape(text))
    )
    return Markup(re.sub("`(.+?)`", r"<code>\1</code>", subscripts).replace("𝓛", "ℒ"))

"""The optional targets `supplement`, `robustness` and `extension`, which are parts of the report.

Once built, a part stays in the report while it is current.
"""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from apbema.configs import Config, lookup
from apbema.paper.experiments import FIGURES, figures_in
from apbema.paper.figure import IN_DEFAULT_TARGET, JUDGED
from apbema.pipeline import layering, paths, staleness
from apbema.pipeline.plan import Plan
from apbema.pipeline.targets import requested_targets
from apbema.pipeline.variations import JUDGED_RESULTS
from apbema.pipeline.warm_up import WARM_UPS


class Part(NamedTuple):
    figures: list[str]
    tables: list[str]
    """Besides those of its figures."""
    scripts: list[str]
    """Besides those of every sweep."""


PARTS = {
    "supplement": Part(
        figures_in("supplement"),
        tables=["fig5_starts", "fig7_without_links"],
        scripts=["plot_sweep", "plot_searches", "football_starts", "karate_without_links"],
    ),
    "robustness": Part(
        figures=[],
        tables=["robustness"],
        scripts=["toys", "karate", "dolphins", "football", "properties", "verdicts", "robustness"],
    ),
    "extension": Part(figures_in("extension"), tables=[], scripts=["plot_sweep"]),
}
_SUPPLEMENT_TABLES = paths.tables(*PARTS["supplement"].figures, *PARTS["supplement"].tables)
KNOWN_TABLES = [*paths.tables(*JUDGED_RESULTS), *_SUPPLEMENT_TABLES]
"""All that a claim or a finding may read."""


def files(plan: Plan, name: str) -> list[str]:
    return [*plan.figures(*PARTS[name].figures), *paths.tables(*PARTS[name].tables).values()]


def digest(plan: Plan, name: str) -> str:
    """Of all that would make Snakemake rebuild the part. That includes a script's date."""
    part, all_sweeps = PARTS[name], plan.sweeps[""]
    scripts = ["generate", "sweep", "aggregate", *part.scripts]
    dates = [plan.script(script).stat().st_mtime for script in ["compile", *scripts]]
    fitted = JUDGED_RESULTS if name == "robustness" else paths.tables(*part.figures)
    sweeps = [all_sweeps[table] for table in fitted if table in all_sweeps]
    kernels = {"any_groups", *(kernel for sweep in sweeps for kernel in sweep.kernels)}
    codes = [
        plan.code(*scripts),
        *(plan.kernel_code(kernel) for kernel in WARM_UPS if kernel in kernels),
        *(plan.generating(sweep).code + plan.fitting(sweep).code for sweep in sweeps),
    ]
    settings = _settings(plan, name, sweeps), plan.config["realizations_per_job"]
    return staleness.digest([settings, codes, dates, Path(plan.records).read_text()])


def _settings(plan: Plan, name: str, sweeps: list[Any]) -> Any:
    if name == "robustness":
        return plan.claims, [judged_settings(each.config) for each in plan.robustness.values()]
    if name == "supplement":
        keys = "fig5", "small_networks", "supplement.football_seeds"
        return sweeps, [lookup(plan.config, key) for key in keys]
    return sweeps


@cache
def state(plan: Plan, name: str) -> str:
    """For the report: "included", "outdated" or "not built". Only input functions can ask."""
    # A workflow that imports this one may have renamed the rule, and prefixed the path.
    rule_name = getattr(plan.rules, name).rule.name
    stamp = Path(str(plan.rules.stamp.output[0]).format(part=name))
    if {rule_name, str(stamp)} & requested_targets(plan.workflow):
        return "included"
    if not stamp.exists():
        return "not built"
    return "included" if stamp.read_text().strip() == digest(plan, name) else "outdated"


def that_are(plan: Plan, wanted: str) -> list[str]:
    return [name for name in PARTS if state(plan, name) == wanted]


def reported_figures(plan: Plan) -> dict[str, list[str]]:
    """By section of the report."""
    sections = [*IN_DEFAULT_TARGET, *that_are(plan, "included")]
    return {section: figures_in(section) for section in sections}


def report_sections(plan: Plan) -> dict[str, Config]:
    """Their legends, each with the paths of its table and of its best picture."""
    best_format = "pdf" if "pdf" in plan.formats else plan.formats[0]

    def entry(name: str) -> Config:
        tables = [f"results/{table}.csv" for table in FIGURES[name].panels or [name]]
        return FIGURES[name].legend | {"files": [*tables, f"figures/{name}.{best_format}"]}

    return {k: {name: entry(name) for name in names} for k, names in reported_figures(plan).items()}


# What the verdicts rest on


def judged_settings(config: Config) -> Config:
    """Those that can move a verdict, or a table of the reference run."""
    return layering.scientific(config) | {"extension": None}


def judged_configs(plan: Plan, variation: str = "") -> list[str]:
    return paths.configs(*_judged(plan, variation), folder=variation)


def judged_tables(plan: Plan, variation: str = "") -> dict[str, str]:
    """The supplement's tables add findings beside the claims, and change no verdict."""
    found = paths.tables(*_judged(plan, variation), folder=variation)
    if not variation and state(plan, "supplement") == "included":
        found |= _SUPPLEMENT_TABLES
    return found | {name: f"data/networks/{name}.csv" for name in paths.REAL_NETWORKS}


def _judged(plan: Plan, variation: str) -> list[str]:
    if variation in plan.robustness:
        return plan.robustness[variation].changed_in(JUDGED)
    return JUDGED_RESULTS

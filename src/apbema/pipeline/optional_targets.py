"""The targets `supplement`, `robustness` and `extension`, which add to the report.

Once built, each stays in the report while it is current. Only input functions can ask about that.
"""

from functools import cache
from pathlib import Path

from apbema.configs import Config, merged
from apbema.pipeline.plan import Plan
from apbema.replication import paths
from apbema.replication.catalogue import RESULTS, figures_in, results_in
from apbema.replication.result import IN_DEFAULT_TARGET, JUDGED

NAMES = "supplement", "robustness", "extension"
_SUPPLEMENT_TABLES = paths.tables(*results_in("supplement"))
KNOWN_TABLES = [*paths.tables(*results_in(*JUDGED)), *_SUPPLEMENT_TABLES]
"""All that a claim or a finding may read."""


def files(plan: Plan, name: str) -> list[str]:
    return ["results/robustness.csv"] if name == "robustness" else plan.files(*results_in(name))


@cache
def state(plan: Plan, name: str) -> str:
    """For the report: "included", "outdated" or "not built"."""
    if name in plan.targets:
        return "included"
    wanted = [(result, "") for result in paths.with_tables(*results_in(name))]
    if name == "robustness":
        wanted = [(result, folder) for folder in plan.robustness for result in judged(plan, folder)]
    built = [each for each in wanted if plan.stored_record(*each)]
    if not all(plan.is_current(*each) for each in built):
        return "outdated"
    is_whole = built == wanted and (built or Path(plan.prefix + files(plan, name)[0]).exists())
    return "included" if is_whole else "not built"


def that_are(plan: Plan, wanted: str) -> list[str]:
    return [name for name in NAMES if state(plan, name) == wanted]


def report_sections(plan: Plan) -> dict[str, Config]:
    """Each figure's legend, with the paths of its table and of its best picture."""
    best_format = "pdf" if "pdf" in plan.formats else plan.formats[0]

    def entry(name: str) -> Config:
        tables = [f"results/{table}.csv" for table in paths.with_tables(name)]
        return RESULTS[name].legend | {"files": [*tables, f"figures/{name}.{best_format}"]}

    sections = [*IN_DEFAULT_TARGET, *that_are(plan, "included")]
    return {section: {name: entry(name) for name in figures_in(section)} for section in sections}


def judged(plan: Plan, variation: str = "") -> list[str]:
    """The results on which the verdicts rest."""
    if variation in plan.robustness:
        return plan.robustness[variation].changed_in(JUDGED)
    return results_in(*JUDGED)


def judged_settings(plan: Plan, variation: str = "") -> Config:
    settings: Config = {}
    for name in results_in(*JUDGED):
        settings = merged(settings, RESULTS[name].settings(plan.configs[variation]))
    return settings


def judged_tables(plan: Plan, variation: str = "") -> dict[str, str]:
    """The supplement's tables add findings beside the claims, and change no verdict."""
    found = paths.tables(*judged(plan, variation), folder=variation)
    if not variation and state(plan, "supplement") == "included":
        found |= _SUPPLEMENT_TABLES
    return found | {name: f"data/networks/{name}.csv" for name in paths.REAL_NETWORKS}

"""What the target `latex` takes in. A name is a table's path under results/, without .csv."""

from apbema.configs import Config
from apbema.paper.experiments import figures_in, sweeps_in
from apbema.paper.figure import IN_DEFAULT_TARGET, JUDGED
from apbema.pipeline import parts, paths, scenario_files
from apbema.pipeline.entries import entry_of
from apbema.pipeline.layering import scenario_labels
from apbema.pipeline.plan import Plan


def tables(plan: Plan) -> list[str]:
    """Those that get a table."""
    drawn = sweeps_in(*IN_DEFAULT_TARGET)
    of_scenarios = [
        f"scenarios/{name}/{figure}"
        for name, scenario in plan.scenarios.items()
        for figure in drawn
        if figure in scenario.changed
    ]
    return [*drawn, *of_scenarios, *_overlays_and_experiments(plan)]


def means(plan: Plan) -> list[str]:
    """Those whose means get a macro. Only an input function can ask."""
    optional = paths.tables(*figures_in(*parts.that_are(plan, "included")))
    swept = [name for name in optional if name in plan.sweeps[""]]
    return [*sweeps_in(*JUDGED), *swept, *_overlays_and_experiments(plan)]


def style(plan: Plan, name: str) -> Config:
    if name.startswith("scenarios/"):
        return {"labels": scenario_labels(plan.config)}
    entry = entry_of(plan.config, name)
    return {key: entry[key] for key in ("measures", "baseline", "axis_labels") if key in entry}


def _overlays_and_experiments(plan: Plan) -> list[str]:
    overlays = [f"scenarios/{k}" for k in scenario_files.overlaid(plan) if k in plan.sweeps[""]]
    return [*overlays, *(f"experiments/{name}" for name in plan.experiments)]

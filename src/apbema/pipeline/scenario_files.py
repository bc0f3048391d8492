"""What each scenario builds, and what is compared with the base."""

from collections.abc import Sequence
from typing import Any

from apbema.errors import InputError
from apbema.pipeline.plan import Plan, stopping_at_bad_input
from apbema.pipeline.variations import scenario_settings
from apbema.records import Record
from apbema.replication import paths
from apbema.replication.catalogue import RESULTS, figures_in
from apbema.replication.result import IN_DEFAULT_TARGET
from apbema.report.scenarios.overlay import BASE

MAIN = figures_in("main")
"""The figures that are drawn under all scenarios at once."""


def figures_of(plan: Plan, name: str) -> list[str]:
    """An optional target's figures count only if no other is changed."""
    scenario = plan.scenarios[name]
    shown = [
        k for k in scenario.changed if k in figures_in(*IN_DEFAULT_TARGET) or k == "properties"
    ]
    return shown or scenario.changed


def files_of(plan: Plan, *names: str) -> list[str]:
    by_name = (plan.files(*figures_of(plan, k), variation=f"scenarios/{k}/") for k in names)
    return [path for files in by_name for path in files]


def asked_for(plan: Plan, name: str) -> list[str]:
    """For an input function, so that an idle scenario stops no run but one that asks for it."""
    with stopping_at_bad_input(plan.logger):
        if not plan.scenarios[name].changed:
            raise InputError(f"scenarios.{name} changes nothing, since {_why_idle(plan, name)}")
    return files_of(plan, name)


def in_scope(plan: Plan, folder: str) -> list[str]:
    """The scenario of a summary in results/scenarios/`folder`, or all if that is empty."""
    return [folder.rstrip("/")] if folder else list(plan.scenarios)


def overlaid(plan: Plan) -> list[str]:
    return [figure for figure in MAIN if _that_change(plan, figure)]


def compared_tables(plan: Plan, figure: str, names: Sequence[str] = ()) -> dict[str, list[str]]:
    """Of the base, and of these scenarios or all that change the figure."""
    return {
        f"{figure}/{name}": list(paths.tables(figure, folder=folder).values())
        for name, folder in _folders(plan, figure, names).items()
    }


def compared_sweeps(plan: Plan, figure: str, names: Sequence[str] = ()) -> dict[str, Any]:
    """Likewise. A scan has None."""
    by_name = _folders(plan, figure, names).items()
    return {name: plan.sweeps[folder].get(figure) for name, folder in by_name}


def summed_up(plan: Plan, folder: str) -> dict[str, list[str]]:
    """By figure, the scenarios to compare. One scenario alone does not build the paper's files."""
    if not folder:
        return {figure: _that_change(plan, figure) for figure in overlaid(plan)}
    [name] = in_scope(plan, folder)
    changed = [figure for figure in MAIN if figure in plan.scenarios[name].changed]
    return {figure: [name] for figure in changed if _has_built_base(plan, figure)}


def tables_summed_up(plan: Plan, folder: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for figure, names in summed_up(plan, folder).items():
        found |= compared_tables(plan, figure, names)
    return found


def remarks(plan: Plan, folder: str) -> list[str]:
    """The closing lines of a summary."""
    scenarios = plan.scenarios
    moving_main = [name for name, each in scenarios.items() if set(MAIN) & set(each.changed)]
    if name := folder.rstrip("/"):
        lines = [f"The figures of {name} are in figures/scenarios/{name}/."]
        if name in moving_main:
            lines.append("The target `scenarios` compares and draws them all beside the base.")
        return lines
    if not scenarios:
        return ["The config lists nothing under `scenarios:`."]
    lines = ["The figures are in figures/scenarios/, and their tables in results/scenarios/."]
    idle = [name for name, each in scenarios.items() if not each.changed]
    lines += [f"{name} changes nothing, since {_why_idle(plan, name)}." for name in idle]
    if apart := [name for name in scenarios if name not in idle + moving_main]:
        lines.append(f"No main figure is changed by {', '.join(apart)}; see its own folder.")
    return lines


def _why_idle(plan: Plan, name: str) -> str:
    if not scenario_settings(plan.config, name):
        return "it has no settings"
    if plan.scenarios[name].config == plan.config:
        return "the config has these settings already"
    return "no figure depends on its settings"


def _that_change(plan: Plan, figure: str) -> list[str]:
    return [name for name, scenario in plan.scenarios.items() if figure in scenario.changed]


def _folders(plan: Plan, figure: str, names: Sequence[str]) -> dict[str, str]:
    return {BASE: ""} | {name: f"scenarios/{name}/" for name in names or _that_change(plan, figure)}


def _has_built_base(plan: Plan, figure: str) -> bool:
    """Whether the paper's table is there with the config's settings."""
    stored, wanted = plan.stored_record(figure), Record(RESULTS[figure].settings(plan.config))
    return bool(stored and not stored.differences(wanted))

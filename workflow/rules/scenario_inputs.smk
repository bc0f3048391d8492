# What each scenario builds, and what is compared with the base. scenarios.smk has the rules.

import json

from apbema.report.scenarios.overlay import BASE, point_keys

MAIN = experiments.figures_in("main")


def scenario_figures(name):
    """An optional part's figures count only if no other is changed."""
    return SCENARIOS[name].changed_in(IN_DEFAULT_TARGET) or SCENARIOS[name].changed


def scenario_files(name):
    return figures(*scenario_figures(name), variation=f"scenarios/{name}/")


def why_idle(name):
    if not config["scenarios"][name]:
        return "it has no settings"
    if SCENARIOS[name].config == config:
        return "the config has these settings already"
    return "no figure depends on its settings"


def files_asked_for(name):
    """An input function, so that an idle scenario stops no run but one that asks for it."""

    def files(wildcards):
        with stopping_at_bad_input():
            if not SCENARIOS[name].changed:
                raise apbema.InputError(f"scenarios.{name} changes nothing, since {why_idle(name)}")
        return scenario_files(name)

    return files


def in_scope(wildcards):
    """The scenario of a summary, or all."""
    return [wildcards.scenario.rstrip("/")] if wildcards.scenario else list(SCENARIOS)


def scenarios_of(figure):
    return [name for name, scenario in SCENARIOS.items() if figure in scenario.changed]


OVERLAID = [figure for figure in MAIN if scenarios_of(figure)]


def folders(figure, names=None):
    """Of the base, and of these scenarios or all that change the figure."""
    return {BASE: ""} | {name: f"scenarios/{name}/" for name in names or scenarios_of(figure)}


def compared_tables(figure, names=None):
    return {
        f"{figure}/{name}": list(tables(figure, variation=folder).values())
        for name, folder in folders(figure, names).items()
    }


def compared_sweeps(figure, names=None):
    """A scan has None."""
    by_name = folders(figure, names).items()
    return {name: SWEEPS_BY_VARIATION[folder].get(figure) for name, folder in by_name}


def has_built_base(figure):
    """Whether the paper's table is there with the config's settings. Only a sweep records them."""
    stored = Path(str(rules.aggregate.output.settings).format(variation="", sweep=figure))
    if figure not in SWEEPS or not stored.exists():
        return False
    wanted = json.loads(json.dumps(SWEEPS[figure].as_json()))
    return wanted.items() <= json.loads(stored.read_bytes()).items()


def summed_up(wildcards):
    """By figure, the scenarios to compare. One scenario alone does not build the paper's files."""
    if not wildcards.scenario:
        return {figure: scenarios_of(figure) for figure in OVERLAID}
    name = wildcards.scenario.rstrip("/")
    changed = [figure for figure in MAIN if name in scenarios_of(figure)]
    return {figure: [name] for figure in changed if has_built_base(figure)}


def tables_summed_up(wildcards):
    found = {}
    for figure, names in summed_up(wildcards).items():
        found |= compared_tables(figure, names)
    return found


def remarks(wildcards):
    name = wildcards.scenario.rstrip("/")
    if name:
        lines = [f"The figures of {name} are in figures/scenarios/{name}/."]
        if any(name in scenarios_of(figure) for figure in MAIN):
            lines.append("The target `scenarios` compares and draws them all beside the base.")
        return lines
    if not SCENARIOS:
        return ["The config lists nothing under `scenarios:`."]
    lines = ["The figures are in figures/scenarios/, and their tables in results/scenarios/."]
    idle = [name for name in SCENARIOS if not SCENARIOS[name].changed]
    lines += [f"{name} changes nothing, since {why_idle(name)}." for name in idle]
    moving_main = [name for name in SCENARIOS if set(MAIN) & set(SCENARIOS[name].changed)]
    if apart := [name for name in SCENARIOS if name not in idle + moving_main]:
        lines.append(f"No main figure is changed by {', '.join(apart)}; see its own folder.")
    return lines

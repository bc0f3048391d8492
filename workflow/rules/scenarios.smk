# The scenarios listed under `scenarios:` in the config. The paper's rules build their files.

from apbema.pipeline.config import READ_BY_RESULTS
from apbema.pipeline.scenario_files import MAIN, overlaid
from apbema.report.scenarios.overlay import point_keys


rule scenarios:
    """TARGET: all that the config lists under `scenarios:`, each beside the base."""
    input:
        scenario_files.files_of(plan, *plan.scenarios),
        plan.pictures(*(f"scenarios/{figure}" for figure in overlaid(plan))),
        expand("results/scenarios/{figure}.csv", figure=overlaid(plan)),
        closing_words("scenarios/"),


# Each is a target under its own name.
for name in plan.scenarios:

    rule:
        """TARGET: one of your scenarios."""
        name:
            name
        input:
            lambda w, name=name: scenario_files.asked_for(plan, name),
            closing_words(f"scenarios/{name}/"),


rule overlay_scenarios:
    """One figure's table under the base and under each scenario that changes it."""
    input:
        unpack(lambda w: scenario_files.compared_tables(plan, w.figure)),
    output:
        "results/scenarios/{figure}.csv",
    log:
        "logs/scenarios/overlay-{figure}.log",
    wildcard_constraints:
        figure="|".join(MAIN),
    localrule: True
    params:
        sweeps=lambda w: scenario_files.compared_sweeps(plan, w.figure),
        code=lambda w: code("overlay"),
    script:
        "../scripts/overlay.py"


rule plot_overlay:
    """The picture of one figure under the base and under each scenario."""
    input:
        paths.FIGURE_SETTINGS,
        table="results/scenarios/{figure}.csv",
    output:
        reported("scenarios/{figure}"),
    log:
        "logs/scenarios/plot-{figure}.log",
    wildcard_constraints:
        figure="|".join(MAIN),
    localrule: True
    params:
        scenarios=list(scenario_labels(config).items()),
        point_keys=lambda w: point_keys(plan.sweeps[""].get(w.figure)),
        caption=lambda w: {"title": f"{RESULTS[w.figure].title}, by scenario", "text": ""},
        appearance=plan.appearance,
        code=lambda w: code("plot_overlay"),
    script:
        "../scripts/plot_overlay.py"


# It also removes what earlier settings have left.
rule what_moved:
    """A summary of the largest clear difference in each figure, for all scenarios or for one."""
    input:
        lambda w: scenario_files.files_of(plan, *in_scope(w)),
        unpack(lambda w: scenario_files.tables_summed_up(plan, w.scenario)),
    output:
        r"results/scenarios/{scenario,([\w.-]+/)?}outcome.txt",
    log:
        "logs/scenarios/{scenario}what_moved.log",
    localrule: True
    params:
        sweeps=lambda w: {
            figure: scenario_files.compared_sweeps(plan, figure, names)
            for figure, names in scenario_files.summed_up(plan, w.scenario).items()
        },
        remarks=lambda w: scenario_files.remarks(plan, w.scenario),
        not_overlaid=lambda w: [] if w.scenario else [k for k in MAIN if k not in overlaid(plan)],
        built=lambda w: {name: scenario_files.figures_of(plan, name) for name in in_scope(w)},
        configs=lambda w: {
            name: {key: plan.scenarios[name].config[key] for key in sorted(READ_BY_RESULTS)}
            for name in in_scope(w)
        },
        formats=plan.formats,
        code=lambda w: code("what_moved"),
    script:
        "../scripts/what_moved.py"

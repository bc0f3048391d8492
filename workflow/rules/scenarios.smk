# The scenarios listed under `scenarios:` in the config. The paper's rules build their files.


rule scenarios:
    """All that the config lists under `scenarios:`, each beside the base."""
    input:
        [scenario_files(name) for name in SCENARIOS],
        pictures(*(f"scenarios/{figure}" for figure in OVERLAID)),
        expand("results/scenarios/{figure}.csv", figure=OVERLAID),
        closing_words("scenarios/"),


# Each is a target under its own name.
for name in SCENARIOS:

    rule:
        name:
            name
        input:
            files_asked_for(name),
            closing_words(f"scenarios/{name}/"),

    describe(name, f"Your scenario {config['scenarios'][name]}.")


rule overlay_scenarios:
    """One figure's table under the base and under each scenario that changes it."""
    input:
        unpack(lambda w: compared_tables(w.figure)),
    output:
        "results/scenarios/{figure}.csv",
    log:
        "logs/scenarios/overlay-{figure}.log",
    wildcard_constraints:
        figure="|".join(MAIN),
    localrule: True
    params:
        sweeps=lambda w: compared_sweeps(w.figure),
        code=code("overlay"),
    script:
        "../scripts/overlay.py"


rule plot_overlay:
    input:
        FIGURE_SETTINGS,
        table="results/scenarios/{figure}.csv",
    output:
        reported("scenarios/{figure}"),
    log:
        "logs/scenarios/plot-{figure}.log",
    wildcard_constraints:
        figure="|".join(MAIN),
    localrule: True
    params:
        scenarios=list(SCENARIOS),
        point_keys=lambda w: point_keys(SWEEPS.get(w.figure)),
        caption=lambda w: {"title": f"{DECLARED[w.figure].title}, by scenario", "text": ""},
        appearance=APPEARANCE,
        code=code("plot_overlay"),
    script:
        "../scripts/plot_overlay.py"


rule what_moved:
    """The largest clear difference in each figure, for all scenarios or for one.

    It also removes what earlier settings have left.
    """
    input:
        lambda w: [path for name in in_scope(w) for path in scenario_files(name)],
        unpack(tables_summed_up),
    output:
        r"results/scenarios/{scenario,([\w.-]+/)?}outcome.txt",
    log:
        "logs/scenarios/{scenario}what_moved.log",
    localrule: True
    params:
        sweeps=lambda w: {k: compared_sweeps(k, names) for k, names in summed_up(w).items()},
        remarks=remarks,
        not_overlaid=lambda w: [] if w.scenario else [k for k in MAIN if k not in OVERLAID],
        built=lambda w: {name: scenario_figures(name) for name in in_scope(w)},
        settings=lambda w: [
            staleness.digest(layering.scientific(SCENARIOS[k].config)) for k in in_scope(w)
        ],
        formats=FORMATS,
        code=code("what_moved"),
    script:
        "../scripts/what_moved.py"

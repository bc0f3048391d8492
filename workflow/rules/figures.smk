# A target and a picture for each figure that src/apbema/paper/experiments.py declares.

for name in DECLARED:

    rule:
        name:
            name
        input:
            figures(name),

    describe(name, DECLARED[name].title)


rule plot_sweep:
    input:
        FIGURE_SETTINGS,
        table="results/{variation}{figure}.csv",
        sweep="results/{variation}realizations/{figure}.json",
    output:
        reported("{variation}{figure}"),
    log:
        "logs/{variation}plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in DECLARED if DECLARED[name].sweep),
    localrule: True
    params:
        plot=lambda w: SWEEPS_BY_VARIATION[w.variation][w.figure].plot,
        stated=stated,
        caption=lambda w: caption(w.figure),
        appearance=APPEARANCE,
        code=code("plot_sweep"),
    script:
        "../scripts/plot_sweep.py"


rule plot_searches:
    input:
        FIGURE_SETTINGS,
        tables=lambda w: [f"results/{w.variation}{k}.csv" for k in DECLARED[w.figure].panels],
        sweeps=lambda w: [
            f"results/{w.variation}realizations/{k}.json" for k in DECLARED[w.figure].panels
        ],
    output:
        reported("{variation}{figure}"),
    log:
        "logs/{variation}plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in DECLARED if DECLARED[name].panels),
    localrule: True
    params:
        caption=lambda w: caption(w.figure),
        appearance=APPEARANCE,
        code=code("plot_searches"),
    script:
        "../scripts/plot_searches.py"


rule plot_scan:
    input:
        FIGURE_SETTINGS,
        tables=lambda w: list(tables(w.figure, variation=w.variation).values()),
    output:
        reported("{variation}{figure}"),
    log:
        "logs/{variation}plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in DECLARED if DECLARED[name].is_scan),
    localrule: True
    params:
        stated=stated,
        caption=lambda w: caption(w.figure),
        appearance=APPEARANCE,
        code=code("plot_scan"),
    script:
        "../scripts/plot_scan.py"


rule plot_network:
    input:
        FIGURE_SETTINGS,
        nodes="results/{variation}{figure}.csv",
        links=lambda w: DECLARED[w.figure].links.format(variation=w.variation),
    output:
        reported("{variation}{figure}"),
    log:
        "logs/{variation}plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in DECLARED if DECLARED[name].links),
    localrule: True
    params:
        caption=lambda w: caption(w.figure),
        appearance=APPEARANCE,
        code=code("plot_network"),
    script:
        "../scripts/plot_network.py"


rule figure_settings:
    """Snakemake ignores a job's params while it has an output that is new, as in a new format."""
    output:
        FIGURE_SETTINGS,
    log:
        "logs/figure_settings.log",
    localrule: True
    params:
        digest=staleness.digest([APPEARANCE, FORMATS]),
    shell:
        "echo {params.digest} > {output:q} 2> {log:q}"

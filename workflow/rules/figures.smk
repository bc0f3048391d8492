# A target and a picture for each figure that src/apbema/paper/experiments.py declares.

for name in FIGURES:

    rule:
        name:
            name
        input:
            plan.figures(name),
            redrawn_if_forced(name),

    describe(rules, name, FIGURES[name].title)


rule plot_sweep:
    """The picture of a sweep, such as Fig. 3."""
    input:
        paths.FIGURE_SETTINGS,
        table="results/{variation}{figure}.csv",
        sweep="results/{variation}realizations/{figure}.json",
    output:
        reported("{variation}{figure}"),
    log:
        "logs/{variation}plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in FIGURES if FIGURES[name].sweep),
    localrule: True
    params:
        plot=lambda w: plan.sweeps[w.variation][w.figure].plot,
        stated=stated,
        caption=lambda w: FIGURES[w.figure].legend,
        appearance=plan.appearance,
        code=lambda w: code("plot_sweep"),
    script:
        "../scripts/plot_sweep.py"


rule plot_searches:
    """The picture of several sweeps under three searches, for the supplement."""
    input:
        paths.FIGURE_SETTINGS,
        tables=lambda w: [f"results/{w.variation}{k}.csv" for k in FIGURES[w.figure].panels],
        sweeps=lambda w: [
            f"results/{w.variation}realizations/{k}.json" for k in FIGURES[w.figure].panels
        ],
    output:
        reported("{variation}{figure}"),
    log:
        "logs/{variation}plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in FIGURES if FIGURES[name].panels),
    localrule: True
    params:
        caption=lambda w: FIGURES[w.figure].legend,
        appearance=plan.appearance,
        code=lambda w: code("plot_searches"),
    script:
        "../scripts/plot_searches.py"


rule plot_scan:
    """The picture of a scan in w: Fig. 7 or 8."""
    input:
        paths.FIGURE_SETTINGS,
        tables=lambda w: list(paths.tables(w.figure, folder=w.variation).values()),
    output:
        reported("{variation}{figure}"),
    log:
        "logs/{variation}plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in FIGURES if FIGURES[name].is_scan),
    localrule: True
    params:
        stated=stated,
        caption=lambda w: FIGURES[w.figure].legend,
        appearance=plan.appearance,
        code=lambda w: code("plot_scan"),
    script:
        "../scripts/plot_scan.py"


rule plot_network:
    """The picture of a network and its groups, such as Fig. 6."""
    input:
        paths.FIGURE_SETTINGS,
        nodes="results/{variation}{figure}.csv",
        links=lambda w: FIGURES[w.figure].links.format(variation=w.variation),
    output:
        reported("{variation}{figure}"),
    log:
        "logs/{variation}plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in FIGURES if FIGURES[name].links),
    localrule: True
    params:
        caption=lambda w: FIGURES[w.figure].legend,
        appearance=plan.appearance,
        code=lambda w: code("plot_network"),
    script:
        "../scripts/plot_network.py"


# Snakemake ignores a job's params while it has an output that is new, as in a new format.
rule figure_settings:
    """A digest of the config's `figures`, so that a change to those redraws every picture."""
    output:
        paths.FIGURE_SETTINGS,
    log:
        "logs/figure_settings.log",
    localrule: True
    params:
        digest=staleness.digest([plan.appearance, plan.formats]),
    shell:
        "echo {params.digest} > {output:q} 2> {log:q}"

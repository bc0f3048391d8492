# A picture for each figure that src/apbema/replication/catalogue.py declares.

FIGURES = [name for name in RESULTS if RESULTS[name].picture]

for name in FIGURES:

    rule:
        """TARGET: this figure, and its tables."""
        name:
            name
        input:
            paths.FIGURE_SETTINGS,
            **behind_picture(name),
        output:
            reported(name),
        log:
            f"logs/plot/{name}.log",
        localrule: True
        params:
            figure=lambda w, name=name: about_picture(name),
            caption=RESULTS[name].legend,
            appearance=plan.appearance,
            picture=RESULTS[name].picture,
        script:
            "../scripts/plot_{params.picture}.py"


rule plot_scenario:
    """The picture of a figure under one of your scenarios."""
    input:
        paths.FIGURE_SETTINGS,
        unpack(lambda w: behind_picture(w.figure, f"scenarios/{w.scenario}/")),
    output:
        reported("scenarios/{scenario}/{figure}"),
    log:
        "logs/scenarios/{scenario}/plot/{figure}.log",
    wildcard_constraints:
        scenario="|".join(map(re.escape, plan.scenarios)),
        figure="|".join(FIGURES),
    localrule: True
    params:
        figure=lambda w: about_picture(w.figure, f"scenarios/{w.scenario}/"),
        caption=lambda w: RESULTS[w.figure].legend,
        appearance=plan.appearance,
        picture=lambda w: RESULTS[w.figure].picture,
    script:
        "../scripts/plot_{params.picture}.py"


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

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
        table="results/{figure}.csv",
    output:
        reported("{figure}"),
    log:
        "logs/plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in DECLARED if DECLARED[name].sweep),
    localrule: True
    params:
        plot=lambda w: SWEEPS[w.figure].plot,
        ensemble=lambda w: SWEEPS[w.figure].ensemble,
        stated=lambda w: stated(w.figure),
        caption=lambda w: caption(w.figure),
        code=code("plot_sweep"),
    script:
        "../scripts/plot_sweep.py"


rule plot_scan:
    input:
        lambda w: tables(w.figure).values(),
    output:
        reported("{figure}"),
    log:
        "logs/plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in DECLARED if DECLARED[name].is_scan),
    localrule: True
    params:
        stated=lambda w: stated(w.figure),
        caption=lambda w: caption(w.figure),
        code=code("plot_scan"),
    script:
        "../scripts/plot_scan.py"


rule plot_network:
    input:
        nodes="results/{figure}.csv",
        links=lambda w: DECLARED[w.figure].links.format(variation=""),
    output:
        reported("{figure}"),
    log:
        "logs/plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(name for name in DECLARED if DECLARED[name].links),
    localrule: True
    params:
        caption=lambda w: caption(w.figure),
        code=code("plot_network"),
    script:
        "../scripts/plot_network.py"

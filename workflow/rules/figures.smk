# Drawing. Each figure is also a target of its own, such as `fig7`.

LINKS_BEHIND = {
    "fig1": "results/fig1_links.csv",
    "fig4": "data/networks/dolphins.csv",
    "fig5": "data/networks/football.csv",
    "fig6": "data/networks/karate.csv",
    "fig9": "data/networks/dolphins.csv",
}


rule plot_sweep:
    input:
        code("plot_sweep.py"),
        table="results/{figure}.csv",
    output:
        "figures/{figure}.pdf",
        captioned("figures/{figure}.png"),
    log:
        "logs/plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(SWEEPS),
    localrule: True
    params:
        ensemble=lambda wildcards: SWEEPS[wildcards.figure]["ensemble"],
        stated=stated,
        caption=caption,
    script:
        "../scripts/plot_sweep.py"


rule plot_scan:
    input:
        code("plot_scan.py"),
        tables=expand("results/{{figure}}{part}.csv", part=["", "_partitions", "_crossings"]),
    output:
        "figures/{figure}.pdf",
        captioned("figures/{figure}.png"),
    log:
        "logs/plot/{figure}.log",
    wildcard_constraints:
        figure="fig7|fig8",
    localrule: True
    params:
        stated=stated,
        caption=caption,
    script:
        "../scripts/plot_scan.py"


rule plot_network:
    input:
        code("plot_network.py"),
        nodes="results/{figure}.csv",
        links=lambda wildcards: LINKS_BEHIND[wildcards.figure],
    output:
        "figures/{figure}.pdf",
        captioned("figures/{figure}.png"),
    log:
        "logs/plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(LINKS_BEHIND),
    localrule: True
    params:
        caption=caption,
    script:
        "../scripts/plot_network.py"


for figure in [*FIGURES, *SUPPLEMENT_SWEEPS]:

    rule:
        name:
            figure
        input:
            pictures([figure]),
        localrule: True

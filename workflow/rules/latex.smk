# Tables and numbers for a paper in LaTeX.

from apbema.paper.experiments import paper
from apbema.pipeline.entries import entry_of


rule latex:
    """Tables of the verdicts, the sweeps and your experiments, and a macro for each claim's value."""
    input:
        expand("results/latex/{name}.tex", name=["claims", "numbers", *paper(config)]),
        expand("results/latex/experiments/{name}.tex", name=plan.experiments),


rule latex_claims:
    """The verdicts as a LaTeX table, and their values as macros."""
    input:
        "results/claims.csv",
    output:
        table="results/latex/claims.tex",
        numbers="results/latex/numbers.tex",
    log:
        "logs/latex/claims.log",
    localrule: True
    params:
        code=lambda w: code("latex_claims"),
    script:
        "../scripts/latex_claims.py"


rule latex_sweep:
    """A sweep's means as a LaTeX table."""
    input:
        "results/{sweep}.csv",
    output:
        "results/latex/{sweep}.tex",
    log:
        "logs/latex/{sweep}.log",
    localrule: True
    params:
        measures=lambda w: entry_of(config, w.sweep).get("measures"),
        baseline=lambda w: entry_of(config, w.sweep).get("baseline"),
        code=lambda w: code("latex_sweep"),
    script:
        "../scripts/latex_sweep.py"

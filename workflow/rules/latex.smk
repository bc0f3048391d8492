# Tables and numbers for a paper in LaTeX.


rule latex:
    """TARGET: tables of the verdicts, the sweeps, your scenarios and experiments, and macros for their values."""
    input:
        expand("results/latex/{name}.tex", name=["claims", "numbers", *latex_tables()]),


rule latex_claims:
    """The verdicts as a LaTeX table."""
    input:
        "results/claims.csv",
    output:
        "results/latex/claims.tex",
    log:
        "logs/latex/claims.log",
    localrule: True
    params:
        width=plan.appearance.width,
        code=lambda w: code("latex_claims"),
    script:
        "../scripts/latex_claims.py"


rule latex_numbers:
    """The LaTeX macros for each claim's value and for each mean."""
    input:
        unpack(latex_means),
        claims="results/claims.csv",
    output:
        "results/latex/numbers.tex",
    log:
        "logs/latex/numbers.log",
    localrule: True
    params:
        macros=plan.shipped("workflow/report/macros.tex"),
        code=lambda w: code("latex_numbers"),
    script:
        "../scripts/latex_numbers.py"


rule latex_sweep:
    """A sweep's means as a LaTeX table, or those of its scenarios side by side."""
    input:
        "results/{table}.csv",
    output:
        "results/latex/{table}.tex",
    log:
        "logs/latex/{table}.log",
    wildcard_constraints:
        table="|".join(map(re.escape, [*plan.sweeps[""], *latex_tables()])),
    localrule: True
    params:
        style=latex_style,
        width=plan.appearance.width,
        code=lambda w: code("latex_sweep"),
    script:
        "../scripts/latex_sweep.py"

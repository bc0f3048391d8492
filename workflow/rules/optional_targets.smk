# The three targets that add to the report. src/apbema/pipeline/optional_targets.py says when.


rule supplement:
    """TARGET: what the results depend on: the search, w, the diagonal, the E-step and the log floor."""
    input:
        optional_target("supplement"),


rule robustness:
    """TARGET: the verdicts again, under other seeds, searches and log floors."""
    input:
        optional_target("robustness"),


rule extension:
    """TARGET: Figs. 2 and 3 beside a block model and the Bayes-optimal estimate."""
    input:
        optional_target("extension"),


rule join_variations:
    """One table of the verdicts under each setting of `robustness`."""
    input:
        expand("results/{variation}claims.csv", variation=plan.robustness),
    output:
        "results/robustness.csv",
    log:
        "logs/robustness.log",
    localrule: True
    params:
        code=lambda w: code("robustness"),
    script:
        "../scripts/robustness.py"

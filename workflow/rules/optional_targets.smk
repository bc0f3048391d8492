# The three targets that add to the report. src/apbema/pipeline/parts.py says what each holds.

from apbema.pipeline import parts


rule supplement:
    """What the results depend on: the search, w, the diagonal, the E-step and the log floor."""
    input:
        parts.files(plan, "supplement"),
        paths.verdicts(),


rule robustness:
    """The verdicts again, under other seeds, searches and log floors."""
    input:
        parts.files(plan, "robustness"),
        paths.verdicts(),


rule extension:
    """Figs. 2 and 3 beside a block model and the Bayes-optimal estimate."""
    input:
        parts.files(plan, "extension"),
        paths.verdicts(),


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


rule stamp:
    """A digest of an optional target, by which later runs know whether the report may include it."""
    input:
        lambda w: parts.files(plan, w.part),
    output:
        "results/{part}.txt",
    log:
        "logs/stamp/{part}.log",
    wildcard_constraints:
        part="|".join(parts.PARTS),
    localrule: True
    params:
        digest=lambda w: parts.digest(plan, w.part),
    shell:
        "echo {params.digest} > {output:q} 2> {log:q}"

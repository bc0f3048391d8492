# The targets that build the parts of parts.smk.


rule supplement:
    """What the results depend on: the search, w, the diagonal, the E-step and the log floor."""
    input:
        part_files("supplement"),
        VERDICTS,


rule robustness:
    """The verdicts again, under other seeds, searches and log floors."""
    input:
        part_files("robustness"),
        VERDICTS,


rule extension:
    """Figs. 2 and 3 beside a block model and the Bayes-optimal estimate."""
    input:
        part_files("extension"),
        VERDICTS,


rule join_variations:
    input:
        expand("results/{variation}claims.csv", variation=ROBUSTNESS),
    output:
        "results/robustness.csv",
    log:
        "logs/robustness.log",
    localrule: True
    params:
        code=code("robustness"),
    script:
        "../scripts/robustness.py"


rule stamp:
    """By this, later runs know whether the report may include a part."""
    input:
        lambda w: part_files(w.part),
    output:
        "results/{part}.txt",
    log:
        "logs/stamp/{part}.log",
    wildcard_constraints:
        part="|".join(PARTS),
    localrule: True
    params:
        digest=lambda w: part_digest(w.part),
    shell:
        "echo {params.digest} > {output:q} 2> {log:q}"

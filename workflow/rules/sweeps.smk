# The Monte Carlo sweeps. A job fits every point of one sweep, for a span of realizations.


rule compile:
    input:
        code("compile.py"),
    output:
        "results/compiled/{kernel}.txt",
    log:
        "logs/compile/{kernel}.log",
    wildcard_constraints:
        kernel="two_groups|any_groups",
    priority: 2
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    script:
        "../scripts/compile.py"


rule sweep:
    input:
        code("sweep.py"),
        kernels_of,
        ensemble="data/ensembles/{sweep}/{span}.npz",
    output:
        "results/shards/{sweep}/{span}.csv",
    log:
        "logs/sweep/{sweep}/{span}.log",
    benchmark:
        "logs/sweep/{sweep}/{span}.benchmark.tsv"
    priority: 1
    threads: 1
    resources:
        mem_mb=ensemble_megabytes,
        runtime=sweep_minutes,
    params:
        ensemble=lambda wildcards: SWEEPS[wildcards.sweep]["ensemble"],
        fits=lambda wildcards: SWEEPS[wildcards.sweep]["fits"],
    script:
        "../scripts/sweep.py"


rule aggregate:
    input:
        code("aggregate.py"),
        shards=shards_of,
    output:
        means="results/{sweep}.csv",
        joined="results/realizations/{sweep}.csv",
        settings="results/realizations/{sweep}.json",
    log:
        "logs/aggregate/{sweep}.log",
    localrule: True
    params:
        sweep=lambda wildcards: SWEEPS[wildcards.sweep],
    script:
        "../scripts/aggregate.py"


rule stamp_supplement:
    input:
        supplement_files(),
    output:
        "results/supplement.txt",
    log:
        "logs/stamp_supplement.log",
    localrule: True
    params:
        settings=supplement_settings(),
    script:
        "../scripts/stamp_supplement.py"

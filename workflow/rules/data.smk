# The networks: real ones fetched, synthetic ones generated.


wildcard_constraints:
    network="|".join(REAL_NETWORKS),
    sweep="|".join(SWEEPS),
    span=r"\d+-\d+",


rule fetch:
    input:
        code("fetch.py"),
        snapshot=shipped("data/snapshot/{network}-links.csv"),
    output:
        links="data/networks/{network}.csv",
        provenance="data/networks/{network}.json",
    log:
        "logs/fetch/{network}.log",
    localrule: True
    params:
        source=lambda wildcards: config["sources"][wildcards.network],
        timeout=config["sources"]["timeout"],
        retries=config["sources"]["retries"],
        offline=config["offline"],
    script:
        "../scripts/fetch.py"


rule generate:
    input:
        code("generate.py"),
    output:
        "data/ensembles/{sweep}/{span}.npz",
    log:
        "logs/generate/{sweep}/{span}.log",
    threads: 1
    resources:
        mem_mb=ensemble_megabytes,
        runtime=sweep_minutes,
    params:
        ensemble=lambda wildcards: SWEEPS[wildcards.sweep]["ensemble"],
    script:
        "../scripts/generate.py"

# The Monte Carlo sweeps. src/apbema/paper/experiments.py declares each; these rules build them all.


rule generate:
    """The networks of every point, for a span of realizations."""
    input:
        RECORDS,
    output:
        r"data/{variation}ensembles/{sweep}/{span,\d+-\d+}.npz",
    log:
        "logs/{variation}generate/{sweep}/{span}.log",
    priority: 3
    resources:
        mem_mb=lambda w: resources_of(w).megabytes,
        runtime=lambda w: resources_of(w).minutes,
    params:
        origin=lambda w: generating(sweep_of(w)),
        packed=lambda w: sweep_of(w).packs_networks,
    script:
        "../scripts/generate.py"


rule sweep:
    """Fit those networks. In an experiment of your own, each {method} has a job and a folder."""
    input:
        # Compiled first, so that parallel jobs do not each do it.
        lambda w: expand("results/compiled/{name}.txt", name=sweep_of(w).jobs()[w.method].kernels),
        networks="data/{variation}ensembles/{sweep}/{span}.npz",
    output:
        r"results/{variation}shards/{sweep}{method,(/[\w-]+)?}/{span,\d+-\d+}.csv",
    log:
        "logs/{variation}sweep/{sweep}{method}/{span}.log",
    priority: 1
    threads: threads_of
    resources:
        mem_mb=lambda w: resources_of(w).megabytes,
        runtime=lambda w: resources_of(w).minutes,
    params:
        origin=lambda w: fitting(sweep_of(w).jobs()[w.method]),
    script:
        "../scripts/sweep.py"


rule aggregate:
    """Check the shards, join them, and average each point."""
    input:
        networks=lambda w: [
            f"data/{w.variation}ensembles/{w.sweep}/{span}.npz" for span in spans_of(sweep_of(w))
        ],
        shards=lambda w: list(shards(w)),
    output:
        means="results/{variation}{sweep}.csv",
        joined="results/{variation}realizations/{sweep}.csv",
        settings="results/{variation}realizations/{sweep}.json",
        configs=configs("{sweep}"),
    log:
        "logs/{variation}aggregate/{sweep}.log",
    localrule: True
    params:
        sweep=sweep_of,
        made_by=lambda w: [fitting(job).digest for job in shards(w).values()],
        failures=lambda w: failure_policy(config, w.sweep),
        baseline=lambda w: entry_of(config, w.sweep).get("baseline"),
        code=code("aggregate"),
    script:
        "../scripts/aggregate.py"


rule compile:
    """Put a kernel's machine code into the cache, for the jobs after it."""
    input:
        RECORDS,
    output:
        "results/compiled/{kernel}.txt",
    log:
        "logs/compile/{kernel}.log",
    wildcard_constraints:
        kernel="|".join(WARM_UPS),
    priority: 4
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        code=code("compile"),
    script:
        "../scripts/compile.py"

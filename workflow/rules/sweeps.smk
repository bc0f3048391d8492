# The Monte Carlo sweeps. src/apbema/replication/catalogue.py declares each; these rules build them all.
# By the rules' priorities the pictures come last, so that they fill the cores while verdicts are made.

from apbema.pipeline.warm_up import WARM_UPS


# For the paper, replication/benchmarks.py draws them.
rule generate:
    """The networks of every point of a sweep, for a span of realizations."""
    input:
        stamp,
    output:
        r"data/{variation}ensembles/{sweep}/{span,\d+-\d+}.npz",
    log:
        "logs/{variation}generate/{sweep}/{span}.log",
    priority: 3
    resources:
        mem_mb=lambda w: resources_of(w).megabytes,
        runtime=lambda w: resources_of(w).minutes,
    params:
        origin=lambda w: plan.generating(sweep_of(w)),
    script:
        "../scripts/generate.py"


# For the paper, `best_of_starts` and `score` in replication/fits.py do the work.
rule sweep:
    """A shard: one row for each fit of those networks. Each {method} of an experiment has its own."""
    input:
        # Compiled first, so that parallel jobs do not each do it.
        lambda w: expand("results/compiled/{name}.txt", name=sweep_of(w).jobs()[w.method].kernels),
        networks="data/{variation}ensembles/{sweep}/{span}.npz",
    output:
        r"results/{variation}shards/{sweep}{method,(/[\w-]+)?}/{span,\d+-\d+}.csv",
    log:
        "logs/{variation}sweep/{sweep}{method}/{span}.log",
    priority: 1
    threads: lambda w: plan.threads(w.sweep, sweep_of(w))
    resources:
        mem_mb=lambda w: resources_of(w).megabytes,
        runtime=lambda w: resources_of(w).minutes,
    params:
        origin=lambda w: plan.fitting(sweep_of(w).jobs()[w.method]),
    script:
        "../scripts/sweep.py"


# By sweeps/aggregation.py.
rule aggregate:
    """A sweep's fits, joined from the shards, with their groups and the means at each point."""
    input:
        noted(),
        networks=lambda w: plan.networks(w.sweep, w.variation),
        shards=lambda w: list(plan.shards(w.sweep, w.variation)),
    output:
        means="results/{variation}{sweep}.csv",
        joined="results/{variation}realizations/{sweep}.csv",
        labels="results/{variation}labels/{sweep}.npz",
        settings="results/{variation}realizations/{sweep}.json",
        records=record_files("{sweep}"),
    log:
        "logs/{variation}aggregate/{sweep}.log",
    priority: 2
    localrule: True
    params:
        sweep=sweep_of,
        made_by=lambda w: [
            plan.fitting(job).digest for job in plan.shards(w.sweep, w.variation).values()
        ],
        failures=lambda w: entry_of(w.sweep).get("failures", "stop"),
        baseline=lambda w: entry_of(w.sweep).get("baseline"),
        records=records(),
    script:
        "../scripts/aggregate.py"


rule compile:
    """A kernel's machine code, in the cache, for the jobs after it."""
    input:
        stamp,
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
        code=lambda w: plan.kernel_code(w.kernel),
    script:
        "../scripts/compile.py"

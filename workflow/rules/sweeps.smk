# The Monte Carlo sweeps. src/apbema/paper/experiments.py declares each; these rules build them all.

from apbema.pipeline.cores import threads_of
from apbema.pipeline.entries import entry_of, failure_policy
from apbema.pipeline.warm_up import WARM_UPS
from apbema.sweeps.jobs import span_indices


# For the paper, replication/benchmarks.py draws them.
rule generate:
    """The networks of every point of a sweep, for a span of realizations."""
    input:
        plan.records,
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
    threads: lambda wildcards: threads_of(plan, wildcards)
    resources:
        mem_mb=lambda w: resources_of(w).megabytes,
        runtime=lambda w: resources_of(w).minutes,
    params:
        origin=lambda w: plan.fitting(sweep_of(w).jobs()[w.method]),
    script:
        "../scripts/sweep.py"


# By sweeps/aggregation.py.
rule aggregate:
    """A sweep's two tables: all fits, joined from the shards, and the means at each point."""
    input:
        networks=lambda w: [
            f"data/{w.variation}ensembles/{w.sweep}/{span}.npz" for span in plan.spans(sweep_of(w))
        ],
        shards=lambda w: list(plan.shards(w.sweep, w.variation)),
    output:
        means="results/{variation}{sweep}.csv",
        joined="results/{variation}realizations/{sweep}.csv",
        settings="results/{variation}realizations/{sweep}.json",
        configs=paths.configs("{sweep}", folder="{variation}"),
    log:
        "logs/{variation}aggregate/{sweep}.log",
    localrule: True
    params:
        sweep=sweep_of,
        made_by=lambda w: [
            plan.fitting(job).digest for job in plan.shards(w.sweep, w.variation).values()
        ],
        failures=lambda w: failure_policy(config, w.sweep),
        baseline=lambda w: entry_of(config, w.sweep).get("baseline"),
        code=lambda w: code("aggregate"),
    script:
        "../scripts/aggregate.py"


rule compile:
    """A kernel's machine code, in the cache, for the jobs after it."""
    input:
        plan.records,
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

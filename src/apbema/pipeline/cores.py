"""How the sweeps' jobs of a run share its cores."""

from typing import Any

from apbema.pipeline.plan import Plan
from apbema.sweeps.jobs import job_threads, span_indices


def threads_of(plan: Plan, wildcards: Any) -> int:
    """Among the jobs that this run has to do. Snakemake reruns nothing for other threads.

    On a cluster, jobs are made smaller instead.
    """
    workflow = plan.workflow
    if workflow.non_local_exec or workflow.remote_exec:
        return 1
    works = {_key(wildcards): _work(plan, wildcards)}
    for job in workflow.dag.needrun_jobs(exclude_finished=False):
        if job.rule is plan.rules.sweep.rule:
            works[_key(job.wildcards)] = _work(plan, job.wildcards)
        if len(works) >= workflow.cores:
            return 1
    keys = sorted(works)
    return job_threads([works[key] for key in keys], workflow.cores)[keys.index(_key(wildcards))]


def _key(wildcards: Any) -> tuple[str, ...]:
    return wildcards.variation, wildcards.sweep, wildcards.method, wildcards.span


def _work(plan: Plan, wildcards: Any) -> float:
    sweep = plan.sweeps[wildcards.variation][wildcards.sweep]
    return float(sweep.shared_work(len(span_indices(wildcards.span))))

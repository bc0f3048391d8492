from apbema.paper.datasets import fetch
from apbema.paper.job_log import job_log

with job_log(snakemake):
    params = snakemake.params
    source = params.source | {"timeout": params.timeout, "retries": params.retries}
    fetch(source, snakemake.input.snapshot, *snakemake.output, offline=params.offline)

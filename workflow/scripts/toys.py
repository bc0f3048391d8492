from apbema.paper.job_log import job_log
from apbema.paper.small_networks import toy_tables

with job_log(snakemake):
    toy_tables(snakemake.params.settings, *snakemake.output)

from apbema.paper.job_log import job_log
from apbema.paper.small_networks import football_tables

with job_log(snakemake):
    given = snakemake.input
    football_tables(given.links, given.known, snakemake.params.settings, *snakemake.output)

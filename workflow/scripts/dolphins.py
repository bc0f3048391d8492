from apbema.pipeline.job_log import job_log
from apbema.pipeline.layering import record_config

with job_log(snakemake):
    from apbema.replication.small_networks import dolphin_tables

    given = snakemake.input
    dolphin_tables(given.links, given.known, snakemake.params.settings, snakemake.output)
    record_config(snakemake)

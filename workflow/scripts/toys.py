from apbema.pipeline.job_log import job_log
from apbema.pipeline.layering import record_config

with job_log(snakemake):
    from apbema.replication.small_networks import toy_tables

    toy_tables(snakemake.params.settings, snakemake.output.nodes, snakemake.output.links)
    record_config(snakemake)

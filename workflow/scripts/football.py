from apbema.pipeline.job_log import job_log
from apbema.pipeline.layering import record_config

with job_log(snakemake):
    from apbema.replication.football import football_tables

    given, output = snakemake.input, snakemake.output
    tables = output.nodes, output.maxima, output.plain_maxima
    football_tables(given.links, given.known, snakemake.params.settings, *tables)
    record_config(snakemake)

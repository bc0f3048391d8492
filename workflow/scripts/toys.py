from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.small_networks import toy_tables

    toy_tables(snakemake.params.records[0].settings, snakemake.output.nodes, snakemake.output.links)

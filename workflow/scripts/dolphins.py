from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.small_networks import dolphin_tables

    known, settings = snakemake.params.known, snakemake.params.records[0].settings
    dolphin_tables(snakemake.input.links, known, settings, snakemake.output)

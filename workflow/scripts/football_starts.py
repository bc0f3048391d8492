from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.football import plain_em_by_seed

    known, settings = snakemake.params.known, snakemake.params.records[0].settings
    plain_em_by_seed(snakemake.input.links, known, settings, snakemake.output.table)

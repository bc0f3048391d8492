from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.football import plain_em_by_seed

    given, params = snakemake.input, snakemake.params
    plain_em_by_seed(given.links, given.known, params.settings, params.seeds, snakemake.output[0])

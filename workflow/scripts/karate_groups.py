from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.small_networks import karate_groups

    known, settings = snakemake.params.known, snakemake.params.records[0].settings
    karate_groups(snakemake.input.links, known, settings, snakemake.output.nodes)

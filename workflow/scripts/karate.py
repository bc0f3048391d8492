from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.small_networks import karate_scan

    karate_scan(snakemake.input.links, snakemake.params.records[0].settings, snakemake.output)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.small_networks import crossings_without_links

    settings = snakemake.params.records[0].settings
    crossings_without_links(snakemake.input.links, settings, snakemake.output.table)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.small_networks import crossings_without_links

    crossings_without_links(snakemake.input.links, snakemake.params.settings, snakemake.output[0])

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.networks import draw

    name, given = snakemake.params.figure["name"], snakemake.input
    draw(name, given.tables[0], given.links[0], snakemake.output, snakemake.params.appearance)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.networks import draw

    name, given = snakemake.wildcards.figure, snakemake.input
    draw(name, given.nodes, given.links, snakemake.output, snakemake.params.appearance)

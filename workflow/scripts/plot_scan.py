from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.scans import draw

    name = snakemake.wildcards.figure
    draw(name, snakemake.input, snakemake.params.stated, snakemake.output)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.scans import draw

    title = snakemake.wildcards.name
    draw("", snakemake.input.tables, {}, snakemake.output, title, snakemake.params.appearance)

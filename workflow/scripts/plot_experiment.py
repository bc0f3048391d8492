from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.experiment import draw

    draw(snakemake.params.ensemble, snakemake.input.table, snakemake.params.style, snakemake.output)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.experiment import draw

    params = snakemake.params
    draw(params.ensemble, snakemake.input.table, params.style, snakemake.output, params.appearance)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.sweeps import draw

    params = snakemake.params
    draw(params.plot, params.ensemble, snakemake.input.table, params.stated, snakemake.output)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.sweeps import draw

    params, table = snakemake.params, snakemake.input.table
    draw(params.plot, params.ensemble, table, params.stated, snakemake.output, params.appearance)

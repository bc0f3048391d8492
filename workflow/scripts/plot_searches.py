from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.sweeps import draw_searches

    draw_searches(snakemake.input.tables, snakemake.output, snakemake.params.appearance)

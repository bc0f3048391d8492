from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.sweeps import draw

    draw(snakemake.params.sweep, snakemake.input.table, snakemake.params.stated, snakemake.output)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.sweeps import draw
    from apbema.sweeps.ensemble import Ensemble

    params, table = snakemake.params, snakemake.input.table
    ensemble = Ensemble.behind_table(snakemake.input.sweep)
    draw(params.plot, ensemble, table, params.stated, snakemake.output, params.appearance)

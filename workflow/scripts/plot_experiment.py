from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.experiment import draw
    from apbema.sweeps.ensemble import Ensemble

    params, ensemble = snakemake.params, Ensemble.behind_table(snakemake.input.sweep)
    draw(ensemble, snakemake.input.table, params.style, snakemake.output, params.appearance)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.spread import draw
    from apbema.sweeps.ensemble import Ensemble

    ensemble = Ensemble.behind_table(snakemake.input.sweeps[0])
    draw(ensemble, *snakemake.input.tables, snakemake.output, snakemake.params.appearance)

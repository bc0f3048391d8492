from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.sweeps import draw_searches
    from apbema.sweeps.ensemble import Ensemble

    ensembles = list(map(Ensemble.behind_table, snakemake.input.sweeps))
    draw_searches(ensembles, snakemake.input.tables, snakemake.output, snakemake.params.appearance)

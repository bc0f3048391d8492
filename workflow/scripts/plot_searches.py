from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.sweeps import draw_searches
    from apbema.sweeps.ensemble import Ensemble

    ensembles = list(map(Ensemble.behind_table, snakemake.input.sweeps))
    means = [table for table in snakemake.input.tables if "/realizations/" not in table]
    draw_searches(ensembles, means, snakemake.output, snakemake.params.appearance)

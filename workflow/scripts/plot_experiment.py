from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.experiments.records import Ensemble
    from apbema.plots.experiment import draw

    params, ensemble = snakemake.params, Ensemble.behind_table(snakemake.input.sweep)
    draw(ensemble, snakemake.input.table, params.style, snakemake.output, params.appearance)

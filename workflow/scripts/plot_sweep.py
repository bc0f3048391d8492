from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.sweeps import draw
    from apbema.sweeps.ensemble import Ensemble

    figure, appearance = snakemake.params.figure, snakemake.params.appearance
    ensemble, table = Ensemble.behind_table(snakemake.input.sweeps[0]), snakemake.input.tables[0]
    draw(figure["plot"], ensemble, table, figure["stated"], snakemake.output, appearance)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.overlay import draw

    name, params, table = snakemake.wildcards.figure, snakemake.params, snakemake.input.table
    labels = dict(params.scenarios)
    draw(name, params.point_keys, labels, table, snakemake.output, params.appearance)

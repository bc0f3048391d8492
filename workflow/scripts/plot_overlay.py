from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.overlay import draw

    draw(
        snakemake.wildcards.figure,
        snakemake.params.point_keys,
        snakemake.input.table,
        snakemake.output,
    )

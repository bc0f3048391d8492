from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.scans import draw

    name, params = snakemake.wildcards.figure, snakemake.params
    draw(
        name, snakemake.input.tables, params.stated, snakemake.output, appearance=params.appearance
    )

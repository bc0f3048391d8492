from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.plots.scans import draw

    figure, tables = snakemake.params.figure, snakemake.input.tables
    appearance = snakemake.params.appearance
    draw(figure["name"], tables, figure["stated"], snakemake.output, appearance=appearance)

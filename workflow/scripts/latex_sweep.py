from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.report.latex.tabulars import write_sweep

    params = snakemake.params
    write_sweep(snakemake.input[0], params.style, params.width, snakemake.output[0])

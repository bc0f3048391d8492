from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.report.latex.tabulars import write_verdicts

    write_verdicts(snakemake.input[0], snakemake.params.width, snakemake.output[0])

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.claims.report import write_report

    params = snakemake.params
    write_report(snakemake.input, params.parts, params.config, params.commit, *snakemake.output)

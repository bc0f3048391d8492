from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.report.claims.robustness import join_variations

    join_variations(snakemake.input, snakemake.output[0])

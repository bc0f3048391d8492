from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.report.original_points import write_comparison

    write_comparison(snakemake.params.points, dict(snakemake.input.items()), snakemake.output[0])

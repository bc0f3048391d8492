from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.reference.comparison import write_comparison

    tables, params = dict(snakemake.input.items()), snakemake.params
    write_comparison(tables, params.reference, params.config, snakemake.output[0])

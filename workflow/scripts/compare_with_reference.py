from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.pipeline.made_with import MadeWith
    from apbema.report.reference.comparison import write_comparison

    tables, params = dict(snakemake.input.items()), snakemake.params
    made_with = MadeWith.read(tables.pop("configs"), snakemake.config)
    write_comparison(tables, params.reference, made_with.config_of, snakemake.output[0])

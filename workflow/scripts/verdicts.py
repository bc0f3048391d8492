from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.claims.verdicts import write_verdicts

    tables = dict(snakemake.input.items())
    write_verdicts(tables.pop("claims"), snakemake.params.obstacles, tables, *snakemake.output)

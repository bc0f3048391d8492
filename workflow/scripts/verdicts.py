from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.claims.verdicts import write_verdicts

    tables, params = dict(snakemake.input.items()), snakemake.params
    claims, is_variation = tables.pop("claims"), bool(snakemake.wildcards.variation)
    write_verdicts(claims, params.obstacles, tables, params.known, *snakemake.output, is_variation)

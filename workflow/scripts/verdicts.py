from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.claims.verdicts import write_verdicts

    tables, obstacles = dict(snakemake.input.items()), snakemake.params.obstacles
    is_variation = bool(snakemake.wildcards.variation)
    write_verdicts(tables.pop("claims"), obstacles, tables, *snakemake.output, is_variation)

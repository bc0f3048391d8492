from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.records import as_made
    from apbema.report.claims.verdicts import write_verdicts

    tables, params = dict(snakemake.input.items()), snakemake.params
    config = as_made(tables.pop("records"), params.settings)
    is_variation = bool(snakemake.wildcards.variation)
    write_verdicts(params.claims, config, tables, params.known, *snakemake.output, is_variation)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.pipeline.layering import config_in
    from apbema.pipeline.made_with import MadeWith
    from apbema.report.claims.verdicts import write_verdicts

    tables, variation = dict(snakemake.input.items()), snakemake.wildcards.variation
    made_with = MadeWith.read(tables.pop("configs"), config_in(variation, snakemake.config))
    claims, config, known = tables.pop("claims"), made_with.config_of(), snakemake.params.known
    write_verdicts(claims, config, tables, known, *snakemake.output, bool(variation))

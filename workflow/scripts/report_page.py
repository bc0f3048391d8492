from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.pipeline.made_with import MadeWith
    from apbema.pipeline.provenance import provenance
    from apbema.report.page import write_closing_words, write_report

    given, params, output = snakemake.input, snakemake.params, snakemake.output
    runs = {"This run": provenance(params.commit), "The reference run": params.reference}
    made_with = MadeWith.read(given.configs, params.config)
    config, warnings = made_with.config_of(), made_with.warnings()
    write_report(given, params.sections, params.outdated, config, warnings, runs, output.page)
    write_closing_words(given, params.outdated, config, output.page, output.outcome)

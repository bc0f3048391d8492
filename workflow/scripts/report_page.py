from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.claims.report import write_closing_words, write_report
    from apbema.pipeline.provenance import provenance

    given, params, output = snakemake.input, snakemake.params, snakemake.output
    runs = {"This run": provenance(params.commit), "The reference run": params.reference}
    write_report(given, params.sections, params.outdated, params.config, runs, output.page)
    write_closing_words(given, params.outdated, params.config, output.page, output.outcome)

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema import records
    from apbema.report.page import write_closing_words, write_report
    from apbema.report.provenance import provenance
    from apbema.report.reference.comparison import read_provenance

    given, params, output = snakemake.input, snakemake.params, snakemake.output
    runs = {
        "This run": provenance(params.commit),
        "The reference run": read_provenance(params.reference),
    }
    config = records.as_made(given.records, params.config)
    warnings = records.warnings(given.records, params.config)
    sections, outdated = params.sections, params.outdated
    write_report(given, params.texts, sections, outdated, config, warnings, runs, output.page)
    write_closing_words(given, outdated, config, output.page, output.outcome)

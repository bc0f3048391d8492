from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from pathlib import Path

    from apbema import records
    from apbema.report.original_points import remove_comparison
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
    if not given.original_points:
        remove_comparison(Path(output.page).with_name("original_points.csv"))
    write_closing_words(given, outdated, config, output.page, output.outcome)

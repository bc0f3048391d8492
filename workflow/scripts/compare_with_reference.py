from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from pathlib import Path

    from apbema.records import as_made
    from apbema.report.reference.comparison import write_comparison

    tables, params = dict(snakemake.input.items()), snakemake.params
    configs = {Path(path).stem: as_made([path], params.settings) for path in tables.pop("records")}
    write_comparison(tables, params.reference, configs.__getitem__, snakemake.output[0])

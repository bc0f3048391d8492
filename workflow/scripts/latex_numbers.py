from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.report.latex.numbers import write_numbers

    tables = dict(snakemake.input.items())
    write_numbers(snakemake.params.macros, tables.pop("claims"), tables, snakemake.output[0])

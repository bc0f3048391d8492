from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.properties import isolated_table, iteration_table, property_table

    settings, output = snakemake.params.records[0].settings, snakemake.output
    property_table(dict(snakemake.input.items()), settings, output.table)
    isolated_table(settings, output.isolated)
    iteration_table(settings, output.iterations)

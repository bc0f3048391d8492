from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.replication.football import football_tables

    params, output = snakemake.params, snakemake.output
    tables = output.nodes, output.maxima, output.plain_maxima
    football_tables(snakemake.input.links, params.known, params.records[0].settings, *tables)

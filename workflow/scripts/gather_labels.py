from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.experiments.found_labels import write_labels

    given = snakemake.input
    write_labels(given.shards, snakemake.params.experiment, given.table, snakemake.output[0])

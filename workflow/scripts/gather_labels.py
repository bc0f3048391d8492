from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.experiments.found_labels import write_labels

    write_labels(snakemake.input.shards, snakemake.params.experiment, snakemake.output[0])

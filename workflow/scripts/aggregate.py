from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.files import file_digest, write_json
    from apbema.pipeline.shards import aggregate

    sweep, output = snakemake.params.sweep, snakemake.output
    aggregate(snakemake.input.shards, sweep, output.joined, output.means)
    # By these, `load_realization` knows the table's networks from those of another run.
    files = {path.rpartition("/")[2]: file_digest(path) for path in snakemake.input.networks}
    write_json(output.settings, sweep.as_json() | {"files": files})

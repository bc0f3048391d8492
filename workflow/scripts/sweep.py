from apbema.pipeline.job_log import job_log

with job_log(snakemake, capture=True):
    from apbema.pipeline.entries import failure_policy
    from apbema.sweeps.shards import write_shard

    origin = snakemake.params.origin
    with origin.checked():
        write_shard(
            snakemake.output[0],
            origin.settings,
            snakemake.input.networks,
            made_by=origin.digest,
            networks_made_by=origin.networks,
            # Read from the config, since a changed param would rerun the fits that went well.
            failures=failure_policy(snakemake.config, snakemake.wildcards.sweep),
            threads=snakemake.threads,
        )

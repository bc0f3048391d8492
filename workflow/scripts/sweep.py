from apbema.pipeline.job_log import job_log

with job_log(snakemake, capture=True):
    from apbema.sweeps.shards import write_shard

    origin = snakemake.params.origin
    name = snakemake.wildcards.sweep.partition("experiments/")[2]
    with origin.checked():
        write_shard(
            snakemake.output[0],
            origin.settings,
            snakemake.input.networks,
            made_by=origin.digest,
            networks_made_by=origin.networks,
            # Read from the config, since a changed param would rerun the fits that went well.
            failures=snakemake.config["experiments"].get(name, {}).get("failures", "stop"),
            threads=snakemake.threads,
        )

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.pipeline.sweep_job import run_shard

    params = snakemake.params
    run_shard(snakemake.input.networks, params.ensemble, params.fits, snakemake.output[0])

from apbema.pipeline.job_log import job_log

with job_log(snakemake, capture=True):
    from apbema.sweeps.jobs import span_indices
    from apbema.sweeps.stored_networks import write_ensemble

    origin, indices = snakemake.params.origin, span_indices(snakemake.wildcards.span)
    with origin.checked():
        write_ensemble(snakemake.output[0], origin.settings, indices, origin.digest)

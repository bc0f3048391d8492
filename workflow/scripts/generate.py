from apbema.pipeline.job_log import job_log

with job_log(snakemake, capture=True):
    from apbema.experiments.ensembles import write_ensemble
    from apbema.experiments.records import span_indices

    origin, indices = snakemake.params.origin, span_indices(snakemake.wildcards.span)
    with origin.checked():
        write_ensemble(
            snakemake.output[0], origin.settings, indices, snakemake.params.packed, origin.digest
        )

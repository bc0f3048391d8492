from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.experiments.records import span_indices
    from apbema.paper.ensembles import write_ensemble

    params, indices = snakemake.params, span_indices(snakemake.wildcards.span)
    write_ensemble(snakemake.output[0], params.ensemble, indices, params.packed)

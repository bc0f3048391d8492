from apbema.pipeline.job_log import job_log, log

with job_log(snakemake):
    from apbema.files import file_digest
    from apbema.sweeps.aggregation import aggregate
    from apbema.sweeps.locations import write_settings
    from apbema.sweeps.shards import check_origins, read_shards

    shards, params, output = snakemake.input.shards, snakemake.params, snakemake.output
    check_origins(dict(zip(shards, params.made_by, strict=True)))
    tables = output.joined, output.means
    if warning := aggregate(shards, params.sweep, *tables, params.failures, params.baseline):
        log.warning(warning)
    labels = (outcome["labels"] for _, outcome in read_shards(shards, params.sweep))
    params.sweep.write_labels(labels, output.joined, output.labels)
    # The digests let `load_realization` tell this table's networks from those of another run.
    files = {path.rpartition("/")[2]: file_digest(path) for path in snakemake.input.networks}
    write_settings(output.settings, params.sweep.as_json() | {"files": files})

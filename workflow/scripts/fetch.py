from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.datasets.fetch import fetch
    from apbema.pipeline.run_folder import shared_file

    sources, offline = snakemake.config["sources"], snakemake.config["offline"]
    source = sources | sources[snakemake.wildcards.network]
    fetch(source, snakemake.params.snapshot, *snakemake.output, offline, shared_file("stalled"))

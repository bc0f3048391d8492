from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.files import write_text
    from apbema.pipeline.warm_up import WARM_UPS

    WARM_UPS[snakemake.wildcards.kernel].run()
    write_text(
        snakemake.output[0], "Compiled once, so that the jobs after it load it from the cache.\n"
    )

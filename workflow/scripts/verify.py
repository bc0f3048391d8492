import sys

from apbema.pipeline.job_log import job_log, log

with job_log(snakemake):
    from apbema.claims.verification import problems

    paths, params = dict(snakemake.input.items()), snakemake.params
    judging = paths.pop("statements"), params.obstacles, paths, params.known
    if found := problems(*judging, params.reference, params.config, params.sweeps):
        log.warning("\n".join(found))
        sys.exit(1)

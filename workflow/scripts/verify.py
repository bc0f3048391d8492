import sys

from apbema.pipeline.job_log import job_log, log

with job_log(snakemake):
    from apbema.pipeline.made_with import MadeWith
    from apbema.report.claims.verification import problems

    paths, params, config = dict(snakemake.input.items()), snakemake.params, snakemake.config
    found = MadeWith.read(paths.pop("configs"), config).warnings()
    claims = paths.pop("statements")
    if found := found or problems(
        claims, paths, params.known, params.reference, config, params.sweeps
    ):
        log.warning("\n".join(found))
        sys.exit(1)

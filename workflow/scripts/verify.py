import sys

from apbema.pipeline.job_log import job_log, log

with job_log(snakemake):
    from apbema import records
    from apbema.report.claims.verification import problems

    paths, params = dict(snakemake.input.items()), snakemake.params
    if found := records.warnings(paths.pop("records"), params.settings) or problems(
        params.claims, paths, params.known, params.reference, params.settings, params.sweeps
    ):
        log.warning("\n".join(found))
        sys.exit(1)

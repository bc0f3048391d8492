import sys

from apbema.pipeline.job_log import job_log, log

with job_log(snakemake):
    from apbema.files import read_records
    from apbema.reference.wording import mismatches

    if problems := mismatches(read_records(snakemake.input.comparison)):
        log.warning("\n".join(problems))
        sys.exit(1)

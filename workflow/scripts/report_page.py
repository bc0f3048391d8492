from apbema.paper.job_log import job_log
from apbema.paper.report import write_report

with job_log(snakemake):
    params = snakemake.params
    write_report(snakemake.input, params.config, params.commit, snakemake.output[0])

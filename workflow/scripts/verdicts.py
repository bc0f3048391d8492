from apbema.paper.job_log import job_log
from apbema.paper.verdicts import write_verdicts

with job_log(snakemake):
    tables = dict(snakemake.input.items())
    write_verdicts(tables.pop("claims"), snakemake.params.obstacles, tables, snakemake.output[0])

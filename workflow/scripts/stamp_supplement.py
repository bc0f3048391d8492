from apbema.files import write_text
from apbema.paper.job_log import job_log
from apbema.paper.staleness import digest

with job_log(snakemake):
    write_text(snakemake.output[0], digest(snakemake.params.settings, snakemake.input))

from apbema.paper.job_log import job_log
from apbema.paper.properties import property_table

with job_log(snakemake):
    property_table(dict(snakemake.input.items()), snakemake.params.settings, snakemake.output[0])

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.files import write_records
    from apbema.report.scenarios.overlay import overlay, runs_of

    runs = runs_of(snakemake.wildcards.figure, snakemake.input, snakemake.params.sweeps)
    write_records(snakemake.output[0], overlay(runs))

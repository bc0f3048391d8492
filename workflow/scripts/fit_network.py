from pathlib import Path

from apbema.pipeline.job_log import job_log
from apbema.pipeline.origin import unchanged

with job_log(snakemake), unchanged(snakemake.params.content):
    from apbema.command.analysis import Analysis
    from apbema.files import remove_files

    tables = Path(snakemake.output[0]).parent
    # Only some fits write these, so Snakemake cannot clear them away.
    remove_files([tables / name for name in ("confusion.csv", "rho.csv", "network.graphml")])
    analysis = Analysis.of(snakemake.params.options | {"threads": snakemake.threads})
    analysis.fit(analysis.load(), tables)

from pathlib import Path

from apbema.analysis import Analysis
from apbema.paper.job_log import job_log

with job_log(snakemake):
    folder, analysis = Path(snakemake.output[0]).parent, Analysis.of(snakemake.params.options)
    (folder / "confusion.csv").unlink(missing_ok=True)  # written only while labels are given
    analysis.fit(analysis.load(), folder)

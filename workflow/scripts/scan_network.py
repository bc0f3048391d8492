import json
from pathlib import Path

from apbema.analysis import Analysis
from apbema.paper.job_log import job_log

with job_log(snakemake):
    summary = Path(snakemake.input.summary)
    groups = json.loads(summary.read_bytes())["n_groups"]
    analysis = Analysis.of(snakemake.params.options | {"groups": groups})
    analysis.scan(analysis.load(), summary.parent)

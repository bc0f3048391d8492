import json
from pathlib import Path

from apbema.pipeline.edits import unchanged
from apbema.pipeline.job_log import job_log

with job_log(snakemake), unchanged(snakemake.params.content):
    from apbema.command.analysis import Analysis

    summary = Path(snakemake.input.summary)
    groups = json.loads(summary.read_bytes())["n_groups"]
    analysis = Analysis.of(
        snakemake.params.options | {"groups": groups, "threads": snakemake.threads}
    )
    analysis.scan(analysis.load(), summary.parent)

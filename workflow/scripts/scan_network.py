import json
from pathlib import Path

from apbema.pipeline.job_log import job_log
from apbema.pipeline.origin import unchanged

with job_log(snakemake), unchanged(snakemake.params.content):
    from apbema.command.analysis import Analysis

    summary = Path(snakemake.input.summary)
    fitted = json.loads(summary.read_bytes())
    asked = fitted["settings"]["n_groups"]
    groups = asked if isinstance(asked, list) else fitted["n_groups"]
    analysis = Analysis.of(
        snakemake.params.options | {"groups": groups, "threads": snakemake.threads}
    )
    analysis.scan(analysis.load(), summary.parent)

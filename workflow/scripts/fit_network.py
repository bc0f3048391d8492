from pathlib import Path

from apbema.pipeline.edits import unchanged
from apbema.pipeline.job_log import job_log

with job_log(snakemake), unchanged(snakemake.params.content):
    from apbema.command.analysis import Analysis
    from apbema.command.outputs import draw_fit

    tables, pictures = (Path(snakemake.output[k]).parent for k in (0, -1))
    # Only some fits write these, so Snakemake cannot clear them away.
    for path in (
        tables / "confusion.csv",
        tables / "network.graphml",
        *tables.glob(".*.partial"),
        *pictures.glob("*group_scores.*"),
    ):
        path.unlink(missing_ok=True)
    analysis = Analysis.of(snakemake.params.options | {"threads": snakemake.threads})
    network = analysis.load()
    draw_fit(pictures, network, analysis.fit(network, tables), snakemake.wildcards.name)

import json
import warnings
from pathlib import Path

from apbema.pipeline.job_log import job_log
from apbema.pipeline.origin import unchanged

with job_log(snakemake), unchanged(snakemake.params.content):
    import numpy as np

    from apbema.command.analysis import Analysis
    from apbema.errors import ReadWarning
    from apbema.files import read_records, remove_files
    from apbema.plots.own import draw_group_scores, draw_groups
    from apbema.plots.roles import draw_roles, known_counts

    analysis, appearance = Analysis.of(snakemake.params.options), snakemake.params.appearance
    with warnings.catch_warnings(action="ignore", category=ReadWarning):  # the fit has given them
        network = analysis.as_described(analysis.read())
    rows = read_records(snakemake.input.memberships)
    labels = np.array([int(row["group"]) for row in rows])
    stability = np.array([float(row.get("stability", 1)) for row in rows])
    summary = json.loads(Path(snakemake.input.summary).read_bytes())
    title, paths = snakemake.wildcards.name, snakemake.output.groups
    draw_groups(network, labels, title, paths, appearance, stability)
    confusion = Path(snakemake.input.summary).with_name("confusion.csv")
    known = known_counts(confusion) if "ami" in summary else {}
    draw_roles(network, labels, known, title, snakemake.output.roles, appearance)

    # Only some fits have this picture, so Snakemake cannot clear it away.
    paths = [Path(path).with_stem("group_scores") for path in paths]
    remove_files(paths)
    if scores := {int(count): score for count, score in summary["group_scores"].items()}:
        draw_group_scores(scores, summary["n_groups"], paths, appearance)

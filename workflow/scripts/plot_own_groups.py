import json
import warnings
from pathlib import Path

from apbema.pipeline.edits import unchanged
from apbema.pipeline.job_log import job_log

with job_log(snakemake), unchanged(snakemake.params.content):
    import numpy as np

    from apbema.errors import ReadWarning
    from apbema.files import read_records
    from apbema.formats.reader import READING_OPTIONS, read_network
    from apbema.plots.own import draw_group_scores, draw_groups

    options, appearance = snakemake.params.options, snakemake.params.appearance
    reading = {key: options[key] for key in READING_OPTIONS if key in options}
    with warnings.catch_warnings(action="ignore", category=ReadWarning):  # the fit has given them
        network = read_network(Path(options["path"]).expanduser(), **reading).sorted_by_name()
    rows = read_records(snakemake.input.memberships)
    labels = np.array([int(row["group"]) for row in rows])
    stability = np.array([float(row.get("stability", 1)) for row in rows])
    draw_groups(network, labels, snakemake.wildcards.name, snakemake.output, appearance, stability)

    # Only some fits have this picture, so Snakemake cannot clear it away.
    for path in Path(snakemake.output[0]).parent.glob("*group_scores.*"):
        path.unlink()
    summary = json.loads(Path(snakemake.input.summary).read_bytes())
    if scores := {int(count): score for count, score in summary["group_scores"].items()}:
        paths = [Path(path).with_stem("group_scores") for path in snakemake.output]
        draw_group_scores(scores, summary["n_groups"], paths, appearance)

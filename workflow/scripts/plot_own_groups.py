import json
import warnings
from pathlib import Path

from apbema.pipeline.edits import unchanged
from apbema.pipeline.job_log import job_log

with job_log(snakemake), unchanged(snakemake.params.content):
    import numpy as np

    from apbema.errors import ReadWarning
    from apbema.files import read_records, remove_files
    from apbema.formats.reader import READING_OPTIONS, read_network
    from apbema.plots.own import draw_group_scores, draw_groups
    from apbema.plots.roles import draw_roles, known_counts

    options, appearance = snakemake.params.options, snakemake.params.appearance
    reading = {key: options[key] for key in READING_OPTIONS if key in options}
    with warnings.catch_warnings(action="ignore", category=ReadWarning):  # the fit has given them
        network = read_network(Path(options["path"]).expanduser(), **reading).sorted_by_name()
    rows = read_records(snakemake.input.memberships)
    labels = np.array([int(row["group"]) for row in rows])
    stability = np.array([float(row.get("stability", 1)) for row in rows])
    summary = json.loads(Path(snakemake.input.summary).read_bytes())
    if isinstance(summary["settings"]["n_groups"], list):
        network = network.with_sides()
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

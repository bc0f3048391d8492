from pathlib import Path

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.files import write_text
    from apbema.scenarios.moved import what_moved
    from apbema.scenarios.overlay import runs_of

    params = snakemake.params
    lines = [
        what_moved(figure, runs_of(figure, snakemake.input, sweeps))
        for figure, sweeps in params.sweeps.items()
    ]
    write_text(snakemake.output[0], "\n".join([*lines, *params.remarks]) + "\n")
    # No rule makes these any more, so Snakemake would leave them to show scenarios that are gone.
    top = Path(snakemake.output[0]).parents[2]
    for figure in params.not_overlaid:
        for folder in "results", "figures":
            for path in top.glob(f"{folder}/scenarios/{figure}.*"):
                path.unlink()

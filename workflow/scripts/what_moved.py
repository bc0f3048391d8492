from pathlib import Path

from apbema.pipeline.job_log import job_log

with job_log(snakemake):
    from apbema.files import write_text
    from apbema.report.scenarios.leftovers import clear_overlays, clear_scenario
    from apbema.report.scenarios.moved import what_moved
    from apbema.report.scenarios.overlay import runs_of

    params = snakemake.params
    lines = [
        what_moved(figure, runs_of(figure, snakemake.input, sweeps))
        for figure, sweeps in params.sweeps.items()
    ]
    write_text(snakemake.output[0], "\n".join([*lines, *params.remarks]) + "\n")
    # No rule makes these any more, so Snakemake would leave them to pass for current.
    top = Path(snakemake.output[0].rpartition("results/scenarios/")[0])
    clear_overlays(top, params.not_overlaid, params.formats)
    for scenario, built in params.built.items():
        clear_scenario(top, scenario, built, params.configs[scenario], params.formats)

# The inputs of the verdicts and the report, and the last words of a run.

import subprocess

from apbema.files import read_records
from apbema.paper.summary import tally


def claim_tables(wildcards):
    scans = [
        f"{figure}_{part}" for figure in ("fig7", "fig8") for part in ("partitions", "crossings")
    ]
    names = [*FIGURES, *scans, "properties", *supplement_sweeps()]
    tables = {name: f"results/{name}.csv" for name in names}
    return tables | {name: f"data/networks/{name}.csv" for name in REAL_NETWORKS}


def commit():
    if not (PIPELINE / ".git").exists():
        return "unknown: not run from a git checkout"
    command = "git --no-optional-locks describe --always --dirty --abbrev=12".split()
    try:
        return subprocess.check_output(command, cwd=PIPELINE, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown: git could not tell"


def print_outcome():
    """Only verdicts that belong to this run's targets are known to be fresh."""
    if not workflow.is_main_process:
        return
    if any(job.name == "verdicts" for job in workflow.dag.jobs):
        claims = read_records("results/claims.csv")
        print(f"\n{tally(claims)}, at {config['realizations']} realizations a point.")
        if differing := [claim["id"] for claim in claims if claim["verdict"] == "differs"]:
            print(f"Differing: {', '.join(differing)}.")
        print("Open results/report.html. The verdicts are in results/claims.csv.")
    print("The figures are in figures/, and their tables in results/.")

# The checked config, and the helpers that the rules share.

import os
import subprocess
from pathlib import Path

from snakemake.exceptions import WorkflowError

from apbema.errors import InputError
from apbema.files import read_records
from apbema.paper import interpreter, staleness
from apbema.paper.claims import read_claims, stated_values
from apbema.paper.config import load_config, read_yaml
from apbema.paper.experiments import MAIN_SWEEPS, SUPPLEMENT_SWEEPS, job_spans, sweep_settings
from apbema.paper.summary import tally

PIPELINE = Path(workflow.basedir).resolve()

try:
    config.update(load_config(PIPELINE, overrides=config))
except InputError as error:
    raise WorkflowError(str(error)) from None

interpreter.make_safe_for_shell()

FIGURES = [f"fig{number}" for number in range(1, 11)]
REAL_NETWORKS = ["karate", "dolphins", "football"]
SWEEPS = sweep_settings(config)
SMALL = {"seed": config["seed"], **config["small_networks"]}
CLAIMS = read_claims(PIPELINE / "workflow/claims.yaml")
CAPTIONS = read_yaml(PIPELINE / "workflow/report/captions.yaml")
ENVIRONMENT = staleness.environment_stamp()


def shipped(path):
    """A file that comes with the pipeline, wherever that is installed."""
    return staleness.portable(PIPELINE / path)


def code(script):
    """Everything that a script runs. Snakemake does not notice edits to imported modules."""
    return [*staleness.code_of(PIPELINE / "workflow/scripts" / script), ENVIRONMENT]


def compiled(kernel):
    """Wait for the compiler. The kernel's source is an input already, so its age does not matter."""
    return ancient(f"results/compiled/{kernel}.txt")


def pictures(names):
    return [f"figures/{name}.{kind}" for name in names for kind in ("pdf", "png")]


def captioned(path):
    return report(
        path, caption="../report/caption.rst", category="Figures", labels={"figure": "{figure}"}
    )


def caption(wildcards):
    return CAPTIONS[wildcards.figure]


def stated(wildcards):
    """A supplementary figure, such as fig3_starts, shows the values of the one it extends."""
    return stated_values(CLAIMS, wildcards.figure.partition("_")[0], config)


def shards_of(wildcards):
    spans = job_spans(SWEEPS[wildcards.sweep]["realizations"], config["realizations_per_job"])
    return [f"results/shards/{wildcards.sweep}/{span}.csv" for span in spans]


def kernels_of(wildcards):
    needs_w = "w" in SWEEPS[wildcards.sweep]["fits"]["variants"][0]
    return [compiled("two_groups")] + [compiled("any_groups")] * needs_w


def sweep_minutes(wildcards):
    """About ten times what one core needs, so that a slow node does not run out."""
    sweep = SWEEPS[wildcards.sweep]
    variants = [sweep["fits"] | variant for variant in sweep["fits"]["variants"]]
    starts = sum(v["starts"] * (20 if v.get("w", 1) < 1 else 1) for v in variants)
    networks = config["realizations_per_job"] * len(sweep["ensemble"]["points"])
    return 5 + round(networks * starts * (sweep["ensemble"]["n"] / 70) ** 2 / 600_000)


def ensemble_megabytes(wildcards):
    ensemble = SWEEPS[wildcards.sweep]["ensemble"]
    networks = config["realizations_per_job"] * len(ensemble["points"])
    return 1000 + round(networks * ensemble["n"] ** 2 / 4e6)


def supplement_digest():
    scripts = "generate.py", "sweep.py", "aggregate.py"
    settings = {name: SWEEPS[name] for name in SUPPLEMENT_SWEEPS}
    return staleness.digest(settings, {file for script in scripts for file in code(script)})


def supplement_sweeps():
    """The supplement counts if it is asked for, or already built with this config and code.

    A stale one is left out, since rebuilding it would make the default target slow.
    """
    stamp = Path("results/supplement.txt")
    tables = [Path(f"results/{name}.csv") for name in SUPPLEMENT_SWEEPS]
    built = all(path.exists() for path in [stamp, *tables])
    current = (
        built
        and stamp.read_text() == supplement_digest()
        # Rebuilt since, one at a time and perhaps under another config.
        and all(table.stat().st_mtime <= stamp.stat().st_mtime for table in tables)
        and Path(ENVIRONMENT).stat().st_mtime <= stamp.stat().st_mtime
    )
    return (
        list(SUPPLEMENT_SWEEPS) if current or "supplement" in workflow.dag_settings.targets else []
    )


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
    command = [
        "git",
        "--no-optional-locks",
        "-C",
        PIPELINE,
        "describe",
        "--always",
        "--dirty",
        "--abbrev=12",
    ]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown: git could not tell"


def own_options(wildcards):
    return {"seed": config["seed"], **config["networks"][wildcards.name]}


def own_files(wildcards):
    options = own_options(wildcards)
    return [
        os.path.expanduser(options[key])
        for key in ("path", "labels", "confidence")
        if key in options
    ]


def own_pictures():
    return pictures(
        f"networks/{name}/{picture}"
        for name, options in config["networks"].items()
        for picture in (["groups", "scan"] if options.get("scan", True) else ["groups"])
    )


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

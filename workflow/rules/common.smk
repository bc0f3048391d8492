# The checked config, and the helpers that the rules share.

import os
from pathlib import Path

from snakemake.exceptions import WorkflowError

from apbema.errors import InputError
from apbema.paper import interpreter, staleness
from apbema.paper.claims import read_claims, stated_values
from apbema.paper.config import load_config, read_yaml
from apbema.paper.experiments import MAIN_SWEEPS, SUPPLEMENT_SWEEPS, sweep_settings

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
    """Not `ancient`: that would also hide changes to a job's other inputs."""
    return f"results/compiled/{kernel}.txt"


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

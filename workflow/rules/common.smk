# The plan of the run, and the input functions that the rules share.

import gc
import re
import sys
from pathlib import Path
from types import SimpleNamespace

from snakemake.exceptions import WorkflowError
from snakemake.utils import min_version

gc.set_threshold(100_000)  # or the collector walks through Snakemake's imports, again and again

# These three checks cannot be in the package, since they ask whether the right one is there.
if not Path(workflow.snakefile).is_file():
    raise WorkflowError(
        "This workflow needs a local copy, since its rules read their code and data from beside "
        "it. Clone it, install it with `pip install .`, and give the path of its Snakefile."
    )
root = Path(workflow.snakefile).resolve().parents[2]
try:
    import apbema.pipeline
except ImportError:
    raise WorkflowError(
        f"This Snakemake, of {sys.prefix}, does not have apbema. Activate the project's "
        "environment with `. .venv/bin/activate`, which `make` builds."
    ) from None
checkout = Path(apbema.__file__).resolve().parents[2]
if checkout != root and (checkout / "Snakefile").exists() and (root / "src").exists():
    raise WorkflowError(
        f"This environment runs the code of another checkout, {checkout}. "
        "Run `make` here, which rebuilds .venv, and then activate that."
    )
min_version("9.27")

from apbema.paper.experiments import FIGURES, figures_in
from apbema.pipeline import paths, run_folder, staleness, stopping
from apbema.pipeline.start import start_run
from apbema.pipeline.targets import builds_all_it_asks_for, describe, pass_force_on
from apbema.report.claims.statements import stated_values

plan = start_run(root, config, workflow, rules, logger)  # a `Plan`, of src/apbema/pipeline/plan.py
code = plan.code
targets = SimpleNamespace(code=code)  # its name in version 0.1


envvars:
    run_folder.VARIABLE,


onstart:
    stopping.stop_jobs_on_signals()


# {variation} is empty for the paper, or else a folder such as scenarios/NAME/.
wildcard_constraints:
    variation=f"(?:{'|'.join(map(re.escape, plan.configs))})",
    sweep="|".join(map(re.escape, plan.sweeps[""])),


def sweep_of(wildcards):
    return plan.sweeps[wildcards.variation][wildcards.sweep]


def settings(section):
    """The seed and one section of the config."""

    def of_variation(wildcards):
        config = plan.configs[wildcards.variation]
        return {"seed": config["seed"], **config[section]}

    return of_variation


def stated(wildcards):
    """The paper's values, for a figure or for one such as fig3_starts that extends it."""
    if not plan.appearance.annotations:
        return {}
    figure = wildcards.figure.partition("_")[0]
    return stated_values(plan.claims, figure, plan.configs[wildcards.variation])


def own_options(wildcards):
    return {"seed": config["seed"], **config["networks"][wildcards.name]}


def own_content(wildcards):
    """A param, since an input goes by its date, may hold no braces, and must exist."""
    options, keys = own_options(wildcards), ("path", "labels", "confidence", "start_from")
    return staleness.content_digests(options[key] for key in keys if key in options)


def redrawn_if_forced(name):
    """It adds no file to the target `name`, but makes `--force name` draw its pictures again."""

    def no_files(wildcards):
        pass_force_on(workflow, getattr(rules, name).rule)
        return []

    return no_files


def closing_words(folder=""):
    """The logger prints that file at the end, even if nothing was built."""

    def outcome(wildcards):
        if builds_all_it_asks_for(workflow):
            # The rule knows any prefix that an importing workflow has given the path.
            results = Path(rules.report_page.output.outcome).parent
            logger.info(f"The run's summary goes to {results}/{folder}outcome.txt")
        return f"results/{folder}outcome.txt"

    return outcome


def reported(name):
    """For an output: the files of a figure, of which Snakemake's own report shows the PNG."""
    *others, png = plan.pictures(name)
    return [*others, report(png, "../report/caption.rst", "Figures", labels={"figure": name})]


def resources_of(wildcards):
    return sweep_of(wildcards).resources(len(span_indices(wildcards.span)))


def in_scope(wildcards):
    return scenario_files.in_scope(plan, wildcards.scenario)


def experiment_files(name):
    return [*plan.figures(f"experiments/{name}"), f"results/labels/experiments/{name}.npz"]


def scan_tables():
    tables = ["branches", "partitions", "crossings", "best"]
    return expand("results/networks/{{name}}/{table}.csv", table=tables)


def scanned():
    return [name for name, own in config["networks"].items() if own.get("scan", True)]

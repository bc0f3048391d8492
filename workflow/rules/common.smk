# The plan of the run, and the input functions that the rules share.

import gc
import re
import sys
from pathlib import Path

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

from apbema.pipeline import optional_targets, run_folder, scenario_files, staleness, stopping
from apbema.pipeline.start import start_run
from apbema.pipeline.variations import scenario_labels
from apbema.replication import paths
from apbema.replication.catalogue import RESULTS, figures_in, sweeps_in
from apbema.replication.result import IN_DEFAULT_TARGET, JUDGED
from apbema.report.claims.statements import stated_values
from apbema.sweeps.jobs import span_indices

plan = start_run(root, config, workflow, rules, logger)  # a `Plan`, of src/apbema/pipeline/plan.py
code = plan.code


envvars:
    run_folder.VARIABLE,


onstart:
    stopping.stop_jobs_on_signals()


# {variation} is empty for the paper, or else a folder such as scenarios/NAME/.
wildcard_constraints:
    variation=f"(?:{'|'.join(map(re.escape, plan.configs))})",
    sweep="|".join(map(re.escape, plan.sweeps[""])),


# What a run covers. Snakemake calls an input function only for the jobs that it needs.


def stamp(wildcards):
    return plan.stamp


def noted(*names):
    """It adds no file. The run ends with a warning if other settings made these results."""

    def no_files(wildcards):
        plan.results[wildcards.variation].update(names or [wildcards.sweep])
        return []

    return no_files


def optional_target(name):
    def files(wildcards):
        plan.targets.add(name)
        return [*optional_targets.files(plan, name), *paths.verdicts()]

    return files


def closing_words(folder=""):
    """The logger prints that file at the end, even if nothing was built."""

    def outcome(wildcards):
        plan.summaries.add(f"{plan.prefix}results/{folder}outcome.txt")
        return f"results/{folder}outcome.txt"

    return outcome


# Results


def records(*names):
    """Each has the settings that its job may read."""
    return lambda w: [plan.record(name, w.variation) for name in names or [w.sweep]]


def record_files(*names):
    return paths.records(*names, folder="{variation}")


def known_groups(network):
    return plan.shipped(f"data/snapshot/{network}-groups.csv")


def sweep_of(wildcards):
    return plan.sweeps[wildcards.variation][wildcards.sweep]


def resources_of(wildcards):
    return sweep_of(wildcards).resources(len(span_indices(wildcards.span)))


def entry_of(sweep):
    """Of an experiment, in the config. One of the paper's sweeps has none."""
    kind, _, name = sweep.partition("/")
    return config["experiments"][name] if kind == "experiments" else {}


def default_target():
    networks = [path for name in sweeps_in(*JUDGED) for path in plan.networks(name)]
    return [*plan.files(*figures_in(*IN_DEFAULT_TARGET)), *networks, *paths.verdicts()]


def judged_records(wildcards):
    variation = wildcards.get("variation", "")
    return paths.records(*optional_targets.judged(plan, variation), folder=variation)


def included_files(wildcards):
    included = optional_targets.that_are(plan, "included")
    return [path for name in included for path in optional_targets.files(plan, name)]


# Pictures


def behind_picture(name, variation=""):
    return {
        "tables": list(paths.tables(name, folder=variation).values()),
        "sweeps": paths.sweep_settings(name, folder=variation),
        "links": [RESULTS[name].links.format(variation=variation)] if RESULTS[name].links else [],
    }


def about_picture(name, variation=""):
    """`stated` has the paper's values, also for a figure such as fig3_starts that extends one."""
    sweep, figure = plan.sweeps[variation].get(name), name.partition("_")[0]
    stated = stated_values(plan.claims, figure, plan.configs[variation])
    stated = stated if plan.appearance.annotations else {}
    if points := [each for each in plan.original_points if each.figure == variation + name]:
        stated["original points"] = [[each.curve, each.x, each.y] for each in points]
    return {
        "name": name,
        "plot": sweep.plot if sweep else "",
        "stated": stated,
        "code": code(f"plot_{RESULTS[name].picture}"),
    }


def reported(name):
    """For an output: the files of a figure, of which Snakemake's own report shows the PNG."""
    *others, png = plan.pictures(name)
    return [*others, report(png, "../report/caption.rst", "Figures", labels={"figure": name})]


# A user's own work


def in_scope(wildcards):
    return scenario_files.in_scope(plan, wildcards.scenario)


def experiment_style(sweep, *keys):
    return {key: value for key, value in entry_of(sweep).items() if key in keys}


def own_options(wildcards):
    return {"seed": config["seed"], **config["networks"][wildcards.name]}


def own_content(wildcards):
    """A param, since an input goes by its date, may hold no braces, and must exist."""
    options, keys = own_options(wildcards), ("path", "labels", "confidence", "start_from")
    return staleness.content_digests(options[key] for key in keys if key in options)


def scan_tables():
    tables = ["branches", "partitions", "crossings", "best"]
    return expand("results/networks/{{name}}/{table}.csv", table=tables)


def scanned():
    return [name for name, own in config["networks"].items() if own.get("scan", True)]


# LaTeX. A name is a table's path under results/, without .csv.


def overlays_and_experiments():
    overlays = [f"scenarios/{k}" for k in scenario_files.overlaid(plan) if k in plan.sweeps[""]]
    return [*overlays, *(f"experiments/{name}" for name in plan.experiments)]


def latex_tables():
    drawn = sweeps_in(*IN_DEFAULT_TARGET)
    of_scenarios = [
        f"scenarios/{name}/{figure}"
        for name, scenario in plan.scenarios.items()
        for figure in drawn
        if figure in scenario.changed
    ]
    return [*drawn, *of_scenarios, *overlays_and_experiments()]


def latex_means(wildcards):
    optional = paths.with_tables(*figures_in(*optional_targets.that_are(plan, "included")))
    names = [*sweeps_in(*JUDGED), *optional, *overlays_and_experiments()]
    return {name: f"results/{name}.csv" for name in names}


def latex_style(wildcards):
    if wildcards.table.startswith("scenarios/"):
        return {"labels": scenario_labels(config)}
    return experiment_style(wildcards.table, "measures", "baseline", "axis_labels")

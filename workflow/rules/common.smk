# The checked config, and what the rules share.

import gc
import inspect
import re
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from snakemake.exceptions import WorkflowError
from snakemake.utils import min_version

gc.set_threshold(100_000)  # or the collector walks through Snakemake's imports, again and again

if not Path(workflow.snakefile).is_file():
    raise WorkflowError(
        "This workflow needs a local copy, since its rules read their code and data from beside "
        "it. Clone it, install it with `pip install .`, and give the path of its Snakefile."
    )
ROOT = Path(workflow.snakefile).resolve().parents[2]

try:
    import apbema.pipeline
except ImportError:
    raise WorkflowError(
        f"This Snakemake, of {sys.prefix}, does not have apbema. Activate the project's "
        "environment with `. .venv/bin/activate`, which `make` builds."
    ) from None
IMPORTED_FROM = Path(apbema.__file__).resolve().parents[2]
if IMPORTED_FROM != ROOT and (IMPORTED_FROM / "Snakefile").exists() and (ROOT / "src").exists():
    raise WorkflowError(
        f"This environment runs the code of another checkout, {IMPORTED_FROM}. "
        "Run `make` here, which rebuilds .venv, and then activate that."
    )
min_version("9.27")

from apbema.files import draw_to_files_only
from apbema.report.claims.statements import read_claims, stated_values
from apbema.experiments.declaration import declared_experiments, entry_of, failure_policy
from apbema.sweeps.jobs import job_spans, job_threads, span_indices
from apbema.paper import experiments
from apbema.paper.figure import IN_DEFAULT_TARGET, JUDGED
from apbema.pipeline import (
    interpreter,
    layering,
    paths,
    provenance,
    run_folder,
    staleness,
    stopping,
    variations,
)
from apbema.pipeline.config import load_config
from apbema.pipeline.ending import Ending
from apbema.pipeline.origin import Origin
from apbema.pipeline.own_code import OwnFiles
from apbema.pipeline.targets import builds_all_it_asks_for, check_names, requested_targets
from apbema.pipeline.warm_up import WARM_UPS
from apbema.plots.appearance import Appearance
from apbema.report.reference.comparison import read_provenance

draw_to_files_only()  # which the jobs inherit


@contextmanager
def stopping_at_bad_input():
    """Snakemake would end any exception with a traceback, which buries the cause."""
    try:
        yield
    except apbema.InputError as error:
        logger.error(f"Error: {error}")
        sys.exit(1)


# A workflow that imports this one has a config.yaml of its own, and may prefix relative paths.
IS_INSIDE = Path(workflow.basedir).resolve().is_relative_to(ROOT)
IS_MODULE = not (IS_INSIDE and workflow.modifier.is_main_snakefile())
with stopping_at_bad_input():
    if IS_MODULE:
        config.update(load_config(ROOT, config, ROOT, workflow.configfiles))
    elif workflow.is_main_process:
        config.update(load_config(ROOT, config, Path(), workflow.configfiles))
    else:
        config.update(run_folder.config())
    RULE_FILES = [
        ROOT / "Snakefile",
        *ROOT.glob("workflow/**/*.smk"),
        Path(workflow.main_snakefile),
    ]
    check_names(config, RULE_FILES, taken=experiments.FIGURES)
if workflow.is_main_process:
    SOURCES = [*Path(apbema.__file__).parent.rglob("*.py"), *ROOT.glob("workflow/scripts/*.py")]
    run_folder.begin(dict(config), SOURCES)


envvars:
    run_folder.VARIABLE,


onstart:
    stopping.stop_jobs_on_signals()


stopping.hold_lock()
interpreter.make_safe_for_shell()


def shipped(path):
    """A file of the pipeline. Relative in a checkout, so that moving that reruns nothing."""
    return path if ROOT == Path.cwd() and not IS_MODULE else str(ROOT / path)


def script_path(name):
    return ROOT / f"workflow/scripts/{name}.py"


@cache
def code(*scripts):
    """A param that changes with these scripts' code, and with all that they import."""
    paths = [script_path(each) if isinstance(each, str) else each for each in scripts]
    return staleness.code_digest(*paths)


targets = SimpleNamespace(code=code)  # its name in version 0.1

# The wildcard {variation} is empty, or a folder such as scenarios/NAME/ or robustness/seed=1/.
SCENARIOS = variations.scenarios(config)
ROBUSTNESS = {f"robustness/{name}/": each for name, each in variations.robustness(config).items()}
VARIATIONS = {f"scenarios/{name}/": each for name, each in SCENARIOS.items()} | ROBUSTNESS
CONFIGS = {"": config} | {folder: each.config for folder, each in VARIATIONS.items()}
EXPERIMENTS = declared_experiments(config, shipped("data/snapshot"))
SWEEPS = experiments.all_sweeps(config)
SWEEPS |= {f"experiments/{name}": each for name, each in EXPERIMENTS.items()}
VARIED_SWEEPS = {folder: experiments.all_sweeps(CONFIGS[folder]) for folder in VARIATIONS}
SWEEPS_BY_VARIATION = {"": SWEEPS, **VARIED_SWEEPS}
DECLARED = experiments.FIGURES
FIGURES = experiments.figures_in(*IN_DEFAULT_TARGET)
APPEARANCE = Appearance.of(config["figures"])
FORMATS = [*(kind for kind in config["figures"].get("formats", ["pdf"]) if kind != "png"), "png"]
FIGURE_SETTINGS = "results/figure_settings.txt"
REAL_NETWORKS = ["karate", "dolphins", "football"]
VERDICTS = [
    *expand("results/{name}.csv", name=["claims", "findings", "comparison"]),
    *paths.tables("properties").values(),
    *expand("data/networks/{name}.json", name=REAL_NETWORKS),
    "results/report.html",
]
CLAIMS = read_claims(shipped("workflow/claims.yaml"))
RECORDS = staleness.records_stamp(Path.cwd() if IS_MODULE else Path())
if workflow.is_main_process:
    logger.info("The config is checked.", extra={"ending": Ending(workflow, CONFIGS)})


wildcard_constraints:
    variation=f"(?:{'|'.join(map(re.escape, CONFIGS))})",
    sweep="|".join(map(re.escape, SWEEPS)),


def tables(*names, variation=""):
    return paths.tables(*names, folder=variation)


def pictures(*names):
    return paths.pictures(*names, formats=FORMATS)


def figures(*names, variation=""):
    return paths.figures(*names, formats=FORMATS, folder=variation)


def configs(*names):
    """For a rule's output."""
    return paths.configs(*names, folder="{variation}")


def experiment_files(name):
    return [*figures(f"experiments/{name}"), f"results/labels/experiments/{name}.npz"]


def reported(name):
    """The files of a figure. The last is always a PNG, which the reports show."""
    *others, png = pictures(name)
    return [*others, report(png, "../report/caption.rst", "Figures", labels={"figure": name})]


def describe(name, text):
    """For `snakemake --list`. A rule that is made in a loop can have no docstring of its own."""
    if hasattr(rules, name):  # a workflow that imports this one may have left it out
        getattr(rules, name).rule.docstring = text


def caption(name):
    return {"title": DECLARED[name].title, "text": DECLARED[name].caption}


def stated(wildcards):
    """The paper's values, for a figure or for one such as fig3_starts that extends it."""
    if not APPEARANCE.annotations:
        return {}
    return stated_values(CLAIMS, wildcards.figure.partition("_")[0], CONFIGS[wildcards.variation])


def settings(section):
    """A params function: the seed and one section of the config."""
    return lambda w: {"seed": CONFIGS[w.variation]["seed"], **CONFIGS[w.variation][section]}


def closing_words(folder=""):
    """An input function. The logger prints that file at the end, even if nothing was built."""

    def outcome(wildcards):
        if builds_all_it_asks_for(workflow):
            # The rule knows any prefix that an importing workflow has given the path.
            results = Path(rules.report_page.output.outcome).parent
            logger.info(f"The run's summary goes to {results}/{folder}outcome.txt")
        return f"results/{folder}outcome.txt"

    return outcome


# Sweeps


DEFAULT_WORK = sum(
    sweep.shared_work(sweep.realizations) for sweep in experiments.paper(config, JUDGED).values()
)


def sweep_of(wildcards):
    return SWEEPS_BY_VARIATION[wildcards.variation][wildcards.sweep]


def spans_of(sweep):
    return job_spans(sweep, config["realizations_per_job"])


def resources_of(wildcards):
    return sweep_of(wildcards).resources(len(span_indices(wildcards.span)))


def threads_of(wildcards):
    """On a cluster, jobs are made smaller instead. Snakemake reruns nothing for other threads."""
    if workflow.non_local_exec or workflow.remote_exec:
        return 1
    work = sweep_of(wildcards).shared_work(len(span_indices(wildcards.span)))
    return job_threads(work, DEFAULT_WORK, workflow.resource_settings.cores or 1)


def shards_of(sweep, folder):
    """Each shard's path with its job, span by span."""
    jobs = sweep.jobs().items()
    return {f"{folder}{part}/{span}.csv": job for span in spans_of(sweep) for part, job in jobs}


def shards(wildcards):
    folder = f"results/{wildcards.variation}shards/{wildcards.sweep}"
    return shards_of(sweep_of(wildcards), folder)


def generating(sweep):
    """All that a sweep's networks depend on."""
    with stopping_at_bad_input():
        return Origin(sweep.ensemble, code("generate"), OwnFiles.of_benchmark(sweep))


def fitting(job):
    """All that a shard depends on. The job reaches its script as a param, so no import shows it."""
    job_code = code("sweep", Path(inspect.getfile(type(job))))
    with stopping_at_bad_input():
        return Origin(job, job_code, OwnFiles.of_methods(job), generating(job).digest)


# A user's networks


def own_options(wildcards):
    return {"seed": config["seed"], **config["networks"][wildcards.name]}


def own_content(wildcards):
    """A param, since an input goes by its date, may hold no braces, and must exist."""
    options = own_options(wildcards)
    files = [
        options[key] for key in ("path", "labels", "confidence", "start_from") if key in options
    ]
    return staleness.content_digests(files)

# The checked config, and what the rules share.

import inspect
import os
import re
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from snakemake.exceptions import WorkflowError
from snakemake.utils import min_version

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

from apbema.claims.statements import read_claims, stated_values
from apbema.experiments.declaration import declared_experiments, failure_policy
from apbema.experiments.records import job_spans, span_indices
from apbema.files import read_yaml
from apbema.paper import experiments
from apbema.pipeline import interpreter, staleness
from apbema.pipeline.config import load_config
from apbema.pipeline.origin import Origin
from apbema.pipeline.own_code import OwnFiles


@contextmanager
def as_workflow_error():
    """Snakemake shows these without a traceback."""
    try:
        yield
    except apbema.InputError as error:
        raise WorkflowError(str(error)) from None


# A workflow that imports this one has a config.yaml of its own, and may prefix relative paths.
IS_MODULE = not Path(workflow.basedir).resolve().is_relative_to(ROOT)
with as_workflow_error():
    config.update(load_config(ROOT, config, ROOT if IS_MODULE else Path(), workflow.configfiles))
interpreter.make_safe_for_shell()


def shipped(path):
    """A file of the pipeline. Relative in a checkout, so that moving that reruns nothing."""
    return path if ROOT == Path.cwd() else str(ROOT / path)


@cache
def code(*scripts):
    """A param that changes with these scripts' code, and with all that they import."""
    paths = [ROOT / f"workflow/scripts/{s}.py" if isinstance(s, str) else s for s in scripts]
    return staleness.code_digest(*paths)


targets = SimpleNamespace(code=code)  # its name in version 0.1

# The wildcard {variation} is empty, or a folder such as robustness/seed=1/.
VARIATIONS = {f"robustness/{name}/": c for name, c in experiments.variations(config).items()}
CONFIGS = {"": config, **VARIATIONS}
EXPERIMENTS = declared_experiments(config, shipped("data/snapshot"))
SWEEPS = experiments.all_sweeps(config)
SWEEPS |= {f"experiments/{name}": each for name, each in EXPERIMENTS.items()}
VARIED_SWEEPS = {folder: experiments.all_sweeps(c) for folder, c in VARIATIONS.items()}
SWEEPS_BY_VARIATION = {"": SWEEPS, **VARIED_SWEEPS}
FIGURES = [f"fig{number}" for number in range(1, 11)]
REAL_NETWORKS = ["karate", "dolphins", "football"]
FURTHER_TABLES = {
    "fig1": ["fig1_links"],
    "fig5": ["fig5_maxima", "fig5_plain_maxima"],
    "fig7": ["fig7_partitions", "fig7_crossings"],
    "fig8": ["fig8_partitions", "fig8_crossings"],
    **{name: [f"realizations/{name}"] for name in SWEEPS},
}
CLAIMS = read_claims(shipped("workflow/claims.yaml"))
CAPTIONS = read_yaml(shipped("workflow/report/captions.yaml"))
ENVIRONMENT = staleness.environment_stamp(Path.cwd() if IS_MODULE else Path())
STALLED_HOSTS = "logs/fetch/stalled-hosts.txt"  # which the jobs of one run tell each other of
Path(STALLED_HOSTS).unlink(missing_ok=True)


wildcard_constraints:
    variation="|".join(map(re.escape, CONFIGS)),
    sweep="|".join(map(re.escape, SWEEPS)),


def tables(*names, variation=""):
    """The tables behind these figures, by name."""
    every = [table for name in names for table in (name, *FURTHER_TABLES.get(name, []))]
    return {table: f"results/{variation}{table}.csv" for table in every}


def figures(*names):
    """These figures, and all that is kept about them."""
    settings = [f"results/realizations/{name}.json" for name in names if name in SWEEPS]
    pictures = expand("figures/{name}.{kind}", name=names, kind=["pdf", "png"])
    return [*pictures, *tables(*names).values(), *settings]


def reported(name):
    """The two files of a figure. `snakemake --report` shows the second."""
    png = report(f"figures/{name}.png", "../report/caption.rst", "Figures", labels={"figure": name})
    return [f"figures/{name}.pdf", png]


def stated(name):
    """The paper's values, for a figure or for one such as fig3_starts that extends it."""
    return stated_values(CLAIMS, name.partition("_")[0], config)


def settings(section):
    """A params function: the seed and one section of the config."""
    return lambda w: {"seed": CONFIGS[w.variation]["seed"], **CONFIGS[w.variation][section]}


# Sweeps


def sweep_of(wildcards):
    return SWEEPS_BY_VARIATION[wildcards.variation][wildcards.sweep]


def spans_of(sweep):
    return job_spans(sweep, config["realizations_per_job"])


def resources_of(wildcards):
    return sweep_of(wildcards).resources(len(span_indices(wildcards.span)))


def shards_of(sweep, folder):
    """Each shard's path with its job, span by span."""
    jobs = sweep.jobs().items()
    return {f"{folder}{part}/{span}.csv": job for span in spans_of(sweep) for part, job in jobs}


def shards(wildcards):
    folder = f"results/{wildcards.variation}shards/{wildcards.sweep}"
    return shards_of(sweep_of(wildcards), folder)


def generating(sweep):
    """All that a sweep's networks depend on."""
    own = OwnFiles.of_benchmark(sweep)
    with as_workflow_error():
        return Origin(sweep.ensemble, code("generate"), own, own.digest())


def fitting(job):
    """All that a shard depends on. The job reaches its script as a param, so no import shows it."""
    own, job_module = OwnFiles.of_methods(job), Path(inspect.getfile(type(job)))
    with as_workflow_error():
        return Origin(job, code("sweep", job_module), own, own.digest(), generating(job).digest)


# The parts outside the default target

FOOTBALL_BY_SEED = {
    f"{variation}fig5_plain_maxima": f"results/{variation}fig5_plain_maxima.csv"
    for variation in VARIATIONS
    if CONFIGS[variation]["seed"] != config["seed"]
}
PART_TABLES = {"supplement": FOOTBALL_BY_SEED.values(), "robustness": ["results/robustness.csv"]}
PARTS = {
    "supplement": list(experiments.supplement(config)),
    "robustness": [],
    "extension": list(experiments.extension(config)),
}
UNVARIED = ["offline", "sources", "networks", "experiments", "custom", "extension"]
VERDICTS = [
    *expand("results/{name}", name=["report.html", "claims.csv", "findings.csv", "properties.csv"]),
    *expand("data/networks/{name}.json", name=REAL_NETWORKS),
]


def part_files(part):
    return [*figures(*PARTS[part]), *PART_TABLES.get(part, [])]


def part_scripts(part):
    small = ["toys", "karate", "dolphins", "football", "properties", "verdicts", "robustness"]
    own = {"supplement": ["plot_sweep", "football"], "extension": ["plot_sweep"]}.get(part, small)
    return ["generate", "sweep", "aggregate", "compile", *own]


def part_digest(part):
    """Of all that a part depends on."""
    varied = {name: c | dict.fromkeys(UNVARIED) for name, c in VARIATIONS.items()}
    own = [SWEEPS[name] for name in PARTS[part]] or [varied, repr(CLAIMS)]
    own += [list(FOOTBALL_BY_SEED), config["fig5"]] * (part == "supplement")
    return staleness.digest([own, config["realizations_per_job"], code(*part_scripts(part))])


def is_included(part):
    """The verdicts and the report take in a part that is asked for, or built and still current."""
    if {part, f"results/{part}.txt"} & set(sys.argv):  # a rule cannot ask for the run's targets
        return True
    stamp = Path(f"results/{part}.txt")
    sources = [ENVIRONMENT, *(ROOT / f"workflow/scripts/{s}.py" for s in part_scripts(part))]
    return (
        stamp.exists()
        and stamp.stat().st_mtime >= max(map(os.path.getmtime, sources))
        and stamp.read_text().strip() == part_digest(part)
    )


def judged_tables(wildcards):
    named = tables(*FIGURES, "properties", variation=wildcards.variation)
    if wildcards.variation:  # the rest of the supplement would take too long to repeat
        named |= tables("fig2_complement", variation=wildcards.variation)
    elif is_included("supplement"):
        named |= tables(*PARTS["supplement"]) | FOOTBALL_BY_SEED
    return named | {name: f"data/networks/{name}.csv" for name in REAL_NETWORKS}


# A user's networks


def own_options(wildcards):
    return {"seed": config["seed"], **config["networks"][wildcards.name]}


def own_content(wildcards):
    """A param, since an input goes by its date, may hold no braces, and must exist."""
    options = own_options(wildcards)
    files = [options[key] for key in ("path", "labels", "confidence") if key in options]
    return staleness.content_digest(files)

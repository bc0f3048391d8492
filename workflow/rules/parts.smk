# The parts outside the default target. Once built, a part stays in the report while it is current.

from typing import NamedTuple


class Part(NamedTuple):
    sweeps: list  # each is drawn as a figure
    tables: list  # besides theirs
    scripts: list  # besides those of every sweep
    settings: object  # besides those of its sweeps


NOT_VARIED = ["offline", "sources", "networks", "experiments", "custom", "extension"]
PARTS = {
    "supplement": Part(
        sweeps=list(experiments.supplement(config)),
        tables=["fig5_starts"],
        scripts=["plot_sweep", "football_starts"],
        settings=[config["fig5"], config["supplement"]["football_seeds"]],
    ),
    "robustness": Part(
        sweeps=[],
        tables=["robustness"],
        scripts=["toys", "karate", "dolphins", "football", "properties", "verdicts", "robustness"],
        settings=[CLAIMS, [each | dict.fromkeys(NOT_VARIED) for each in VARIATIONS.values()]],
    ),
    "extension": Part(
        sweeps=list(experiments.extension(config)),
        tables=[],
        scripts=["plot_sweep"],
        settings=None,
    ),
}


def part_files(name):
    return [*figures(*PARTS[name].sweeps), *tables(*PARTS[name].tables).values()]


def part_digest(name):
    """Of all that would make Snakemake rebuild the part. That includes a script's date."""
    part = PARTS[name]
    scripts = ["generate", "sweep", "aggregate", "compile", *part.scripts]
    dates = [script_path(script).stat().st_mtime for script in scripts]
    sweeps = [SWEEPS[sweep] for sweep in part.sweeps]
    codes = [code(*scripts), fitting(SWEEPS["fig2"]).code, Path(ENVIRONMENT).read_text()]
    return staleness.digest([sweeps, part.settings, config["realizations_per_job"], codes, dates])


@cache
def part_state(name):
    """For the report: "included", "outdated" or "not built". Only input functions can ask."""
    # A workflow that imports this one may have renamed the rule, and prefixed the path.
    rule_name = getattr(rules, name).rule.name
    stamp = Path(str(rules.stamp.output[0]).format(part=name))
    if {rule_name, str(stamp)} & requested_targets(workflow):
        return "included"
    if not stamp.exists():
        return "not built"
    return "included" if stamp.read_text().strip() == part_digest(name) else "outdated"


def parts_that_are(state):
    return [name for name in PARTS if part_state(name) == state]


rule supplement:
    """What the results depend on: starts, w, the diagonal, the E-step and the log floor."""
    input:
        part_files("supplement"),
        VERDICTS,


rule robustness:
    """The verdicts again, under other seeds, numbers of starts and log floors."""
    input:
        part_files("robustness"),
        VERDICTS,


rule extension:
    """Figs. 2 and 3 beside a block model and the Bayes-optimal estimate."""
    input:
        part_files("extension"),
        VERDICTS,


# Each of their sweeps is a target too.
for name in PARTS["supplement"].sweeps + PARTS["extension"].sweeps:

    rule:
        name:
            name
        input:
            figures(name),


rule join_variations:
    input:
        expand("results/{variation}claims.csv", variation=VARIATIONS),
    output:
        "results/robustness.csv",
    log:
        "logs/robustness.log",
    localrule: True
    params:
        code=code("robustness"),
    script:
        "../scripts/robustness.py"


rule stamp:
    """By this, later runs know whether the report may include a part."""
    input:
        lambda w: part_files(w.part),
    output:
        "results/{part}.txt",
    log:
        "logs/stamp/{part}.log",
    wildcard_constraints:
        part="|".join(PARTS),
    localrule: True
    params:
        digest=lambda w: part_digest(w.part),
    shell:
        "echo {params.digest} > {output:q} 2> {log:q}"

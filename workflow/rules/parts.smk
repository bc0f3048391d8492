# The parts outside the default target. Once built, a part stays in the report while it is current.

from typing import NamedTuple


class Part(NamedTuple):
    figures: list
    tables: list  # besides theirs
    scripts: list  # besides those of every sweep
    settings: object  # besides those of its sweeps


def judged_settings(config):
    """Those that can move a verdict, or a table of the reference run."""
    return layering.scientific(config) | {"extension": None}


PARTS = {
    "supplement": Part(
        figures=experiments.figures_in("supplement"),
        tables=["fig5_starts"],
        scripts=["plot_sweep", "plot_searches", "football_starts"],
        settings=[config["fig5"], config["supplement"]["football_seeds"]],
    ),
    "robustness": Part(
        figures=[],
        tables=["robustness"],
        scripts=["toys", "karate", "dolphins", "football", "properties", "verdicts", "robustness"],
        settings=[CLAIMS, [judged_settings(each.config) for each in ROBUSTNESS.values()]],
    ),
    "extension": Part(
        figures=experiments.figures_in("extension"),
        tables=[],
        scripts=["plot_sweep"],
        settings=None,
    ),
}


def part_files(name):
    return [*figures(*PARTS[name].figures), *tables(*PARTS[name].tables).values()]


def part_digest(name):
    """Of all that would make Snakemake rebuild the part. That includes a script's date."""
    part = PARTS[name]
    scripts = ["generate", "sweep", "aggregate", "compile", *part.scripts]
    dates = [script_path(script).stat().st_mtime for script in scripts]
    sweeps = [SWEEPS[table] for table in tables(*part.figures) if table in SWEEPS]
    codes = [code(*scripts), fitting(SWEEPS["fig2"]).code, Path(RECORDS).read_text()]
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


JUDGED_NAMES = [*experiments.figures_in(*JUDGED), "properties"]
SUPPLEMENT_TABLES = tables(*PARTS["supplement"].figures, *PARTS["supplement"].tables)


def judged_names(variation):
    return ROBUSTNESS[variation].changed_in(JUDGED) if variation in ROBUSTNESS else JUDGED_NAMES


def judged_configs(variation):
    return paths.configs(*judged_names(variation), folder=variation)


def judged_tables(variation):
    """The supplement's tables add findings beside the claims, and change no verdict."""
    found = tables(*judged_names(variation), variation=variation)
    if not variation and part_state("supplement") == "included":
        found |= SUPPLEMENT_TABLES
    return found | {name: f"data/networks/{name}.csv" for name in REAL_NETWORKS}


def reported_figures():
    """By section of the report."""
    sections = [*IN_DEFAULT_TARGET, *parts_that_are("included")]
    return {section: experiments.figures_in(section) for section in sections}

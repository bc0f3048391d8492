# Wang & Lai (2008), replicated: config.yaml → data/ → results/ → figures/ → report.
#
# Every result is declared in src/apbema/replication/catalogue.py, and your own experiments and
# scenarios in config.yaml. `snakemake --list` says what each rule makes and marks the targets, and
#
# docs/pipeline.md names the files behind Figs. 3 and 7 in reading order.


include: "workflow/rules/common.smk"  # the checked config, and input functions
include: "workflow/rules/sweeps.smk"  # Figs. 2, 3 and 10: generate → sweep → aggregate
include: "workflow/rules/small_networks.smk"  # Figs. 1 and 4 to 9: fetch → fit
include: "workflow/rules/figures.smk"  # each figure's target, and its picture
include: "workflow/rules/verdicts.smk"  # the verdict on each claim, `verify`, and the report
include: "workflow/rules/optional_targets.smk"  # supplement, robustness and extension
include: "workflow/rules/scenarios.smk"  # your scenarios
include: "workflow/rules/own_experiments.smk"  # your experiments
include: "workflow/rules/own_networks.smk"  # your networks
include: "workflow/rules/latex.smk"  # tables and numbers for a paper


report: "workflow/report/workflow.rst"


rule all:
    """TARGET, the default: the ten figures and their tables, the verdicts, the report, and any networks of your own."""
    default_target: True
    input:
        default_target(),
        rules.networks.input,
        closing_words(),

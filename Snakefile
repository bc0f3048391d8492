# Wang & Lai (2008), replicated: config.yaml → data/ → results/ → figures/ → report.
#
# Every figure is declared in src/apbema/paper/experiments.py, and your own experiments and
# scenarios in config.yaml. `snakemake --list` says what each rule does.


include: "workflow/rules/common.smk"  # the checked config, and input functions
include: "workflow/rules/sweeps.smk"  # Figs. 2, 3 and 10: generate → sweep → aggregate
include: "workflow/rules/small_networks.smk"  # Figs. 1 and 4 to 9: fetch → fit
include: "workflow/rules/figures.smk"  # each figure's target, and its picture
include: "workflow/rules/parts.smk"  # supplement, robustness and extension: what each holds
include: "workflow/rules/further_targets.smk"  # and the targets that build them
include: "workflow/rules/verdicts.smk"  # the verdict on each claim, `verify`, and the report
include: "workflow/rules/scenario_inputs.smk"  # your scenarios: what each holds
include: "workflow/rules/scenarios.smk"  # and the rules that set them beside the base
include: "workflow/rules/own_experiments.smk"  # your experiments
include: "workflow/rules/own_networks.smk"  # your networks
include: "workflow/rules/latex.smk"  # tables and numbers for a paper


report: "workflow/report/workflow.rst"


rule all:
    """The ten figures and their tables, the verdicts, the report, and any networks of your own."""
    default_target: True
    input:
        figures(*FIGURES),
        VERDICTS,
        rules.networks.input,
        closing_words(),

# Wang & Lai (2008), replicated: config.yaml → data/ → results/ → figures/ → report.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/sweep_helpers.smk"
include: "workflow/rules/verdict_helpers.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/sweeps.smk"
include: "workflow/rules/small_networks.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/verdicts.smk"
include: "workflow/rules/own_networks.smk"


report: "workflow/report/workflow.rst"


rule all:
    """The ten figures, the verdicts, the report, and any networks of your own."""
    default_target: True
    input:
        pictures(FIGURES),
        "results/report.html",
        rules.networks.input,
    localrule: True


rule supplement:
    """What the paper says but does not show, and what its results depend on."""
    input:
        pictures(SUPPLEMENT_SWEEPS),
        "results/report.html",
    localrule: True


onsuccess:
    print_outcome()

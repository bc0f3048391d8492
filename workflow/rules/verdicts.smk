# The verdict on each claim, the comparison with the reference run, and the page that has both.

from apbema.paper.experiments import paper
from apbema.paper.figure import JUDGED
from apbema.pipeline import parts, provenance
from apbema.report.reference import kept
from apbema.report.reference.comparison import read_provenance


rule verdicts:
    """The verdict on each of the paper's claims, and the findings of the supplement."""
    input:
        unpack(lambda w: parts.judged_tables(plan, w.variation)),
        claims=plan.shipped("workflow/claims.yaml"),
        configs=lambda w: parts.judged_configs(plan, w.variation),
    output:
        report("results/{variation}claims.csv", "../report/claims.rst", "Verdicts"),
        "results/{variation}findings.csv",
    log:
        "logs/{variation}verdicts.log",
    localrule: True
    params:
        known=parts.KNOWN_TABLES,
        code=lambda w: code("verdicts"),
    script:
        "../scripts/verdicts.py"


# Only this rule and `verify` read the reference run's tables.
rule compare_with_reference:
    """A table that says which tables agree with the reference run's."""
    input:
        **{name: f"results/{name}.csv" for name in kept.TABLES},
        configs=parts.judged_configs(plan),
    output:
        "results/comparison.csv",
    log:
        "logs/compare_with_reference.log",
    localrule: True
    params:
        reference=plan.shipped("workflow/reference"),
        content=lambda w: staleness.content_digest(plan.root / "workflow/reference"),
        config=parts.judged_settings(config),
        code=lambda w: code("compare_with_reference"),
    script:
        "../scripts/compare_with_reference.py"


rule verify:
    """The default target. It fails if a table, as it is now, differs from the reference run."""
    input:
        plan.figures(*figures_in("main", "other")),
        paths.verdicts(),
        "results/outcome.txt",
        unpack(lambda w: parts.judged_tables(plan)),
        claims="results/claims.csv",
        statements=plan.shipped("workflow/claims.yaml"),
        configs=parts.judged_configs(plan),
    log:
        "logs/verify.log",
    localrule: True
    params:
        known=parts.KNOWN_TABLES,
        reference=plan.shipped("workflow/reference"),
        sweeps=paper(config, JUDGED),
    script:
        "../scripts/verify.py"


rule report_page:
    """The report, results/report.html, and the lines that close a run."""
    input:
        lambda w: expand("results/{part}.txt", part=parts.that_are(plan, "included")),
        figures=lambda w: expand(
            "figures/{name}.png", name=sum(parts.reported_figures(plan).values(), [])
        ),
        robustness=lambda w: (
            ["results/robustness.csv"] if "robustness" in parts.reported_figures(plan) else []
        ),
        template=plan.shipped("workflow/report/report.html.j2"),
        method=plan.shipped("workflow/report/method.html"),
        choices=plan.shipped("workflow/report/choices.yaml"),
        summary=plan.shipped("workflow/report/summary.yaml"),
        claims="results/claims.csv",
        findings="results/findings.csv",
        comparison="results/comparison.csv",
        configs=parts.judged_configs(plan),
        sweeps=expand("results/{sweep}.csv", sweep=paper(config)),
        provenance=expand("data/networks/{network}.json", network=paths.REAL_NETWORKS),
    output:
        page="results/report.html",
        outcome="results/outcome.txt",
    log:
        "logs/report_page.log",
    localrule: True
    params:
        sections=lambda w: parts.report_sections(plan),
        outdated=lambda w: parts.that_are(plan, "outdated"),
        config={key: value for key, value in config.items() if key != "scenarios"},
        commit=lambda w: provenance.commit(plan.root),
        reference=lambda w: read_provenance(plan.root / "workflow/reference"),
        code=lambda w: code("report_page"),
    script:
        "../scripts/report_page.py"

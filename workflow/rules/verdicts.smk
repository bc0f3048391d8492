# The verdict on each claim, the comparison with the reference run, and the page that has both.

from apbema.report.reference import kept

REFERENCE = ROOT / "workflow/reference"
KNOWN_TABLES = [*tables(*JUDGED_NAMES), *SUPPLEMENT_TABLES]


rule verdicts:
    input:
        unpack(lambda w: judged_tables(w.variation)),
        claims=shipped("workflow/claims.yaml"),
        configs=lambda w: judged_configs(w.variation),
    output:
        report("results/{variation}claims.csv", "../report/claims.rst", "Verdicts"),
        "results/{variation}findings.csv",
    log:
        "logs/{variation}verdicts.log",
    localrule: True
    params:
        known=KNOWN_TABLES,
        code=code("verdicts"),
    script:
        "../scripts/verdicts.py"


rule compare_with_reference:
    """For the report. Only this rule and `verify` read the reference run's tables."""
    input:
        **{name: f"results/{name}.csv" for name in kept.TABLES},
        configs=judged_configs(""),
    output:
        "results/comparison.csv",
    log:
        "logs/compare_with_reference.log",
    localrule: True
    params:
        reference=shipped("workflow/reference"),
        content=lambda w: staleness.content_digest(REFERENCE),
        config=judged_settings(config),
        code=code("compare_with_reference"),
    script:
        "../scripts/compare_with_reference.py"


rule verify:
    """The default target. It fails if a table, as it is now, differs from the reference run."""
    input:
        figures(*FIGURES),
        VERDICTS,
        "results/outcome.txt",
        unpack(lambda w: judged_tables("")),
        claims="results/claims.csv",
        statements=shipped("workflow/claims.yaml"),
        configs=judged_configs(""),
    log:
        "logs/verify.log",
    localrule: True
    params:
        known=KNOWN_TABLES,
        reference=shipped("workflow/reference"),
        sweeps=experiments.paper(config, JUDGED),
    script:
        "../scripts/verify.py"


rule report_page:
    input:
        lambda w: expand("results/{part}.txt", part=parts_that_are("included")),
        figures=lambda w: expand("figures/{name}.png", name=sum(reported_figures().values(), [])),
        robustness=lambda w: (
            ["results/robustness.csv"] if "robustness" in reported_figures() else []
        ),
        template=shipped("workflow/report/report.html.j2"),
        choices=shipped("workflow/report/choices.yaml"),
        summary=shipped("workflow/report/summary.yaml"),
        claims="results/claims.csv",
        findings="results/findings.csv",
        comparison="results/comparison.csv",
        configs=judged_configs(""),
        sweeps=expand("results/{sweep}.csv", sweep=experiments.paper(config)),
        provenance=expand("data/networks/{network}.json", network=REAL_NETWORKS),
    output:
        page="results/report.html",
        outcome="results/outcome.txt",
    log:
        "logs/report_page.log",
    localrule: True
    params:
        sections=lambda w: {
            section: {name: caption(name) for name in names}
            for section, names in reported_figures().items()
        },
        outdated=lambda w: parts_that_are("outdated"),
        config={key: value for key, value in config.items() if key != "scenarios"},
        commit=lambda w: provenance.commit(ROOT),
        reference=lambda w: read_provenance(REFERENCE),
        code=code("report_page"),
    script:
        "../scripts/report_page.py"

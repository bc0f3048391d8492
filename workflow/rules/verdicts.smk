# The verdict on each claim, the comparison with the reference run, and the page that has both.

from apbema.reference import kept

REFERENCE = ROOT / "workflow/reference"


rule verdicts:
    input:
        unpack(judged_tables),
        claims=shipped("workflow/claims.yaml"),
    output:
        report("results/{variation}claims.csv", "../report/claims.rst", "Verdicts"),
        "results/{variation}findings.csv",
    log:
        "logs/{variation}verdicts.log",
    localrule: True
    params:
        obstacles=lambda w: {c.id: why for c in CLAIMS if (why := c.obstacle(CONFIGS[w.variation]))},
        code=code("verdicts"),
    script:
        "../scripts/verdicts.py"


rule compare_with_reference:
    """The only rule that reads the reference run's tables."""
    input:
        **{name: f"results/{name}.csv" for name in kept.TABLES},
    output:
        "results/comparison.csv",
    log:
        "logs/compare_with_reference.log",
    localrule: True
    params:
        reference=shipped("workflow/reference"),
        content=lambda w: staleness.content_digest(REFERENCE),
        config={key: value for key, value in config.items() if key not in NOT_VARIED},
        code=code("compare_with_reference"),
    script:
        "../scripts/compare_with_reference.py"


rule verify:
    """The default target. It fails if a table differs from the reference run."""
    input:
        figures(*FIGURES),
        VERDICTS,
        "results/outcome.txt",
        comparison="results/comparison.csv",
    log:
        "logs/verify.log",
    localrule: True
    script:
        "../scripts/verify.py"


rule report_page:
    input:
        lambda w: expand("results/{part}.txt", part=parts_that_are("included")),
        figures=lambda w: expand(
            "figures/{name}.png", name=sum(reported_figures().values(), FIGURES)
        ),
        robustness=lambda w: (
            ["results/robustness.csv"] if "robustness" in reported_figures() else []
        ),
        template=shipped("workflow/report/report.html.j2"),
        choices=shipped("workflow/report/choices.yaml"),
        captions=shipped("workflow/report/captions.yaml"),
        summary=shipped("workflow/report/summary.yaml"),
        claims="results/claims.csv",
        findings="results/findings.csv",
        comparison="results/comparison.csv",
        sweeps=expand("results/{sweep}.csv", sweep=experiments.paper(config)),
        provenance=expand("data/networks/{network}.json", network=REAL_NETWORKS),
    output:
        page="results/report.html",
        outcome="results/outcome.txt",
    log:
        "logs/report_page.log",
    localrule: True
    params:
        parts=lambda w: reported_figures(),
        outdated=lambda w: parts_that_are("outdated"),
        config=dict(config),
        commit=lambda w: provenance.commit(ROOT),
        reference=lambda w: read_provenance(REFERENCE),
        code=code("report_page"),
    script:
        "../scripts/report_page.py"

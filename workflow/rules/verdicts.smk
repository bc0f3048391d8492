# The verdict on each claim, the comparison with the reference run, and the page that has both.

from apbema.replication.catalogue import paper
from apbema.report import provenance
from apbema.report.reference import kept
from apbema.sharing import public


rule verdicts:
    """The verdict on each of the paper's claims, and the findings of the supplement."""
    input:
        unpack(lambda w: optional_targets.judged_tables(plan, w.variation)),
        records=judged_records,
    output:
        report("results/{variation}claims.csv", "../report/claims.rst", "Verdicts"),
        "results/{variation}findings.csv",
    log:
        "logs/{variation}verdicts.log",
    priority: 1
    localrule: True
    params:
        claims=plan.shipped("workflow/claims.yaml"),
        settings=lambda w: optional_targets.judged_settings(plan, w.variation),
        known=optional_targets.KNOWN_TABLES,
        code=lambda w: code("verdicts"),
    script:
        "../scripts/verdicts.py"


rule original_points:
    """A table of the points that you have read off the paper's plots, beside our values."""
    input:
        **{each.figure: f"results/{each.figure}.csv" for each in plan.original_points},
    output:
        "results/original_points.csv",
    log:
        "logs/original_points.log",
    localrule: True
    params:
        points=plan.original_points,
        code=lambda w: code("original_points"),
    script:
        "../scripts/original_points.py"


# Only this rule and `verify` read the reference run's tables.
rule compare_with_reference:
    """A table that says which tables agree with the reference run's."""
    input:
        **{name: f"results/{name}.csv" for name in kept.TABLES},
        records=judged_records,
    output:
        "results/comparison.csv",
    log:
        "logs/compare_with_reference.log",
    localrule: True
    params:
        reference=plan.shipped("workflow/reference"),
        settings=optional_targets.judged_settings(plan),
        code=lambda w: code("compare_with_reference"),
    script:
        "../scripts/compare_with_reference.py"


rule verify:
    """TARGET: as the default, but it fails if a table, as it is now, differs from the reference run."""
    input:
        default_target(),
        "results/outcome.txt",
        unpack(lambda w: optional_targets.judged_tables(plan)),
        claims="results/claims.csv",
        records=judged_records,
    log:
        "logs/verify.log",
    localrule: True
    params:
        claims=plan.shipped("workflow/claims.yaml"),
        reference=plan.shipped("workflow/reference"),
        settings=optional_targets.judged_settings(plan),
        known=optional_targets.KNOWN_TABLES,
        sweeps=paper(config, JUDGED),
    script:
        "../scripts/verify.py"


rule report_page:
    """The report, results/report.html, and the lines that close a run."""
    input:
        expand("figures/{name}.png", name=figures_in(*IN_DEFAULT_TARGET)),
        optional=included_files,
        original_points=["results/original_points.csv"] if plan.original_points else [],
        claims="results/claims.csv",
        findings="results/findings.csv",
        comparison="results/comparison.csv",
        records=judged_records,
        sweeps=expand("results/{sweep}.csv", sweep=paper(config)),
        provenance=expand("data/networks/{network}.json", network=paths.REAL_NETWORKS),
    output:
        page="results/report.html",
        outcome="results/outcome.txt",
    log:
        "logs/report_page.log",
    localrule: True
    params:
        texts=plan.shipped("workflow/report"),
        reference=plan.shipped("workflow/reference"),
        sections=lambda w: optional_targets.report_sections(plan),
        outdated=lambda w: optional_targets.that_are(plan, "outdated"),
        config=public({k: value for k, value in config.items() if k not in ("scenarios", "custom")}),
        commit=lambda w: provenance.commit(plan.root),
        code=lambda w: code("report_page"),
    script:
        "../scripts/report_page.py"

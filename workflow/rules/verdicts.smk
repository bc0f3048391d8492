# The verdict on each claim, and the page that presents them.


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


INCLUDED = {part: names for part, names in PARTS.items() if is_included(part)}


rule report_page:
    input:
        expand("results/{part}.txt", part=INCLUDED),
        figures=expand("figures/{name}.png", name=sum(INCLUDED.values(), FIGURES)),
        robustness=["results/robustness.csv"] * ("robustness" in INCLUDED),
        template=shipped("workflow/report/report.html.j2"),
        choices=shipped("workflow/report/choices.yaml"),
        captions=shipped("workflow/report/captions.yaml"),
        summary=shipped("workflow/report/summary.yaml"),
        claims="results/claims.csv",
        findings="results/findings.csv",
        sweeps=expand("results/{sweep}.csv", sweep=experiments.paper(config)),
        provenance=expand("data/networks/{network}.json", network=REAL_NETWORKS),
    output:
        page="results/report.html",
        outcome="results/outcome.txt",  # a run that writes this ends by printing it
    log:
        "logs/report_page.log",
    localrule: True
    params:
        parts=INCLUDED,
        config=dict(config),
        commit=lambda w: staleness.commit(ROOT),
        code=code("report_page"),
    script:
        "../scripts/report_page.py"

# The verdict on each claim, and the page that presents them.


rule verdicts:
    input:
        code("verdicts.py"),
        lambda wildcards: ["results/supplement.txt"] if supplement_sweeps() else [],
        unpack(claim_tables),
        claims=shipped("workflow/claims.yaml"),
    output:
        report("results/claims.csv", caption="../report/claims.rst", category="Verdicts"),
    log:
        "logs/verdicts.log",
    localrule: True
    params:
        obstacles={claim.id: why for claim in CLAIMS if (why := claim.obstacle(config))},
    script:
        "../scripts/verdicts.py"


rule report_page:
    input:
        code("report_page.py"),
        template=shipped("workflow/report/report.html.j2"),
        choices=shipped("workflow/report/choices.yaml"),
        captions=shipped("workflow/report/captions.yaml"),
        claims="results/claims.csv",
        pictures=lambda wildcards: expand(
            "figures/{name}.png", name=[*FIGURES, *supplement_sweeps()]
        ),
        sweeps=expand("results/{sweep}.csv", sweep=MAIN_SWEEPS),
        provenance=expand("data/networks/{network}.json", network=REAL_NETWORKS),
    output:
        "results/report.html",
    log:
        "logs/report_page.log",
    localrule: True
    params:
        config=dict(config),
        commit=lambda wildcards: commit(),
    script:
        "../scripts/report_page.py"

# The verdict on each claim, the comparison with the reference run, and the page that has both.

from apbema.reference import kept

REFERENCE = ROOT / "workflow/reference"


def judged_tables(wildcards):
    variation = wildcards.variation
    names = [*FIGURES, "properties"]
    if variation:
        # The starts and the floor are those of the sweeps, so only a seed changes the rest.
        if CONFIGS[variation]["seed"] == config["seed"]:
            names = list(experiments.paper(config))
        names.append("fig2_complement")  # the rest of the supplement would take too long to repeat
    elif part_state("supplement") == "included":
        names += PARTS["supplement"].sweeps + PARTS["supplement"].tables
    networks = {name: f"data/networks/{name}.csv" for name in REAL_NETWORKS}
    return tables(*names, variation=variation) | networks


def reported_figures():
    """By part."""
    return {name: PARTS[name].sweeps for name in parts_that_are("included")}


def closing_words(wildcards):
    """The logger prints this file at the end, even if there was nothing to build."""
    if builds_all_it_asks_for(workflow):
        logger.info(f"The run's summary goes to {rules.report_page.output.outcome}")
    return "results/outcome.txt"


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
        content=lambda w: staleness.content_digest(sorted(REFERENCE.glob("*.*"))),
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

# The networks listed under `networks:` in the config.

SCAN_TABLES = ["branches", "partitions", "crossings", "best"]
SCANNED = [name for name, own in config["networks"].items() if own.get("scan", True)]


rule fit_network:
    input:
        "results/compiled/any_groups.txt",
    output:
        "results/networks/{name}/memberships.csv",
        "results/networks/{name}/maxima.csv",
        "results/networks/{name}/descriptions.csv",
        "results/networks/{name}/densities.csv",
        "results/networks/{name}/summary.json",
    log:
        "logs/networks/{name}/fit.log",
    threads: 2
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        options=own_options,
        content=own_content,
        code=code("fit_network"),
    script:
        "../scripts/fit_network.py"


rule scan_network:
    input:
        summary="results/networks/{name}/summary.json",
    output:
        expand("results/networks/{{name}}/{table}.csv", table=SCAN_TABLES),
        "results/networks/{name}/changes.csv",
        "results/networks/{name}/scan.json",
    log:
        "logs/networks/{name}/scan.log",
    threads: 2
    resources:
        mem_mb=4000,
        runtime=240,
    params:
        options=own_options,
        content=own_content,
        code=code("scan_network"),
    script:
        "../scripts/scan_network.py"


rule plot_own_groups:
    input:
        FIGURE_SETTINGS,
        memberships="results/networks/{name}/memberships.csv",
        summary="results/networks/{name}/summary.json",
    output:
        groups=pictures("networks/{name}/groups"),
        roles=pictures("networks/{name}/roles"),
    log:
        "logs/networks/{name}/plot_groups.log",
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        options=own_options,
        content=own_content,
        appearance=APPEARANCE,
        code=code("plot_own_groups"),
    script:
        "../scripts/plot_own_groups.py"


rule plot_own_scan:
    input:
        FIGURE_SETTINGS,
        tables=expand("results/networks/{{name}}/{table}.csv", table=SCAN_TABLES),
    output:
        pictures("networks/{name}/scan"),
    log:
        "logs/networks/{name}/plot_scan.log",
    localrule: True
    params:
        appearance=APPEARANCE,
        code=code("plot_own_scan"),
    script:
        "../scripts/plot_own_scan.py"


rule networks:
    """Each network is fitted, scanned in w and drawn."""
    input:
        expand(rules.fit_network.output, name=config["networks"]),
        expand(rules.plot_own_groups.output, name=config["networks"]),
        expand(rules.scan_network.output, name=SCANNED),
        expand(rules.plot_own_scan.output, name=SCANNED),

# The networks listed under `networks:` in the config.


rule fit_network:
    input:
        "results/compiled/any_groups.txt",
    output:
        "results/networks/{name}/memberships.csv",
        "results/networks/{name}/maxima.csv",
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
        tables=expand(
            "results/networks/{{name}}/{t}.csv", t=["branches", "partitions", "crossings"]
        ),
        summary="results/networks/{name}/scan.json",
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
        memberships="results/networks/{name}/memberships.csv",
    output:
        multiext("figures/networks/{name}/groups", ".pdf", ".png"),
    log:
        "logs/networks/{name}/plot_groups.log",
    localrule: True
    params:
        options=own_options,
        content=own_content,
        code=code("plot_own_groups"),
    script:
        "../scripts/plot_own_groups.py"


rule plot_own_scan:
    input:
        tables=rules.scan_network.output.tables,
    output:
        multiext("figures/networks/{name}/scan", ".pdf", ".png"),
    log:
        "logs/networks/{name}/plot_scan.log",
    localrule: True
    params:
        code=code("plot_own_scan"),
    script:
        "../scripts/plot_own_scan.py"


rule networks:
    """Each network is fitted, scanned in w and drawn."""
    input:
        expand(rules.fit_network.output + rules.plot_own_groups.output, name=config["networks"]),
        expand(
            rules.scan_network.output + rules.plot_own_scan.output,
            name=[name for name, own in config["networks"].items() if own.get("scan", True)],
        ),

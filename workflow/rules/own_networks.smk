# The networks listed under `networks:` in the config.


rule fit_network:
    input:
        "results/compiled/any_groups.txt",
    output:
        "results/networks/{name}/memberships.csv",
        "results/networks/{name}/maxima.csv",
        "results/networks/{name}/descriptions.csv",
        "results/networks/{name}/summary.json",
        multiext("figures/networks/{name}/groups", ".pdf", ".png"),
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
        expand(
            "results/networks/{{name}}/{table}.csv", table=["branches", "partitions", "crossings"]
        ),
        "results/networks/{name}/scan.json",
        multiext("figures/networks/{name}/scan", ".pdf", ".png"),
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


rule networks:
    """Each network is fitted, scanned in w and drawn."""
    input:
        expand(rules.fit_network.output, name=config["networks"]),
        expand(
            rules.scan_network.output,
            name=[name for name, own in config["networks"].items() if own.get("scan", True)],
        ),

# The networks listed under `networks:` in the config.


wildcard_constraints:
    name=r"[\w.-]+",


rule networks:
    input:
        own_pictures(),
    localrule: True


rule fit_network:
    input:
        code("fit_network.py"),
        compiled("any_groups"),
        own_files,
    output:
        "results/networks/{name}/memberships.csv",
        "results/networks/{name}/maxima.csv",
        "results/networks/{name}/summary.json",
    log:
        "logs/networks/{name}/fit.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=60,
    params:
        options=own_options,
    script:
        "../scripts/fit_network.py"


rule scan_network:
    input:
        code("scan_network.py"),
        compiled("any_groups"),
        own_files,
        summary="results/networks/{name}/summary.json",
    output:
        "results/networks/{name}/branches.csv",
        "results/networks/{name}/partitions.csv",
        "results/networks/{name}/crossings.csv",
        "results/networks/{name}/scan.json",
    log:
        "logs/networks/{name}/scan.log",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=240,
    params:
        options=own_options,
    script:
        "../scripts/scan_network.py"


rule plot_own_groups:
    input:
        code("plot_own_groups.py"),
        own_files,
        memberships="results/networks/{name}/memberships.csv",
    output:
        pictures(["networks/{name}/groups"]),
    log:
        "logs/networks/{name}/plot_groups.log",
    localrule: True
    params:
        options=own_options,
    script:
        "../scripts/plot_own_groups.py"


rule plot_own_scan:
    input:
        code("plot_own_scan.py"),
        tables=rules.scan_network.output[:3],
    output:
        pictures(["networks/{name}/scan"]),
    log:
        "logs/networks/{name}/plot_scan.log",
    localrule: True
    script:
        "../scripts/plot_own_scan.py"

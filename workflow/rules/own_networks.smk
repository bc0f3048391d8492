# The networks listed under `networks:` in the config.


rule fit_network:
    """The groups of one of your networks, and the tables that describe them."""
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
        code=lambda w: code("fit_network"),
    script:
        "../scripts/fit_network.py"


rule scan_network:
    """The tables of a scan in w, for one of your networks."""
    input:
        summary="results/networks/{name}/summary.json",
    output:
        scan_tables(),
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
        code=lambda w: code("scan_network"),
    script:
        "../scripts/scan_network.py"


rule plot_own_groups:
    """The pictures of your network's groups, and of the links between them."""
    input:
        paths.FIGURE_SETTINGS,
        memberships="results/networks/{name}/memberships.csv",
        summary="results/networks/{name}/summary.json",
    output:
        groups=plan.pictures("networks/{name}/groups"),
        roles=plan.pictures("networks/{name}/roles"),
    log:
        "logs/networks/{name}/plot_groups.log",
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        options=own_options,
        content=own_content,
        appearance=plan.appearance,
        code=lambda w: code("plot_own_groups"),
    script:
        "../scripts/plot_own_groups.py"


rule plot_own_scan:
    """The picture of your network's scan in w."""
    input:
        paths.FIGURE_SETTINGS,
        tables=scan_tables(),
    output:
        plan.pictures("networks/{name}/scan"),
    log:
        "logs/networks/{name}/plot_scan.log",
    localrule: True
    params:
        appearance=plan.appearance,
        code=lambda w: code("plot_own_scan"),
    script:
        "../scripts/plot_own_scan.py"


rule networks:
    """TARGET: each of your networks is fitted, scanned in w and drawn."""
    input:
        expand(rules.fit_network.output, name=config["networks"]),
        expand(rules.plot_own_groups.output, name=config["networks"]),
        expand(rules.scan_network.output, name=scanned()),
        expand(rules.plot_own_scan.output, name=scanned()),

# The toy networks, the karate club, the dolphins and football.


rule fetch:
    """The links of karate, the dolphins or football: downloaded and checked, or from the snapshot."""
    input:
        plan.records,
        snapshot=plan.shipped("data/snapshot/{network}-links.csv"),
    output:
        links="data/networks/{network}.csv",
        provenance="data/networks/{network}.json",
    log:
        "logs/fetch/{network}.log",
    wildcard_constraints:
        network="|".join(paths.REAL_NETWORKS),
    localrule: True
    params:
        # This pins the network, so neither the code, nor an address, nor `offline` is a param.
        fingerprint=lambda w: config["sources"][w.network]["fingerprint"],
    script:
        "../scripts/fetch.py"


rule toys:
    """The table of Fig. 1: the groups of the two toy networks."""
    input:
        "results/compiled/any_groups.txt",
    output:
        nodes="results/{variation}fig1.csv",
        links="results/{variation}fig1_links.csv",
        configs=paths.configs("fig1", folder="{variation}"),
    log:
        "logs/{variation}toys.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=settings("small_networks"),
        code=lambda w: code("toys"),
    script:
        "../scripts/toys.py"


# By `karate_tables` in replication/small_networks.py.
rule karate:
    """The tables of Figs. 6 and 7: the karate club's groups, and its scan in w."""
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/karate.csv",
        known=plan.shipped("data/snapshot/karate-groups.csv"),
    output:
        fig6="results/{variation}fig6.csv",
        branches="results/{variation}fig7.csv",
        partitions="results/{variation}fig7_partitions.csv",
        crossings="results/{variation}fig7_crossings.csv",
        configs=paths.configs("fig6", "fig7", folder="{variation}"),
    log:
        "logs/{variation}karate.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=settings("small_networks"),
        code=lambda w: code("karate"),
    script:
        "../scripts/karate.py"


rule karate_without_links:
    """For the supplement, a table of Fig. 7's crossing without each link in turn."""
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/karate.csv",
    output:
        "results/fig7_without_links.csv",
    log:
        "logs/karate_without_links.log",
    resources:
        mem_mb=1000,
        runtime=20,
    params:
        settings={"seed": config["seed"], **config["small_networks"]},
        code=lambda w: code("karate_without_links"),
    script:
        "../scripts/karate_without_links.py"


rule dolphins:
    """The tables of Figs. 4, 8 and 9: the dolphins' two best maxima, and their scan in w."""
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/dolphins.csv",
        known=plan.shipped("data/snapshot/dolphins-groups.csv"),
    output:
        fig4="results/{variation}fig4.csv",
        fig9="results/{variation}fig9.csv",
        branches="results/{variation}fig8.csv",
        partitions="results/{variation}fig8_partitions.csv",
        crossings="results/{variation}fig8_crossings.csv",
        configs=paths.configs("fig4", "fig8", "fig9", folder="{variation}"),
    log:
        "logs/{variation}dolphins.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=settings("small_networks"),
        code=lambda w: code("dolphins"),
    script:
        "../scripts/dolphins.py"


rule football:
    """The tables of Fig. 5: the teams' groups, and the maxima that the search reached."""
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/football.csv",
        known=plan.shipped("data/snapshot/football-groups.csv"),
    output:
        nodes="results/{variation}fig5.csv",
        maxima="results/{variation}fig5_maxima.csv",
        plain_maxima="results/{variation}fig5_plain_maxima.csv",
        configs=paths.configs("fig5", folder="{variation}"),
    log:
        "logs/{variation}football.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=settings("fig5"),
        code=lambda w: code("football"),
    script:
        "../scripts/football.py"


rule football_starts:
    """For the supplement, a table of plain EM on football, by kind of start and by seed."""
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/football.csv",
        known=plan.shipped("data/snapshot/football-groups.csv"),
    output:
        "results/fig5_starts.csv",
    log:
        "logs/football_starts.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings={"seed": config["seed"], **config["fig5"]},
        seeds=config["supplement"]["football_seeds"],
        code=lambda w: code("football_starts"),
    script:
        "../scripts/football_starts.py"


rule properties:
    """The tables behind the claims that have no figure."""
    input:
        "results/compiled/any_groups.txt",
        "results/compiled/two_groups.txt",
        karate="data/networks/karate.csv",
        dolphins="data/networks/dolphins.csv",
    output:
        table="results/{variation}properties.csv",
        isolated="results/{variation}isolated.csv",
        iterations="results/{variation}iterations.csv",
        configs=paths.configs("properties", folder="{variation}"),
    log:
        "logs/{variation}properties.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        search=settings("small_networks"),
        settings=settings("properties"),
        code=lambda w: code("properties"),
    script:
        "../scripts/properties.py"

# The toy networks, the karate club, the dolphins and football.


rule fetch:
    input:
        RECORDS,
        snapshot=shipped("data/snapshot/{network}-links.csv"),
    output:
        links="data/networks/{network}.csv",
        provenance="data/networks/{network}.json",
    log:
        "logs/fetch/{network}.log",
    wildcard_constraints:
        network="|".join(REAL_NETWORKS),
    localrule: True
    params:
        # The addresses, the time-out and `offline` are no params, as they cannot change a network.
        fingerprint=lambda w: config["sources"][w.network]["fingerprint"],
        code=code("fetch"),
    script:
        "../scripts/fetch.py"


rule toys:
    input:
        "results/compiled/any_groups.txt",
    output:
        nodes="results/{variation}fig1.csv",
        links="results/{variation}fig1_links.csv",
        configs=configs("fig1"),
    log:
        "logs/{variation}toys.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=settings("small_networks"),
        code=code("toys"),
    script:
        "../scripts/toys.py"


rule karate:
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/karate.csv",
        known=shipped("data/snapshot/karate-groups.csv"),
    output:
        fig6="results/{variation}fig6.csv",
        branches="results/{variation}fig7.csv",
        partitions="results/{variation}fig7_partitions.csv",
        crossings="results/{variation}fig7_crossings.csv",
        configs=configs("fig6", "fig7"),
    log:
        "logs/{variation}karate.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=settings("small_networks"),
        code=code("karate"),
    script:
        "../scripts/karate.py"


rule dolphins:
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/dolphins.csv",
        known=shipped("data/snapshot/dolphins-groups.csv"),
    output:
        fig4="results/{variation}fig4.csv",
        fig9="results/{variation}fig9.csv",
        branches="results/{variation}fig8.csv",
        partitions="results/{variation}fig8_partitions.csv",
        crossings="results/{variation}fig8_crossings.csv",
        configs=configs("fig4", "fig8", "fig9"),
    log:
        "logs/{variation}dolphins.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=settings("small_networks"),
        code=code("dolphins"),
    script:
        "../scripts/dolphins.py"


rule football:
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/football.csv",
        known=shipped("data/snapshot/football-groups.csv"),
    output:
        nodes="results/{variation}fig5.csv",
        maxima="results/{variation}fig5_maxima.csv",
        plain_maxima="results/{variation}fig5_plain_maxima.csv",
        configs=configs("fig5"),
    log:
        "logs/{variation}football.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=settings("fig5"),
        code=code("football"),
    script:
        "../scripts/football.py"


rule football_starts:
    """For the supplement: plain EM on football, by kind of start and by seed."""
    input:
        "results/compiled/any_groups.txt",
        links="data/networks/football.csv",
        known=shipped("data/snapshot/football-groups.csv"),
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
        code=code("football_starts"),
    script:
        "../scripts/football_starts.py"


rule properties:
    input:
        "results/compiled/any_groups.txt",
        "results/compiled/two_groups.txt",
        karate="data/networks/karate.csv",
        dolphins="data/networks/dolphins.csv",
    output:
        table="results/{variation}properties.csv",
        isolated="results/{variation}isolated.csv",
        iterations="results/{variation}iterations.csv",
        configs=configs("properties"),
    log:
        "logs/{variation}properties.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        search=settings("small_networks"),
        settings=settings("properties"),
        code=code("properties"),
    script:
        "../scripts/properties.py"

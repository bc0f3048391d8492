# The toy networks, the karate club, the dolphins and football.


rule fetch:
    """The links of karate, the dolphins or football: downloaded and checked, or from the snapshot."""
    input:
        stamp,
    output:
        links="data/networks/{network}.csv",
        provenance="data/networks/{network}.json",
    log:
        "logs/fetch/{network}.log",
    wildcard_constraints:
        network="|".join(paths.REAL_NETWORKS),
    priority: 1
    localrule: True
    params:
        # This pins the network, so neither the code, nor an address, nor `offline` is a param.
        fingerprint=lambda w: config["sources"][w.network]["fingerprint"],
        snapshot=lambda w: plan.shipped(f"data/snapshot/{w.network}-links.csv"),
    script:
        "../scripts/fetch.py"


rule toys:
    """The table of Fig. 1: the groups of the two toy networks."""
    input:
        "results/compiled/any_groups.txt",
        noted("fig1"),
    output:
        nodes="results/{variation}fig1.csv",
        links="results/{variation}fig1_links.csv",
        records=record_files("fig1"),
    log:
        "logs/{variation}toys.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        records=records("fig1"),
    script:
        "../scripts/toys.py"


rule karate_groups:
    """The table of Fig. 6: the karate club's groups."""
    input:
        "results/compiled/any_groups.txt",
        noted("fig6"),
        links="data/networks/karate.csv",
    output:
        nodes="results/{variation}fig6.csv",
        records=record_files("fig6"),
    log:
        "logs/{variation}karate_groups.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        records=records("fig6"),
        known=known_groups("karate"),
    script:
        "../scripts/karate_groups.py"


# By `karate_scan` in replication/small_networks.py.
rule karate:
    """The tables of Fig. 7: the karate club's scan in w."""
    input:
        "results/compiled/any_groups.txt",
        noted("fig7"),
        links="data/networks/karate.csv",
    output:
        branches="results/{variation}fig7.csv",
        partitions="results/{variation}fig7_partitions.csv",
        crossings="results/{variation}fig7_crossings.csv",
        records=record_files("fig7"),
    log:
        "logs/{variation}karate.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        records=records("fig7"),
    script:
        "../scripts/karate.py"


rule karate_without_links:
    """For the supplement, a table of Fig. 7's crossing without each link in turn."""
    input:
        "results/compiled/any_groups.txt",
        noted("fig7_without_links"),
        links="data/networks/karate.csv",
    output:
        table="results/{variation}fig7_without_links.csv",
        records=record_files("fig7_without_links"),
    log:
        "logs/{variation}karate_without_links.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=20,
    params:
        records=records("fig7_without_links"),
    script:
        "../scripts/karate_without_links.py"


rule dolphins:
    """The tables of Figs. 4, 8 and 9: the dolphins' two best maxima, and their scan in w."""
    input:
        "results/compiled/any_groups.txt",
        noted("fig4", "fig8", "fig9"),
        links="data/networks/dolphins.csv",
    output:
        fig4="results/{variation}fig4.csv",
        fig9="results/{variation}fig9.csv",
        branches="results/{variation}fig8.csv",
        partitions="results/{variation}fig8_partitions.csv",
        crossings="results/{variation}fig8_crossings.csv",
        records=record_files("fig4", "fig8", "fig9"),
    log:
        "logs/{variation}dolphins.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        records=records("fig4", "fig8", "fig9"),
        known=known_groups("dolphins"),
    script:
        "../scripts/dolphins.py"


rule football:
    """The tables of Fig. 5: the teams' groups, and the maxima that the search reached."""
    input:
        "results/compiled/any_groups.txt",
        noted("fig5"),
        links="data/networks/football.csv",
    output:
        nodes="results/{variation}fig5.csv",
        maxima="results/{variation}fig5_maxima.csv",
        plain_maxima="results/{variation}fig5_plain_maxima.csv",
        records=record_files("fig5"),
    log:
        "logs/{variation}football.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        records=records("fig5"),
        known=known_groups("football"),
    script:
        "../scripts/football.py"


rule football_starts:
    """For the supplement, a table of plain EM on football, by kind of start and by seed."""
    input:
        "results/compiled/any_groups.txt",
        noted("fig5_starts"),
        links="data/networks/football.csv",
    output:
        table="results/{variation}fig5_starts.csv",
        records=record_files("fig5_starts"),
    log:
        "logs/{variation}football_starts.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        records=records("fig5_starts"),
        known=known_groups("football"),
    script:
        "../scripts/football_starts.py"


rule properties:
    """The tables behind the claims that have no figure."""
    input:
        "results/compiled/any_groups.txt",
        "results/compiled/two_groups.txt",
        noted("properties"),
        karate="data/networks/karate.csv",
        dolphins="data/networks/dolphins.csv",
    output:
        table="results/{variation}properties.csv",
        isolated="results/{variation}isolated.csv",
        iterations="results/{variation}iterations.csv",
        records=record_files("properties"),
    log:
        "logs/{variation}properties.log",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        records=records("properties"),
    script:
        "../scripts/properties.py"

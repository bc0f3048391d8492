# The toy networks, the karate club, the dolphins and football.


rule fig1:
    """Two toy networks on which Newman–Leicht fails."""
    input:
        figures("fig1"),


rule fig4:
    """The dolphins at the best maximum."""
    input:
        figures("fig4"),


rule fig5:
    """College football, in twelve groups."""
    input:
        figures("fig5"),


rule fig6:
    """The karate club at w = 0 and at w = 1."""
    input:
        figures("fig6"),


rule fig7:
    """The karate club's two maxima, as w changes."""
    input:
        figures("fig7"),


rule fig8:
    """The dolphins' three best maxima, as w changes."""
    input:
        figures("fig8"),


rule fig9:
    """The dolphins at the second maximum."""
    input:
        figures("fig9"),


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


rule plot_scan:
    input:
        expand("results/{{figure}}{part}.csv", part=["", "_partitions", "_crossings"]),
    output:
        reported("{figure}"),
    log:
        "logs/plot/{figure}.log",
    wildcard_constraints:
        figure="fig7|fig8",
    localrule: True
    params:
        stated=lambda w: stated(w.figure),
        caption=lambda w: CAPTIONS[w.figure],
        code=code("plot_scan"),
    script:
        "../scripts/plot_scan.py"


LINKS_BEHIND = {
    "fig1": "results/fig1_links.csv",
    "fig4": "data/networks/dolphins.csv",
    "fig5": "data/networks/football.csv",
    "fig6": "data/networks/karate.csv",
    "fig9": "data/networks/dolphins.csv",
}


rule plot_network:
    input:
        nodes="results/{figure}.csv",
        links=lambda w: LINKS_BEHIND[w.figure],
    output:
        reported("{figure}"),
    log:
        "logs/plot/{figure}.log",
    wildcard_constraints:
        figure="|".join(LINKS_BEHIND),
    localrule: True
    params:
        caption=lambda w: CAPTIONS[w.figure],
        code=code("plot_network"),
    script:
        "../scripts/plot_network.py"

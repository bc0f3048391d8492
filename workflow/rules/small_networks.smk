# Fits and scans of the toy and real networks.


rule toys:
    input:
        code("toys.py"),
        compiled("any_groups"),
    output:
        nodes="results/fig1.csv",
        links="results/fig1_links.csv",
    log:
        "logs/toys.log",
    benchmark:
        "logs/toys.benchmark.tsv"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SMALL,
    script:
        "../scripts/toys.py"


rule karate:
    input:
        code("karate.py"),
        compiled("any_groups"),
        links="data/networks/karate.csv",
        known=shipped("data/snapshot/karate-groups.csv"),
    output:
        fig6="results/fig6.csv",
        branches="results/fig7.csv",
        partitions="results/fig7_partitions.csv",
        crossings="results/fig7_crossings.csv",
    log:
        "logs/karate.log",
    benchmark:
        "logs/karate.benchmark.tsv"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SMALL,
    script:
        "../scripts/karate.py"


rule dolphins:
    input:
        code("dolphins.py"),
        compiled("any_groups"),
        links="data/networks/dolphins.csv",
        known=shipped("data/snapshot/dolphins-groups.csv"),
    output:
        fig4="results/fig4.csv",
        fig9="results/fig9.csv",
        branches="results/fig8.csv",
        partitions="results/fig8_partitions.csv",
        crossings="results/fig8_crossings.csv",
    log:
        "logs/dolphins.log",
    benchmark:
        "logs/dolphins.benchmark.tsv"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SMALL,
    script:
        "../scripts/dolphins.py"


rule football:
    input:
        code("football.py"),
        compiled("any_groups"),
        links="data/networks/football.csv",
        known=shipped("data/snapshot/football-groups.csv"),
    output:
        nodes="results/fig5.csv",
        maxima="results/fig5_maxima.csv",
    log:
        "logs/football.log",
    benchmark:
        "logs/football.benchmark.tsv"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings={"seed": config["seed"], **config["fig5"]},
    script:
        "../scripts/football.py"


rule properties:
    input:
        code("properties.py"),
        compiled("any_groups"),
        karate="data/networks/karate.csv",
        dolphins="data/networks/dolphins.csv",
    output:
        "results/properties.csv",
    log:
        "logs/properties.log",
    benchmark:
        "logs/properties.benchmark.tsv"
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=SMALL,
    script:
        "../scripts/properties.py"

import random
import re

from apbema.pipeline.config import load_config
from apbema.replication.catalogue import paper
from tests.samples import ROOT

SUBMIT = """#!/bin/sh
echo "$1 $2 $3 $4" >> submitted.txt
# Jobs see another clique than the run began with.
sed 's/clique_size: 7/clique_size: 20/' config.yaml > edited.$$ && mv edited.$$ config.yaml
sh "$5" > /dev/null 2>&1 &
echo $!
"""


def test_a_cluster_gives_the_same_tables_even_if_the_config_is_edited_meanwhile(built, fresh):
    (fresh / "submit").write_text(SUBMIT)
    (fresh / "submit").chmod(0o755)
    # Far more than an environment variable can hold, even when compressed.
    fresh.configure(custom={"large": random.Random(0).randbytes(200_000).hex()})
    fresh.run(
        *("results/fig3.csv", "results/fig7.csv", "--executor=cluster-generic", "--jobs=4"),
        "--cluster-generic-submit-cmd",
        "./submit {rule} {threads} {resources.mem_mb} {resources.runtime}",
        *("--seconds-between-status-checks=1", "--config", "realizations_per_job=6"),
    )
    assert fresh.tables("fig3") == built.tables("fig3")
    assert (fresh / "results/fig7.csv").read_bytes() == (built / "results/fig7.csv").read_bytes()
    submitted = re.findall(r"(?m)^(\w+) 1 \d+ \d+$", (fresh / "submitted.txt").read_text())
    assert sorted(submitted) == ["compile"] * 2 + ["generate"] * 2 + ["karate"] + ["sweep"] * 2


def test_a_hundred_thousand_realizations_spread_over_jobs(fresh):
    outputs = fresh.would_write(
        "fig2", "--config", "realizations=100000", "realizations_per_job=2000"
    )
    assert sum(path.startswith("results/shards/") for path in outputs) == 50


def test_a_sweep_that_leaves_the_quick_kernel_gets_more_time_for_each_network():
    def minutes(**sweeps):
        fig2 = paper(load_config(ROOT, {"sweeps": sweeps}, ROOT))["fig2"]
        return fig2.resources(2000).minutes

    assert minutes(tol=1e-8) == minutes(log_floor=1e-300) > 20 * minutes() > 0

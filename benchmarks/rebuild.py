"""The pipeline from nothing, with a cold Numba cache."""

import os
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from benchmarks.tools import duration, print_table, timed_command

_RUNS = 3


class Build(NamedTuple):
    seconds: float
    megabytes: float
    stages: Counter
    """The seconds that each stage's logs report."""

    def cells(self) -> list[str]:
        return [duration(self.seconds), f"{self.megabytes:.0f} MB"]


def run() -> None:
    two = sorted((_build(2) for _ in range(_RUNS)), key=lambda build: build.seconds)[_RUNS // 2]
    one, quick = _build(1), _build(2, "--profile", "quick")
    builds = {"default target, 2 cores": two, "default target, 1 core": one}
    builds["quick profile, 2 cores"] = quick
    print_table(["Run", "Time", "Largest process"], ([k, *b.cells()] for k, b in builds.items()))

    stages = one.stages + Counter({"Snakemake": one.seconds - one.stages.total()})
    shares = [[name, duration(s), f"{s / one.seconds:.0%}"] for name, s in stages.most_common()]
    print_table(["Stage, on 1 core", "Time", "Share"], shares)


def _build(cores: int, *arguments: str) -> Build:
    command = [sys.executable, "-m", "apbema", "reproduce", f"--cores={cores}", *arguments]
    with tempfile.TemporaryDirectory() as name:
        cold = os.environ | {"NUMBA_CACHE_DIR": f"{name}/cache"}
        seconds, megabytes = timed_command(
            [*command, "--config", "offline=true"], Path(name, "out"), cwd=name, env=cold
        )
        stages: Counter = Counter()
        for log in Path(name, "logs").rglob("*.log"):
            stage = log.relative_to(f"{name}/logs").parts[0]
            stage = stage if stage in ("sweep", "compile", "plot", "generate") else "other rules"
            stages[stage] += float(re.findall(r" in ([\d.]+) s", log.read_text())[-1])
    return Build(seconds, megabytes, stages)

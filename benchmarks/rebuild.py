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
_STAGES = "sweep", "compile", "plot", "generate"


class Build(NamedTuple):
    seconds: float
    megabytes: float
    jobs: dict[str, float]
    """The seconds that each log reports, by its path."""

    @property
    def stages(self) -> Counter:
        stages: Counter = Counter()
        for path, seconds in self.jobs.items():
            stage = path.partition("/")[0]
            stages[stage if stage in _STAGES else "other rules"] += seconds
        return stages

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
        jobs = {
            str(log.relative_to(f"{name}/logs").with_suffix("")): float(reported[-1])
            for log in Path(name, "logs").rglob("*.log")
            if (reported := re.findall(r" in ([\d.]+) s", log.read_text()))
        }
    return Build(seconds, megabytes, jobs)

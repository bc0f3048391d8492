"""The pipeline from nothing, with a cold Numba cache."""

import os
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from apbema.sweeps.jobs import job_threads, span_indices
from benchmarks.lanes import SWEEPS, gain_of_two_threads
from benchmarks.tools import duration, print_table, timed_command

_RUNS = 3
_STAGES = "sweep", "compile", "plot", "generate"
_SMALL_NETWORKS = "toys", "karate", "dolphins", "football", "properties"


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

    reading = _build(1, "--dry-run").seconds
    serial = 2 / gain_of_two_threads(SWEEPS["fig2"]) - 1
    estimates = (_estimate(one, reading, serial, cores) for cores in (8, 16, 32))
    print_table(["Cores, estimated", "Critical path", "All work, spread evenly"], estimates)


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


def _estimate(one: Build, reading: float, serial: float, cores: int) -> list[str]:
    """The longest chain of jobs, and the time if all the work were spread evenly.

    `reading` is Snakemake's time before the first job. `serial` is the share of a sweep's job that
    its threads cannot do at once, for Amdahl's law.
    """
    starting = (one.seconds - reading - sum(one.jobs.values())) / len(one.jobs)
    sweeps = [path.split("/") for path in one.jobs if path.startswith("sweep/")]
    works = [SWEEPS[name].shared_work(len(span_indices(span))) for _, name, span in sweeps]
    by_sweep = dict(zip(map("/".join, sweeps), job_threads(works, cores), strict=True))
    seconds, work = {}, 0.0
    for path, alone in one.jobs.items():
        threads = by_sweep.get(path, 1)
        seconds[path] = starting + alone * (serial + (1 - serial) / threads)
        work += threads * seconds[path]

    def chain(*steps: str | tuple[str, ...]) -> float:
        """Of the slowest job of each step."""
        return sum(max(s for path, s in seconds.items() if path.startswith(step)) for step in steps)

    fitted = max(
        chain(("compile/two_groups", "generate"), "sweep", "aggregate"),
        chain("compile/any_groups", _SMALL_NETWORKS),
    )
    longest = fitted + max(chain("plot"), chain("verdicts", "compare")) + chain("report_page")
    return [str(cores), duration(reading + longest), duration(reading + work / cores)]

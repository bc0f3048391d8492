"""The pipeline from nothing, with a cold Numba cache."""

import os
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.tools import duration, print_table, timed_command


def run() -> None:
    two, one = _build(2), _build(1)
    quick = _build(2, "--profile", "quick")
    five = _build(2, "fig2", "fig3", "fig7", "fig8", "fig10")
    small, large = (_build(2, "fig3", realizations=count) for count in (1000, 10_000))
    rows = [
        ["default target, 2 cores", *_cells(two), ""],
        ["default target, 1 core", *_cells(one), f"{one[0] / two[0]:.2f} times the time"],
        ["Figs. 2, 3, 7, 8 and 10 only, 2 cores", *_cells(five), ""],
        ["quick profile, 2 cores", *_cells(quick), ""],
        ["Fig. 3, 1,000 realizations", *_cells(small), ""],
        [
            "Fig. 3, 10,000 realizations",
            *_cells(large),
            f"{large[0] / small[0]:.1f} times the time "
            f"({large[2]['sweep'] / small[2]['sweep']:.1f} "
            f"in the sweep), {large[1] / small[1]:.2f} times the memory",
        ],
    ]
    print_table(["Run", "Time", "Largest process", "Ratio"], rows)

    stages = one[2] + Counter({"imports and Snakemake": one[0] - one[2].total()})
    shares = [[name, duration(s), f"{s / one[0]:.0%}"] for name, s in stages.most_common()]
    print_table(["Stage, on 1 core", "Time", "Share"], shares)


def _cells(build: tuple[float, float, Counter]) -> list[str]:
    return [duration(build[0]), f"{build[1]:.0f} MB"]


def _build(cores: int, *arguments: str, **config: int) -> tuple[float, float, Counter]:
    """Seconds, megabytes, and the seconds that each stage's logs report."""
    settings = ["offline=true", *(f"{key}={value}" for key, value in config.items())]
    command = [sys.executable, "-m", "apbema", "reproduce", f"--cores={cores}", *arguments]
    with tempfile.TemporaryDirectory() as name:
        environment = os.environ | {"NUMBA_CACHE_DIR": f"{name}/cache"}
        seconds, megabytes = timed_command(
            [*command, "--config", *settings], Path(name, "out"), cwd=name, env=environment
        )
        stages: Counter = Counter()
        for log in Path(name, "logs").rglob("*.log"):
            stage = log.relative_to(f"{name}/logs").parts[0]
            stage = stage if stage in ("sweep", "compile", "plot", "generate") else "other rules"
            stages[stage] += float(re.findall(r" in ([\d.]+) s", log.read_text())[-1])
    return seconds, megabytes, stages

"""`apbema fit` with defaults, from file to result, on ever larger planted graphs."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.tools import PLANTED_GROUPS, duration, nmi, planted, print_table, timed_command

# Nodes, the prefix of their names, and runs.
_CASES = ((10**4, "", 3), (10**5, "", 3), (10**6, "", 2), (10**6, "user", 2))


def run() -> None:
    header = ["Nodes", "Names", "Time", "Peak memory", "NMI"]
    with tempfile.TemporaryDirectory() as name:
        print_table(header, (_row(Path(name), *case) for case in _CASES))


def _row(folder: Path, n: int, prefix: str, runs: int) -> list[str]:
    links, found = folder / "links.csv", folder / "groups.csv"
    groups = _write_links(links, n, prefix)
    command = [sys.executable, "-m", "apbema", "fit", links, "--groups", str(PLANTED_GROUPS)]
    # The smallest case has one more run, which compiles.
    measured = [timed_command(command, found) for _ in range(runs + (n == _CASES[0][0]))]
    seconds, megabytes = np.transpose(measured[-runs:])
    table = pd.read_csv(found, dtype={"node": str})
    score = nmi(groups[table.node.str.removeprefix(prefix).astype(int)], table.group)
    times, memory = f"{min(seconds):.3g} to {duration(max(seconds))}", f"{max(megabytes):,.0f} MB"
    return [f"{n:,}", "text" if prefix else "numbers", times, memory, f"{score:.4f}"]


def _write_links(path: Path, n: int, prefix: str) -> np.ndarray:
    network, groups = planted(n)
    ends = np.random.default_rng(0).permutation(np.column_stack(network.links()))
    np.savetxt(path, ends, f"{prefix}%d,{prefix}%d", header="source,target", comments="")
    return groups

"""`apbema fit` with defaults, from file to result, on ever larger planted graphs."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.tools import PLANTED_GROUPS, duration, nmi, planted, print_table, timed_command

_CASES = ((10**4, ""), (10**5, ""), (10**6, ""), (10**5, "user"), (10**6, "user"))


def run() -> None:
    rows, seconds = [], {}
    with tempfile.TemporaryDirectory() as name:
        links, found = Path(name, "links.csv"), Path(name, "groups.csv")
        command = [sys.executable, "-m", "apbema", "fit", links, "--groups", str(PLANTED_GROUPS)]
        for n, prefix in _CASES:
            groups = _write_links(links, n, prefix)
            if not rows:
                timed_command(command, found)  # compile
            seconds[n, prefix], megabytes = timed_command(command, found)
            table = pd.read_csv(found, dtype={"node": str})
            score = nmi(groups[table.node.str.removeprefix(prefix).astype(int)], table.group)
            smaller = seconds.get((n // 10, prefix))
            ratio = f"{seconds[n, prefix] / smaller:.1f}" if smaller else ""
            time = duration(seconds[n, prefix])
            names = "text" if prefix else "numbers"
            rows.append([f"{n:,}", names, time, ratio, f"{megabytes:,.0f} MB", f"{score:.4f}"])
    print_table(["Nodes", "Names", "Time", "Over a tenth the size", "Peak memory", "NMI"], rows)


def _write_links(path: Path, n: int, prefix: str) -> np.ndarray:
    network, groups = planted(n)
    ends = np.random.default_rng(0).permutation(np.column_stack(network.links()))
    np.savetxt(path, ends, f"{prefix}%d,{prefix}%d", header="source,target", comments="")
    return groups

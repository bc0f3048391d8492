"""`read_network` beside pandas' `read_csv`, which only splits the cells, at two sizes."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.tools import duration, print_table, timed_command

_READ = {
    "ours": "import apbema, sys; apbema.read_network(sys.argv[1])",
    "pandas": "import pandas, sys; pandas.read_csv(sys.argv[1])",
}


def run() -> None:
    rng = np.random.default_rng(0)
    header = ["Table", "Time", "Peak memory", "pandas' time over ours"]
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for prefix, kind in ("", "numbers"), ("user", "names"):
            for n in 10**5, 10**6:
                links = pd.DataFrame(rng.integers(n, size=(5 * n, 2)), columns=["from", "to"])
                table = (prefix + links.astype(str)).set_index("from")
                rows.append(_row(f"{5 * n:,} links among {n:,} {kind}", table, Path(folder)))
        for n in 10**3, 10**4:
            answers = pd.DataFrame(rng.random((n, 500)) < 0.3).astype(int).add_prefix("q")
            rows.append(_row(f"{n:,} people by 500 items", answers, Path(folder)))
    print_table(header, rows)


def _row(title: str, table: pd.DataFrame, folder: Path) -> list[str]:
    table.to_csv(path := folder / "table.csv")
    (seconds, megabytes), (theirs, _) = (
        min(timed_command([sys.executable, "-c", code, path], folder / "out") for _ in range(2))
        for code in _READ.values()
    )
    return [title, duration(seconds), f"{megabytes:,.0f} MB", f"{theirs / seconds:.2f}"]

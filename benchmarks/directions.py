"""What the direction `both` costs, beside `out`."""

from functools import partial
from pathlib import Path

import numpy as np

from apbema import Network, fit
from benchmarks.tools import heavy_tailed, labelled, print_table, timed

_TURNS, _STARTS = 5, 8


def run(folder: Path) -> None:
    networks = labelled(folder) | {"heavy tails, 10,000": heavy_tailed(10_000)}
    rows = []
    for name, (network, known) in networks.items():
        once = partial(fit, _as_arcs(network), int(known.max()) + 1, diagnose=False)
        # By default, more work for each iteration buys fewer starts.
        rows.append([name, _ratio(once), _ratio(partial(once, n_starts=_STARTS))])
    print_table(["Time of `both` over `out`", "Default search", f"{_STARTS} starts each"], rows)


def _ratio(once: partial) -> str:
    turns = [
        [timed(partial(once, direction=direction))[0] for direction in ("out", "both")]
        for _ in range(_TURNS)
    ]
    out, both = np.median(turns, axis=0)
    return f"{both / out:.2f}"


def _as_arcs(network: Network) -> Network:
    """Each link gets a direction at random."""
    ends = np.array(network.links())
    turned = np.random.default_rng(0).random(ends.shape[1]) < 0.5
    sources, targets = np.where(turned, ends[::-1], ends)
    return Network.from_links(network.nodes, sources, targets, directed=True)

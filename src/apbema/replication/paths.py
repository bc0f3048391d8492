"""Where the files of a result are. `folder` is empty, or such as scenarios/NAME/."""

from collections.abc import Sequence

from apbema.replication.catalogue import RESULTS

REAL_NETWORKS = ("karate", "dolphins", "football")
FIGURE_SETTINGS = "results/figure_settings.txt"


def with_tables(*names: str) -> list[str]:
    """A picture of several sweeps stands for those."""
    return [each for name in names for each in (name in RESULTS and RESULTS[name].panels) or [name]]


def tables(*names: str, folder: str = "") -> dict[str, str]:
    """By name."""
    every = [table for name in with_tables(*names) for table in (name, *_further_tables(name))]
    return {table: f"results/{folder}{table}.csv" for table in every}


def records(*names: str, folder: str = "") -> list[str]:
    return [f"results/{folder}configs/{name}.json" for name in with_tables(*names)]


def sweep_settings(*names: str, folder: str = "") -> list[str]:
    swept = filter(_is_sweep, with_tables(*names))
    return [f"results/{folder}realizations/{name}.json" for name in swept]


def pictures(*names: str, formats: Sequence[str]) -> list[str]:
    return [f"figures/{name}.{kind}" for name in names for kind in formats]


def files(*names: str, formats: Sequence[str], folder: str = "") -> list[str]:
    """All that is kept of these results."""
    drawn = [folder + name for name in names if name not in RESULTS or RESULTS[name].picture]
    return [
        *pictures(*drawn, formats=formats),
        *tables(*names, folder=folder).values(),
        *sweep_settings(*names, folder=folder),
        *(f"results/{folder}labels/{name}.npz" for name in with_tables(*names) if _is_sweep(name)),
        *records(*names, folder=folder),
    ]


def verdicts() -> list[str]:
    """The files of the default target, besides those of the figures."""
    return [
        *(f"results/{name}.csv" for name in ("claims", "findings", "comparison")),
        *tables("properties").values(),
        *(f"data/networks/{name}.json" for name in REAL_NETWORKS),
        "results/report.html",
    ]


def _is_sweep(name: str) -> bool:
    """A user's experiment is not in the catalogue."""
    return name not in RESULTS or bool(RESULTS[name].sweep)


def _further_tables(name: str) -> Sequence[str]:
    return [f"realizations/{name}"] if _is_sweep(name) else RESULTS[name].further_tables

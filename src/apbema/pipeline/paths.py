"""Where the files of a figure are. `folder` is empty, or such as scenarios/NAME/."""

from collections.abc import Sequence

from apbema.paper.experiments import FIGURES

REAL_NETWORKS = ("karate", "dolphins", "football")
FIGURE_SETTINGS = "results/figure_settings.txt"


def tables(*names: str, folder: str = "") -> dict[str, str]:
    """The tables behind these figures, by name."""
    every = [table for name in _with_tables(names) for table in (name, *_further_tables(name))]
    return {table: f"results/{folder}{table}.csv" for table in every}


def configs(*names: str, folder: str = "") -> list[str]:
    """The records of the configs that made those tables."""
    return [f"results/{folder}configs/{name}.json" for name in _with_tables(names)]


def pictures(*names: str, formats: Sequence[str]) -> list[str]:
    return [f"figures/{name}.{kind}" for name in names for kind in formats]


def figures(*names: str, formats: Sequence[str], folder: str = "") -> list[str]:
    """These figures, and all that is kept about them."""
    drawn = [f"{folder}{name}" for name in names if name != "properties"]
    swept = filter(_is_sweep, _with_tables(names))
    sweeps = [f"results/{folder}realizations/{name}.json" for name in swept]
    return [
        *pictures(*drawn, formats=formats),
        *tables(*names, folder=folder).values(),
        *sweeps,
        *configs(*names, folder=folder),
    ]


def verdicts() -> list[str]:
    """The files of the default target, besides those of the figures."""
    return [
        *(f"results/{name}.csv" for name in ("claims", "findings", "comparison")),
        *tables("properties").values(),
        *(f"data/networks/{name}.json" for name in REAL_NETWORKS),
        "results/report.html",
    ]


def _with_tables(names: Sequence[str]) -> list[str]:
    """A figure of several sweeps stands for those."""
    panels = {name: figure.panels for name, figure in FIGURES.items() if figure.panels}
    return [each for name in names for each in panels.get(name, [name])]


def _is_sweep(name: str) -> bool:
    return name.startswith("experiments/") or (name in FIGURES and bool(FIGURES[name].sweep))


def _further_tables(name: str) -> Sequence[str]:
    if _is_sweep(name):
        return [f"realizations/{name}"]
    if name == "properties":
        return ["isolated", "iterations"]
    return FIGURES[name].further_tables if name in FIGURES else []

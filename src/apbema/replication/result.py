"""All that the pipeline needs to know of one result. `catalogue` declares each."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from apbema.configs import Config, lookup, nested
from apbema.replication.paper_sweep import PaperSweep
from apbema.sweeps.measures import QUARTILES

IN_DEFAULT_TARGET = ("main", "other")
JUDGED = (*IN_DEFAULT_TARGET, "counterpart")
"""The sections whose tables the verdicts rest on."""

Row = Mapping[str, str]


class Kept(NamedTuple):
    """A table that the reference run keeps, and what in it must agree.

    A column that is no mean, standard error or count must be equal up to rounding, under any seed.
    """

    keys: tuple[str, ...]
    """The columns that name a point."""
    table: str = ""
    """Unless it has the name of its result."""
    means: Mapping[str, float] = {}
    """The columns that are means over realizations, each with the range of one realization."""
    counts: tuple[str, ...] = ()
    """The columns that count realizations."""
    sample_size: tuple[str, ...] = ("realizations",)
    """The config keys with the least of which the column `realizations` must agree."""
    grid: tuple[str, ...] = ()
    """The config keys that all list its last key's values. Runs are compared where they meet."""
    turns_on_seed: Callable[[Row], bool] = lambda row: False
    """Whether the row is one of several answers that a search may give."""
    may_be_empty: bool = False

    def is_statistic(self, column: str) -> bool:
        return column.removesuffix("_se") in self.means or column in (
            "realizations",
            *self.counts,
            *QUARTILES,
        )

    def narrowed_by(self, grid: str, sample_size: str) -> "Kept":
        """For a sweep on some of this one's networks."""
        return self._replace(grid=(*self.grid, grid), sample_size=(*self.sample_size, sample_size))


class Result(NamedTuple):
    section: str
    """Of the report: "main", "other", or the optional target "supplement" or "extension". The
    default target also computes a "counterpart" for a claim, and does not draw it. A "panel" is
    part of a picture of the supplement, and a "spread" is drawn only on request."""
    title: str
    caption: str = ""
    """It says what is drawn. Results belong in the figure."""
    reads: tuple[str, ...] = ()
    """The config keys that its job gets. It can read no others."""
    sweep: Callable[[Config], PaperSweep] | None = None
    rule: str = "aggregate"
    """The one that writes its tables."""
    further_tables: tuple[str, ...] = ()
    """Besides the one of its own name."""
    kept: tuple[Kept, ...] = ()
    picture: str = "sweep"
    """workflow/scripts/plot_PICTURE.py draws it. Empty if it has only tables."""
    links: str = ""
    """The path of the links to draw."""
    panels: tuple[str, ...] = ()
    """The sweeps that it draws. It then has no table of its own."""

    @property
    def legend(self) -> dict[str, str]:
        """What the reports print under it."""
        return {"title": self.title, "text": self.caption}

    def settings(self, config: Config) -> Config:
        return nested({key: lookup(config, key) for key in self.reads})

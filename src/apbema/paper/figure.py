"""What the workflow needs to know of a figure. `paper.experiments` declares each."""

from collections.abc import Callable
from typing import Any, NamedTuple

from apbema.configs import Config, lookup
from apbema.replication.paper_sweep import PaperSweep

IN_DEFAULT_TARGET = ("main", "other")
JUDGED = (*IN_DEFAULT_TARGET, "counterpart")
"""The sections whose tables the verdicts rest on."""


class Figure(NamedTuple):
    """A sweep, several as `panels`, a drawing of a network with `links`, or else a scan in w."""

    section: str
    """Of the report: "main", "other", or the optional part "supplement" or "extension". Or it is a
    "counterpart" of a main figure: the default target fits it for a claim, and does not draw it.
    Or it is a "panel" of a figure of the supplement."""
    title: str
    caption: str
    """It says what is drawn. Results belong in the figure."""
    sweep: Callable[[Config], PaperSweep] | None = None
    settings: tuple[str, ...] = ()
    """If it is no sweep, the config keys that bear on it."""
    further_tables: tuple[str, ...] = ()
    """Besides the one of its own name."""
    links: str = ""
    """The path of the links to draw."""
    panels: tuple[str, ...] = ()
    """The sweeps that it draws side by side. It has no table of its own."""

    @property
    def is_scan(self) -> bool:
        return not (self.sweep or self.links or self.panels)

    @property
    def legend(self) -> dict[str, str]:
        """What the reports print under it."""
        return {"title": self.title, "text": self.caption}

    def made_from(self, config: Config) -> Any:
        """If this is equal under two configs, so is the figure."""
        return self.sweep(config) if self.sweep else [lookup(config, key) for key in self.settings]

"""The configs under which the same rules run again, each in a folder of its own.

A user's `scenarios` and our `robustness` are both lists of settings to lay over the config.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from apbema.configs import Config, merged
from apbema.paper.experiments import FIGURES, figures_in
from apbema.paper.figure import JUDGED
from apbema.pipeline.layering import robustness_base, robustness_settings, scenario_settings

RESULTS = [*(name for name, figure in FIGURES.items() if not figure.panels), "properties"]
"""What the config's settings make: each figure, and the tables of the claims that have none."""
JUDGED_RESULTS = [*figures_in(*JUDGED), "properties"]
"""Those on which the verdicts rest."""


class Variation(NamedTuple):
    config: Config
    changed: list[str]
    """The figures that its settings bear on, and `properties` if they bear on those tables."""

    @classmethod
    def of(cls, base: Config, settings: Mapping[str, Any]) -> "Variation":
        config = merged(base, settings)
        changed = [name for name in RESULTS if made_from(name, config) != made_from(name, base)]
        return cls(config, changed)

    def changed_in(self, sections: Sequence[str]) -> list[str]:
        wanted = [*figures_in(*sections), "properties"]
        return [name for name in self.changed if name in wanted]


def scenarios(config: Config) -> dict[str, Variation]:
    return {k: Variation.of(config, scenario_settings(config, k)) for k in config["scenarios"]}


def robustness(config: Config) -> dict[str, Variation]:
    """By folder, such as robustness/seed=1/."""
    base, listed = robustness_base(config), robustness_settings(config)
    variations = {f"robustness/{k}/": Variation.of(base, own) for k, own in listed.items()}
    return {name: each for name, each in variations.items() if each.changed}


def made_from(name: str, config: Config) -> Any:
    """If this is equal under two configs, so are the tables of that one of the `RESULTS`."""
    if name == "properties":  # which search as Fig. 6 does
        return FIGURES["fig6"].made_from(config), config["properties"]
    return FIGURES[name].made_from(config)

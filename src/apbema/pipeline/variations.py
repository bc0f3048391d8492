"""The configs under which the same rules run again, each in a folder of its own.

A user's `scenarios` and our `robustness` are both lists of settings to lay over the config.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from apbema.experiments.records import Config
from apbema.paper.experiments import FIGURES, figures_in

NOT_SCIENTIFIC = (
    *("offline", "sources", "realizations_per_job", "figures"),
    *("scenarios", "networks", "experiments", "custom"),
)
"""The keys on which no table of the paper depends."""


class Variation(NamedTuple):
    config: Config
    changed: list[str]
    """The figures that its settings bear on, and `properties` if they bear on those tables."""

    @classmethod
    def of(cls, base: Config, settings: Mapping[str, Any]) -> "Variation":
        config = merged(base, settings)
        changed = [
            name
            for name, figure in FIGURES.items()
            if figure.made_from(config) != figure.made_from(base)
        ]
        if _behind_properties(config) != _behind_properties(base):
            changed.append("properties")
        return cls(config, changed)

    def changed_in(self, sections: Sequence[str]) -> list[str]:
        wanted = [*figures_in(*sections), "properties"]
        return [name for name in self.changed if name in wanted]


def scenarios(config: Config) -> dict[str, Variation]:
    return {name: Variation.of(config, own) for name, own in config["scenarios"].items()}


def robustness(config: Config) -> dict[str, Variation]:
    """By a name such as seed=1. They keep only some points of Fig. 2, to save time."""
    own, grid = config["robustness"], config["fig2"]["k_inter"]
    base = merged(config, {"fig2": {"k_inter": [k for k in grid if k in own["k_inter"]] or grid}})
    listed: dict[str, Config] = {f"seed={seed}": {"seed": seed} for seed in own["seeds"]}
    listed |= {f"starts={starts}": {"starts": starts} for starts in own["starts"]}
    for floor in own["log_floors"]:
        listed[f"log_floor={floor:g}"] = {"sweeps": {"log_floor": floor}}
    variations = {name: Variation.of(base, settings) for name, settings in listed.items()}
    return {name: each for name, each in variations.items() if each.changed}


def scientific(config: Config) -> Config:
    return {key: value for key, value in config.items() if key not in NOT_SCIENTIFIC}


def merged(base: Mapping[str, Any], update: Mapping[str, Any]) -> Config:
    result = dict(base)
    for key, value in update.items():
        both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both else value
    return result


def _behind_properties(config: Config) -> Any:
    """They search as Fig. 6 does."""
    return FIGURES["fig6"].made_from(config), config["properties"]

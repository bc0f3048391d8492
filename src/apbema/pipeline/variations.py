"""The configs under which the same rules run again, each in a folder of its own.

A user's `scenarios` and our `robustness` are both lists of settings to lay over the config.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from apbema.configs import Config, merged
from apbema.replication.catalogue import RESULTS


class Variation(NamedTuple):
    config: Config
    changed: list[str]
    """The results that read one of its settings."""

    @classmethod
    def of(cls, base: Config, settings: Mapping[str, Any]) -> "Variation":
        config = merged(base, settings)
        changed = [k for k, each in RESULTS.items() if each.settings(config) != each.settings(base)]
        return cls(config, changed)

    def changed_in(self, sections: Sequence[str]) -> list[str]:
        return [name for name in self.changed if RESULTS[name].section in sections]


def scenarios(config: Config) -> dict[str, Variation]:
    return {k: Variation.of(config, scenario_settings(config, k)) for k in config["scenarios"]}


def scenario_settings(config: Config, name: str) -> Config:
    return {key: value for key, value in config["scenarios"][name].items() if key != "label"}


def scenario_labels(config: Config) -> dict[str, str]:
    """What legends and tables call each."""
    return {name: str(own.get("label") or name) for name, own in config["scenarios"].items()}


def robustness(config: Config) -> dict[str, Variation]:
    """By folder, such as robustness/seed=1/. To save time they keep only some points of Fig. 2."""
    own, grid = config["robustness"], config["fig2"]["k_inter"]
    base = merged(config, {"fig2": {"k_inter": [k for k in grid if k in own["k_inter"]] or grid}})
    listed: dict[str, Config] = {f"seed={seed}": {"seed": seed} for seed in own["seeds"]}
    listed |= {f"starts={starts}": {"starts": starts} for starts in own["starts"]}
    for starts in own["deep_starts"]:
        sample = min(own["deep_realizations"], config["realizations"])
        listed[f"deep_starts={starts}"] = {"starts": starts, "realizations": sample}
    for floor in own["log_floors"]:
        listed[f"log_floor={floor:g}"] = {"sweeps": {"log_floor": floor}}
    variations = {f"robustness/{k}/": Variation.of(base, each) for k, each in listed.items()}
    return {name: each for name, each in variations.items() if each.changed}

"""The settings that made the tables, by their own records. They need not be the config's."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from apbema.configs import Config, merged
from apbema.files import PathLike
from apbema.pipeline.layering import scientific
from apbema.pipeline.variations import RESULTS, made_from


class MadeWith(NamedTuple):
    config: Config
    """What the run has asked for."""
    others: dict[str, Config]
    """By figure, the settings that its tables have in place of the config's."""

    @classmethod
    def read(cls, records: Iterable[PathLike], config: Config) -> "MadeWith":
        """`records` are such as results/configs/fig3.json."""
        others = {}
        for path in map(Path, records):
            if path.stem in RESULTS and path.exists():
                recorded = merged(config, json.loads(path.read_bytes()))
                if settings := _that_matter(path.stem, recorded, config):
                    others[path.stem] = settings
        return cls(config, others)

    def config_of(self, *names: str) -> Config:
        """As it was for these figures, or for all. Where they disagree, the last one counts."""
        config = self.config
        for name in names or self.others:
            for key, value in self.others.get(name, {}).items():
                config = _with(config, key, value)
        return config

    def warnings(self, folder: str = "") -> list[str]:
        asked, by_settings = dict(_leaves(self.config)), dict[str, list[str]]()
        for name in sorted(self.others, key=RESULTS.index):
            pairs = (f"{key} = {was} (not {asked[key]})" for key, was in self.others[name].items())
            by_settings.setdefault(", ".join(pairs), []).append(folder + name)
        return [
            f"The tables of {', '.join(names)} do not follow the config: they were made with "
            f"{settings}. To make them anew, add --forceall."
            for settings, names in by_settings.items()
        ]


def _that_matter(name: str, recorded: Config, config: Config) -> Config:
    """By dotted key, the recorded values that gave this figure other tables than the config's."""
    theirs, ours = made_from(name, recorded), made_from(name, config)
    if theirs == ours:
        return {}
    was, found = dict(_leaves(recorded)), {}
    for key, asked in _leaves(scientific(config)):
        # Both ways, since a sample is the smaller of two sizes.
        there, back = _with(config, key, was[key]), _with(recorded, key, asked)
        if made_from(name, there) != ours or made_from(name, back) != theirs:
            found[key] = was[key]
    return found


def _leaves(section: Config, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in section.items():
        if isinstance(value, dict):
            yield from _leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _with(config: Config, dotted_key: str, value: Any) -> Config:
    for key in reversed(dotted_key.split(".")):
        value = {key: value}
    return merged(config, value)
